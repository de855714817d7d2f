package io.backbone.internal.solver.cover;

import io.backbone.internal.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A weighted set multicover problem: choose candidates of least total cost so that every element
 * has at least its demand of chosen coverers. Every stage of the solver works on one of these.
 *
 * <p>The arrays are open for the hot loops and must not be changed. Candidate {@code c} covers
 * {@code covers[coversStart[c] .. coversStart[c + 1])}, and likewise for coverers; both are in
 * ascending order. Costs are at least 1, and a demand is from 1 to the number of coverers.
 */
public final class Cover {
  public final int candidates;
  public final int elements;
  public final long[] cost;
  public final int[] demand;
  public final int[] coversStart;
  public final int[] covers;
  public final int[] coverersStart;
  public final int[] coverers;

  /** The network node that each candidate stands for. */
  public final int[] candidateNode;

  /** The network node that each element stands for. */
  public final int[] elementNode;

  // Threads that race to lay these out come to the same.
  private @Nullable RowSums overCovers;
  private @Nullable RowSums overCoverers;

  /**
   * Builds from each element's coverers, in any order and without repeats. Takes over the arrays.
   */
  public Cover(
      long[] cost,
      int[] demand,
      int[] coverersStart,
      int[] coverers,
      int[] candidateNode,
      int[] elementNode) {
    this(cost, demand, coverersStart, coverers, candidateNode, elementNode, false);
  }

  /** If {@code symmetric}, the rows are ascending and each is its own column too. */
  Cover(
      long[] cost,
      int[] demand,
      int[] coverersStart,
      int[] coverers,
      int[] candidateNode,
      int[] elementNode,
      boolean symmetric) {
    this.candidates = cost.length;
    this.elements = demand.length;
    this.cost = cost;
    this.demand = demand;
    this.coverersStart = coverersStart;
    this.coverers = coverers;
    this.candidateNode = candidateNode;
    this.elementNode = elementNode;
    this.coversStart = symmetric ? coverersStart : new int[candidates + 1];
    this.covers = symmetric ? coverers : new int[size()];
    if (!symmetric) {
      fillCovers();
    }
  }

  private void fillCovers() {
    for (int i = 0; i < covers.length; i++) {
      coversStart[coverers[i] + 1]++;
    }
    for (int c = 0; c < candidates; c++) {
      coversStart[c + 1] += coversStart[c];
    }
    transpose(coverersStart, coverers, coversStart, covers);
    if (!Graph.isAscending(coverersStart, coverers)) {
      transpose(coversStart, covers, coverersStart, coverers);
    }
  }

  private static void transpose(int[] fromStart, int[] from, int[] toStart, int[] to) {
    int[] next = toStart.clone();
    for (int row = 0; row + 1 < fromStart.length; row++) {
      for (int i = fromStart[row]; i < fromStart[row + 1]; i++) {
        to[next[from[i]]++] = row;
      }
    }
  }

  /** The number of (candidate, element) pairs: the work of one pass. */
  public int size() {
    return coverersStart[elements];
  }

  public int coverCount(int candidate) {
    return coversStart[candidate + 1] - coversStart[candidate];
  }

  public int covererCount(int element) {
    return coverersStart[element + 1] - coverersStart[element];
  }

  /** For each candidate, a sum over its elements. */
  public RowSums overCovers() {
    RowSums known = overCovers;
    if (known == null) {
      known = new RowSums(coversStart, covers, elements);
      overCovers = known;
    }
    return known;
  }

  /** For each element, a sum over its coverers. */
  public RowSums overCoverers() {
    RowSums known = overCoverers;
    if (known == null) {
      known = new RowSums(coverersStart, coverers, candidates);
      overCoverers = known;
    }
    return known;
  }

  public long costOf(boolean[] chosen) {
    long total = 0;
    for (int c = 0; c < candidates; c++) {
      total += chosen[c] ? cost[c] : 0;
    }
    return total;
  }

  /** How many chosen coverers each element has. */
  public int[] coverage(boolean[] chosen) {
    int[] count = new int[elements];
    for (int c = 0; c < candidates; c++) {
      if (chosen[c]) {
        for (int i = coversStart[c]; i < coversStart[c + 1]; i++) {
          count[covers[i]]++;
        }
      }
    }
    return count;
  }

  public boolean isCoveredBy(boolean[] chosen) {
    int[] count = coverage(chosen);
    for (int e = 0; e < elements; e++) {
      if (count[e] < demand[e]) {
        return false;
      }
    }
    return true;
  }

  public boolean hasEqualCosts() {
    for (long each : cost) {
      if (each != cost[0]) {
        return false;
      }
    }
    return true;
  }

  public boolean hasSingleDemands() {
    for (int each : demand) {
      if (each != 1) {
        return false;
      }
    }
    return true;
  }

  /** Marks the nodes of the chosen candidates. */
  public void markNodes(boolean[] chosen, boolean[] nodes) {
    for (int c = 0; c < candidates; c++) {
      nodes[candidateNode[c]] |= chosen[c];
    }
  }

  /** The candidates whose nodes are marked. */
  public boolean[] candidatesAmong(boolean[] nodes) {
    boolean[] chosen = new boolean[candidates];
    for (int c = 0; c < candidates; c++) {
      chosen[c] = nodes[candidateNode[c]];
    }
    return chosen;
  }

  @Override
  public String toString() {
    return "Cover(costs %s, demands %s, starts %s, coverers %s)"
        .formatted(
            Arrays.toString(cost),
            Arrays.toString(demand),
            Arrays.toString(coverersStart),
            Arrays.toString(coverers));
  }
}
