package io.backbone.internal.solver.search;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;

/**
 * Weighted local search for a cover within two limits: its cost, and how many of the limited
 * candidates it uses.
 *
 * <p>A step picks a lacking element, tries each of its coverers with the best removal, and makes
 * the best swap. The swap cannot be undone for a step or two, ties go to the oldest, and one
 * element that still lacks gains weight, which drives the search out of local optima.
 */
public final class CoverSwapSearch {
  /** Keeps steps, and so sums of weights, within an int. */
  private static final int MOST_STEPS = 1 << 29;

  private static final int HEAP_TOP = 5;

  private final Cover cover;
  private final WeightedSet set;
  private final Rng rng;
  private final int[] frozenUntil;

  /** The last cover reached, and the candidates that may have moved since. */
  private final boolean[] lastCover;

  private final IntList moved;
  private final boolean[] hasMoved;
  private int step = 1;

  /**
   * Starts from any set.
   *
   * @param firstWeight the larger, the more slowly weights tell, which suits a long search
   */
  public CoverSwapSearch(
      Cover cover, boolean[] start, boolean[] limited, int firstWeight, long seed) {
    this.cover = cover;
    int safeWeight = Math.max(1, Math.min(firstWeight, MOST_STEPS / Math.max(1, cover.elements)));
    set = new WeightedSet(cover, start, limited, safeWeight);
    rng = new Rng(seed);
    frozenUntil = new int[cover.candidates];
    lastCover = start.clone();
    moved = new IntList(cover.candidates);
    hasMoved = new boolean[cover.candidates];
  }

  /** Keeps out those of these candidates that are out now. */
  public void bar(boolean[] barred) {
    for (int c = 0; c < barred.length; c++) {
      frozenUntil[c] = barred[c] && !set.chosen[c] ? Integer.MAX_VALUE : frozenUntil[c];
    }
  }

  /**
   * Searches on until the set covers everything within both limits, and says whether it got there.
   * It can be called again with other limits.
   */
  public boolean coverWithin(long costLimit, int countLimit, Budget budget) {
    shed(costLimit, countLimit);
    while (set.lacking.size() > 0) {
      if (budget.isOver() || step >= MOST_STEPS) {
        return false;
      }
      swap(costLimit, countLimit);
      budget.spend(set.work);
      set.work = 0;
    }
    while (!moved.isEmpty()) {
      int c = moved.removeLast();
      hasMoved[c] = false;
      lastCover[c] = set.chosen[c];
    }
    return true;
  }

  /** The last cover that was reached, or else the start. */
  public boolean[] lastCover() {
    return lastCover.clone();
  }

  /** The set as it stands, which may leave some elements lacking. */
  public boolean[] current() {
    return set.chosen.clone();
  }

  public long cost() {
    return set.totalCost;
  }

  public int limitedCount() {
    return set.members(true).size();
  }

  private void swap(long costLimit, int countLimit) {
    step++;
    int element = set.lacking.at(rng.below(set.lacking.size()));
    int pick = bestCoverer(element, costLimit, countLimit);
    if (pick >= 0) {
      set.add(pick, step);
      noteMove(pick);
      shed(costLimit, countLimit);
    }
    if (set.lacking.size() > 0) {
      set.raiseWeight(set.lacking.at(rng.below(set.lacking.size())));
    }
  }

  /** The coverer whose gain most outweighs the loss of making room for it, or -1. */
  private int bestCoverer(int element, long costLimit, int countLimit) {
    float anyRate = lossRate(cheapest(false));
    boolean atLimit = limitedCount() >= countLimit;
    float limitedRate = atLimit && countLimit > 0 ? lossRate(cheapest(true)) : anyRate;
    int pick = -1;
    float best = Float.NEGATIVE_INFINITY;
    for (int i = cover.coverersStart[element]; i < cover.coverersStart[element + 1]; i++) {
      int c = cover.coverers[i];
      boolean displaces = atLimit && set.limited[c];
      if (frozenUntil[c] > step
          || set.chosen[c]
          || cover.cost[c] > costLimit
          || (displaces && countLimit == 0)) {
        continue;
      }
      float score = score(c, displaces ? limitedRate : anyRate, displaces);
      if (pick < 0 || score > best || (score == best && set.movedAt[c] < set.movedAt[pick])) {
        best = score;
        pick = c;
      }
    }
    set.work += 10;
    return pick;
  }

  /** Room costs {@code rate} anywhere, but less at a member whose work the candidate takes over. */
  private float score(int candidate, float rate, boolean onlyLimited) {
    int gain = set.gainOf(candidate);
    float saving = 0;
    for (int i = 0; i < set.touchedCount; i++) {
      int member = set.touched[i];
      float each = rate * set.cost[member] - (float) (set.loss[member] - set.spared[member]);
      if (each > saving && frozenUntil[member] <= step && (!onlyLimited || set.limited[member])) {
        saving = each;
      }
    }
    set.forgetTouched();
    return (float) gain - rate * set.cost[candidate] + saving;
  }

  private float lossRate(int member) {
    return member < 0 ? 0 : (float) set.loss[member] / set.cost[member];
  }

  private void shed(long costLimit, int countLimit) {
    while (limitedCount() > countLimit || (set.totalCost > costLimit && set.totalCost > 0)) {
      int member = cheapest(limitedCount() > countLimit);
      set.remove(member, step);
      noteMove(member);
    }
  }

  /** The member to remove first, frozen only if all near the top are; -1 if there is none. */
  private int cheapest(boolean onlyLimited) {
    int limited = top(set.members(true));
    int free = onlyLimited ? -1 : top(set.members(false));
    if (limited < 0 || free < 0) {
      return Math.max(limited, free);
    }
    boolean limitedFrozen = frozenUntil[limited] > step;
    if (limitedFrozen != frozenUntil[free] > step) {
      return limitedFrozen ? free : limited;
    }
    return set.key(free) < set.key(limited) ? free : limited;
  }

  private int top(MinHeap heap) {
    if (heap.size() == 0) {
      return -1;
    }
    int best = 0;
    if (frozenUntil[heap.at(0)] > step) {
      for (int i = 1; i < Math.min(HEAP_TOP, heap.size()); i++) {
        if (frozenUntil[heap.at(i)] <= step && (best == 0 || heap.keyAt(i) < heap.keyAt(best))) {
          best = i;
        }
      }
    }
    return heap.at(best);
  }

  private void noteMove(int candidate) {
    frozenUntil[candidate] = step + 2 + rng.below(2);
    if (!hasMoved[candidate]) {
      hasMoved[candidate] = true;
      moved.add(candidate);
    }
  }
}
