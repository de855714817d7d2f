package io.backbone.internal.solver.reduce;

import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Shares an estimate out among disjoint parts of its cover, in one pass. A cut that reaches into
 * several parts becomes one cut in each, and loses whatever lies in none.
 */
public final class CutSplit {
  /** A part's cuts so far, and what it has of the cut at hand. */
  private static final class Receiver {
    final List<Cut> cuts = new ArrayList<>();
    final IntList origins = new IntList();
    final IntList elements = new IntList();
    final IntList earlier = new IntList();
    final IntList caps = new IntList(1);
  }

  private final Receiver[] receivers;
  private final int[] elementPart;
  private final int[] elementPlace;
  private final int[] candidatePart;
  private final int[] candidatePlace;

  /** For each cut, the parts that have some of it, each followed by its position there. */
  private final List<int[]> pieces = new ArrayList<>();

  private final IntList reached = new IntList();

  private CutSplit(Estimate outer, List<Subcover> parts) {
    receivers = new Receiver[parts.size()];
    elementPart = new int[outer.prices().length];
    elementPlace = new int[elementPart.length];
    candidatePart = new int[outer.shares().length];
    candidatePlace = new int[candidatePart.length];
    Arrays.fill(elementPart, -1);
    Arrays.fill(candidatePart, -1);
    for (int part = 0; part < receivers.length; part++) {
      receivers[part] = new Receiver();
      place(parts.get(part).elements(), part, elementPart, elementPlace);
      place(parts.get(part).candidates(), part, candidatePart, candidatePlace);
    }
    outer.cuts().forEach(this::split);
  }

  /** An estimate for each part. */
  public static List<Estimate> among(Estimate outer, List<Subcover> parts) {
    CutSplit split = outer.cuts().isEmpty() ? null : new CutSplit(outer, parts);
    List<Estimate> estimates = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      double[] shares = Indexed.pick(outer.shares(), parts.get(i).candidates());
      double[] prices = Indexed.pick(outer.prices(), parts.get(i).elements());
      estimates.add(
          split == null
              ? new Estimate(shares, prices)
              : new Estimate(
                  shares,
                  prices,
                  split.receivers[i].cuts,
                  Indexed.pick(outer.cutPrices(), split.receivers[i].origins.toArray())));
    }
    return estimates;
  }

  private static void place(int[] items, int part, int[] partOf, int[] placeOf) {
    for (int i = 0; i < items.length; i++) {
      partOf[items[i]] = part;
      placeOf[items[i]] = i;
    }
  }

  private void split(Cut cut) {
    for (int e : cut.elements()) {
      if (elementPart[e] >= 0) {
        reach(elementPart[e]).elements.add(elementPlace[e]);
      }
    }
    for (int earlier : cut.cuts()) {
      int[] places = pieces.get(earlier);
      for (int i = 0; i < places.length; i += 2) {
        reach(places[i]).earlier.add(places[i + 1]);
      }
    }
    for (int c : cut.caps()) {
      if (candidatePart[c] >= 0) {
        reach(candidatePart[c]).caps.add(candidatePlace[c]);
      }
    }
    int[] places = new int[2 * reached.size()];
    for (int i = 0; i < places.length; i += 2) {
      places[i] = reached.removeLast();
      Receiver part = receivers[places[i]];
      places[i + 1] = part.cuts.size();
      part.cuts.add(new Cut(drain(part.elements), drain(part.earlier), drain(part.caps)));
      part.origins.add(pieces.size());
    }
    pieces.add(places);
  }

  private Receiver reach(int part) {
    Receiver receiver = receivers[part];
    if (receiver.elements.isEmpty() && receiver.earlier.isEmpty() && receiver.caps.isEmpty()) {
      reached.add(part);
    }
    return receiver;
  }

  private static int[] drain(IntList list) {
    int[] items = list.toArray();
    list.clear();
    return items;
  }
}
