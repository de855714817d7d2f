package io.backbone.internal.solver.branch;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.Estimate;
import java.util.Arrays;

/**
 * Finds the candidates to branch on together with a pivot. With the pivot alone out, its share
 * would move to a neighbour that covers much the same, and the bound would hardly rise.
 */
final class Substitutes {
  /** A substitute may earn this part of its load on elements that the pivot does not cover. */
  private static final double MOST_ELSEWHERE = 0.2;

  /** With more than this share between them, having one in would gain little. */
  private static final double MOST_SHARE = 0.7;

  private static final double NEGLIGIBLE = 0.005;

  /** Where candidates cover fewer elements than this on average, each one of them counts. */
  private static final long LEAST_MEAN_REACH = 12;

  private Substitutes() {}

  /** The pivot comes first. Every element can do without all of them. */
  static int[] of(Cover cover, Estimate estimate, int pivot) {
    if (cover.size() < LEAST_MEAN_REACH * cover.candidates) {
      return new int[] {pivot};
    }
    double[] weights = weights(estimate, (double) cover.cost[pivot]);
    boolean[] covered = new boolean[cover.elements];
    for (int i = cover.coversStart[pivot]; i < cover.coversStart[pivot + 1]; i++) {
      covered[cover.covers[i]] = true;
    }
    double[] elsewhere = new double[cover.candidates];
    IntList similar = new IntList();
    for (int c = 0; c < cover.candidates; c++) {
      double load = 0;
      for (int i = cover.coversStart[c]; i < cover.coversStart[c + 1]; i++) {
        load += weights[cover.covers[i]];
        elsewhere[c] += covered[cover.covers[i]] ? 0 : weights[cover.covers[i]];
      }
      similar.addIf(c != pivot && elsewhere[c] < MOST_ELSEWHERE * load, c);
      elsewhere[c] /= load;
    }
    int[] spare = new int[cover.elements];
    Arrays.setAll(spare, e -> cover.covererCount(e) - cover.demand[e]);
    IntList group = new IntList();
    group.addIf(doWithout(cover, pivot, spare), pivot);
    double share = estimate.shares()[pivot];
    for (int c : Indexed.sorted(similar.toArray(), each -> elsewhere[each])) {
      double own = estimate.shares()[c];
      if ((own < NEGLIGIBLE || share + own <= MOST_SHARE) && doWithout(cover, c, spare)) {
        group.add(c);
        share += own;
      }
    }
    return group.toArray();
  }

  /** Each element's price, with its part in the cuts' prices. */
  private static double[] weights(Estimate estimate, double cost) {
    double[] weights = Arrays.stream(estimate.prices()).map(y -> y + NEGLIGIBLE * cost).toArray();
    double[] cutPrices = estimate.cutPrices().clone();
    for (int i = cutPrices.length - 1; i >= 0; i--) {
      Cut cut = estimate.cuts().get(i);
      for (int e : cut.elements()) {
        weights[e] += cutPrices[i] / 2;
      }
      for (int earlier : cut.cuts()) {
        cutPrices[earlier] += cutPrices[i] / 2;
      }
    }
    return weights;
  }

  /** If each of its elements has a coverer to spare, counts the candidate out and says so. */
  private static boolean doWithout(Cover cover, int candidate, int[] spare) {
    int[] elements =
        Arrays.copyOfRange(
            cover.covers, cover.coversStart[candidate], cover.coversStart[candidate + 1]);
    boolean possible = Arrays.stream(elements).allMatch(e -> spare[e] > 0);
    for (int e : elements) {
      spare[e] -= possible ? 1 : 0;
    }
    return possible;
  }
}
