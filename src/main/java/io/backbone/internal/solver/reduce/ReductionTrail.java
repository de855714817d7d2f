package io.backbone.internal.solver.reduce;

import io.backbone.internal.solver.cover.IntList;

/**
 * The reductions that were made, in order. It carries sets and prices across them in both
 * directions; all arrays are indexed as in the unreduced cover.
 */
final class ReductionTrail {
  private static final int TAKE = 0;
  private static final int REPLACE = 1;
  private static final int IMPLY = 2;
  private static final int FOLD = 3;

  /** Three ints a step: its kind and two arguments. */
  private final IntList steps = new IntList(96);

  private final IntList foldData = new IntList();

  /** Where the steps begin that may rest on elements having gone. */
  private int firstTurnEnd;

  void endFirstTurn() {
    firstTurnEnd = steps.size();
  }

  /** Marks the candidates that were replaced in the first turn. */
  void markOutdone(boolean[] outdone) {
    for (int at = 0; at < firstTurnEnd; at += 3) {
      outdone[steps.get(at + 1)] = steps.get(at) == REPLACE;
    }
  }

  /** The element left no choice but this candidate. */
  void took(int candidate, int element) {
    add(TAKE, candidate, element);
  }

  void replaced(int candidate, int better) {
    add(REPLACE, candidate, better);
  }

  /** Covering {@code stricter} covers the element too. */
  void implied(int element, int stricter) {
    add(IMPLY, element, stricter);
  }

  /**
   * The hinge covered only {@code pair} and {@code wide}. The pair's other coverer, the partner,
   * was merged into each of wide's other coverers, the heirs. Both rows must be tidy.
   */
  void folded(
      int hinge,
      int partner,
      int pair,
      int wide,
      IncidenceRows candidates,
      IncidenceRows elements) {
    add(FOLD, hinge, foldData.size());
    foldData.add(partner);
    foldData.add(pair);
    foldData.add(wide);
    addRow(elements, wide);
    addRow(candidates, partner);
  }

  private void add(int kind, int first, int second) {
    steps.add(kind);
    steps.add(first);
    steps.add(second);
  }

  private void addRow(IncidenceRows rows, int row) {
    foldData.add(rows.liveCount[row]);
    for (int i = rows.start[row]; i < rows.end[row]; i++) {
      foldData.add(rows.entries[i]);
    }
  }

  /** Extends a set of the kernel, which may be fractional, to one of the whole cover. */
  void liftShares(double[] shares) {
    for (int at = steps.size() - 3; at >= 0; at -= 3) {
      if (steps.get(at) == TAKE) {
        shares[steps.get(at + 1)] = 1;
      } else if (steps.get(at) == FOLD) {
        int data = steps.get(at + 2);
        double heirs = 0;
        for (int i = 0; i < foldData.get(data + 3); i++) {
          heirs += shares[foldData.get(data + 4 + i)];
        }
        shares[foldData.get(data)] = Math.min(1, heirs);
        shares[steps.get(at + 1)] = 1 - Math.min(1, heirs);
      }
    }
  }

  /**
   * Extends prices that overload no candidate of the kernel. With single demands they then overload
   * none of the whole cover, and their sum grows by the cost that was taken.
   */
  void liftPrices(long[] prices, long[] cost, long scale, CutUnfolding cuts) {
    for (int at = steps.size() - 3; at >= 0; at -= 3) {
      if (steps.get(at) == TAKE) {
        prices[steps.get(at + 2)] = cost[steps.get(at + 1)] * scale;
      } else if (steps.get(at) == FOLD) {
        int data = steps.get(at + 2);
        int partnerRow = data + 4 + foldData.get(data + 3);
        long load = 0;
        for (int i = 1; i <= foldData.get(partnerRow); i++) {
          load += prices[foldData.get(partnerRow + i)];
          cuts.partnerCovers(foldData.get(partnerRow + i));
        }
        int pair = foldData.get(data + 1);
        int wide = foldData.get(data + 2);
        CutUnfolding.Passed passed = cuts.unfold(pair, wide);
        prices[pair] = Math.max(0, cost[steps.get(at + 1)] * scale - load - passed.fromPair());
        prices[wide] = load + passed.toWide();
      }
    }
  }

  /** Moves each dropped candidate's share to the one that replaced it. */
  void projectShares(double[] shares) {
    for (int at = 0; at < steps.size(); at += 3) {
      if (steps.get(at) == REPLACE) {
        shares[steps.get(at + 2)] += shares[steps.get(at + 1)];
      }
    }
  }

  /** Gives each dropped element the number of the one that implied it. */
  void projectElements(int[] numbers) {
    for (int at = steps.size() - 3; at >= 0; at -= 3) {
      if (steps.get(at) == IMPLY) {
        numbers[steps.get(at + 1)] = numbers[steps.get(at + 2)];
      }
    }
  }

  /** Moves each dropped element's price to the one that implied it. */
  void projectPrices(double[] prices) {
    for (int at = 0; at < steps.size(); at += 3) {
      if (steps.get(at) == IMPLY) {
        prices[steps.get(at + 2)] += prices[steps.get(at + 1)];
      }
    }
  }
}
