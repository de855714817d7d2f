package io.backbone.internal.solver.search;

import io.backbone.internal.solver.cover.Cover;
import java.util.Arrays;

/** The classic greedy cover, and the removal of members that are not needed. */
public final class Greedy {
  private Greedy() {}

  /** A pruned greedy cover. */
  public static boolean[] solve(Cover cover) {
    boolean[] chosen = new boolean[cover.candidates];
    mend(cover, chosen);
    return chosen;
  }

  /** Makes any set a cover with no member to spare. */
  public static void mend(Cover cover, boolean[] chosen) {
    complete(cover, chosen);
    prune(cover, chosen);
  }

  /** Adds the candidate that covers most for its cost until every demand is met. */
  public static void complete(Cover cover, boolean[] chosen) {
    int[] have = cover.coverage(chosen);
    int[] gain = new int[cover.candidates];
    boolean lacking = false;
    for (int e = 0; e < cover.elements; e++) {
      if (have[e] < cover.demand[e]) {
        lacking = true;
        addToCoverers(cover, e, gain, 1);
      }
    }
    if (!lacking) {
      return;
    }
    // Gains only fall, so a key is brought up to date when it reaches the top.
    MinHeap heap = new MinHeap(cover.candidates);
    for (int c = 0; c < cover.candidates; c++) {
      if (!chosen[c] && gain[c] > 0) {
        heap.insert(c, key(cover, c, gain[c]));
      }
    }
    while (heap.size() > 0) {
      int c = heap.at(0);
      if (gain[c] == 0) {
        heap.remove(c);
      } else if (heap.keyAt(0) != key(cover, c, gain[c])) {
        heap.update(c, key(cover, c, gain[c]));
      } else {
        heap.remove(c);
        chosen[c] = true;
        for (int i = cover.coversStart[c]; i < cover.coversStart[c + 1]; i++) {
          int e = cover.covers[i];
          if (++have[e] == cover.demand[e]) {
            addToCoverers(cover, e, gain, -1);
          }
        }
      }
    }
  }

  /** Ties go to the lowest index, so that the set grows as a front and leaves few gaps. */
  private static long key(Cover cover, int candidate, int gain) {
    return (long) Float.floatToRawIntBits((float) cover.cost[candidate] / gain) << 32 | candidate;
  }

  private static void addToCoverers(Cover cover, int element, int[] gain, int change) {
    for (int i = cover.coverersStart[element]; i < cover.coverersStart[element + 1]; i++) {
      gain[cover.coverers[i]] += change;
    }
  }

  /** Removes members, costliest first, while every demand stays met. */
  public static void prune(Cover cover, boolean[] chosen) {
    int[] have = cover.coverage(chosen);
    long[] spare = new long[cover.candidates];
    int count = 0;
    for (int c = 0; c < cover.candidates; c++) {
      if (chosen[c] && isSpare(cover, c, have)) {
        spare[count++] = key(cover, c, 1);
      }
    }
    Arrays.sort(spare, 0, count);
    while (count > 0) {
      int c = (int) spare[--count];
      chosen[c] = !release(cover, c, have);
    }
  }

  /** If no element needs this member, takes it out of the coverage and says so. */
  public static boolean release(Cover cover, int member, int[] have) {
    if (!isSpare(cover, member, have)) {
      return false;
    }
    for (int i = cover.coversStart[member]; i < cover.coversStart[member + 1]; i++) {
      have[cover.covers[i]]--;
    }
    return true;
  }

  private static boolean isSpare(Cover cover, int member, int[] have) {
    for (int i = cover.coversStart[member]; i < cover.coversStart[member + 1]; i++) {
      if (have[cover.covers[i]] <= cover.demand[cover.covers[i]]) {
        return false;
      }
    }
    return true;
  }
}
