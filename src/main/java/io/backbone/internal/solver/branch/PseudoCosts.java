package io.backbone.internal.solver.branch;

import io.backbone.internal.solver.cover.Cover;

/**
 * Chooses pivots by what branching on them has gained so far. Distant parts of a network hardly
 * affect each other, so a candidate gains much the same all over a tree.
 */
final class PseudoCosts {
  private static final double TIGHT = 0.05;

  /** A share is read as at least this far from 0 and from 1. */
  private static final double LEAST_MOVE = 1e-3;

  /** Gains for each whole move of a share, in one direction. */
  private static final class Gains {
    final double[] sum;
    final int[] count;
    double allSum = 0.1;
    int allCount = 1;

    Gains(int candidates) {
      sum = new double[candidates];
      count = new int[candidates];
    }

    /** Over the mean of all, which also stands for one observation. */
    double relative(int candidate) {
      return (sum[candidate] * allCount / allSum + 1) / (count[candidate] + 1);
    }
  }

  private final Gains in;
  private final Gains out;

  PseudoCosts(int candidates) {
    in = new Gains(candidates);
    out = new Gains(candidates);
  }

  /**
   * High for a candidate that is half taken and covers many tight rows, and 0 for one that is
   * decided or that an element cannot do without.
   */
  static double[] promise(Cover cover, double[] shares) {
    double[] tightRows = new double[cover.candidates];
    for (int e = 0; e < cover.elements; e++) {
      double slack = -cover.demand[e];
      for (int i = cover.coverersStart[e]; i < cover.coverersStart[e + 1]; i++) {
        slack += shares[cover.coverers[i]];
      }
      double weight =
          cover.covererCount(e) == cover.demand[e]
              ? Double.NEGATIVE_INFINITY
              : slack < TIGHT ? 1 : LEAST_MOVE;
      for (int i = cover.coverersStart[e]; i < cover.coverersStart[e + 1]; i++) {
        tightRows[cover.coverers[i]] += weight;
      }
    }
    double[] promise = new double[cover.candidates];
    for (int c = 0; c < promise.length; c++) {
      double moves = move(shares[c], true) * move(shares[c], false);
      promise[c] = moves * Math.max(0, tightRows[c]) * cover.coverCount(c);
    }
    return promise;
  }

  private static double move(double share, boolean toIn) {
    return Math.max(LEAST_MOVE, toIn ? 1 - share : share);
  }

  /** -1 if no candidate has any promise. */
  int pivot(double[] promise) {
    int pivot = -1;
    double highest = 0;
    for (int c = 0; c < promise.length; c++) {
      double score = promise[c] * in.relative(c) * out.relative(c);
      if (score > highest) {
        highest = score;
        pivot = c;
      }
    }
    return pivot;
  }

  /**
   * Notes what a child gained over its parent, in members.
   *
   * @param share of its group in the parent
   */
  void learn(Subproblem child, double share, double gain) {
    Gains gains = child.holdsOne ? in : out;
    double each = gain / Math.max(TIGHT, move(share, child.holdsOne));
    // A child that was closed stopped early, and might have gained more.
    if (child.open != null || each * gains.count[child.group[0]] > gains.sum[child.group[0]]) {
      gains.sum[child.group[0]] += each;
      gains.count[child.group[0]]++;
      gains.allSum += each;
      gains.allCount++;
    }
  }
}
