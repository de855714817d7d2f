package io.backbone.internal.solver.search;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IndexSet;
import java.util.Arrays;

/**
 * A set under local search, with its scores kept up to date and no allocation.
 *
 * <p>Each element has a weight. A member's loss is the weight of its critical elements: those with
 * no coverer to spare. Members wait in a heap by loss over cost, then by age; limited ones have a
 * heap of their own.
 */
final class WeightedSet {
  final Cover cover;
  final boolean[] chosen;
  final boolean[] limited;
  final float[] cost;

  /** Chosen coverers beyond the demand: 0 is critical, less is lacking. */
  final int[] surplus;

  final int[] weight;
  final int[] loss;

  /** The step at which each candidate last came or went. */
  final int[] movedAt;

  final IndexSet lacking;

  /** The members that {@link #gainOf} last touched, and the loss that each would be spared. */
  final int[] touched;

  final int[] spared;
  int touchedCount;

  long totalCost;
  long work;

  /** The exclusive or of each element's chosen coverers: its owner, when it has just one. */
  private final int[] owner;

  private final boolean singleDemands;
  private final MinHeap freeMembers;
  private final MinHeap limitedMembers;

  WeightedSet(Cover cover, boolean[] start, boolean[] limited, int firstWeight) {
    this.cover = cover;
    this.limited = limited;
    singleDemands = cover.hasSingleDemands();
    chosen = new boolean[cover.candidates];
    cost = new float[cover.candidates];
    loss = new int[cover.candidates];
    movedAt = new int[cover.candidates];
    touched = new int[cover.candidates + 1];
    spared = new int[cover.candidates];
    surplus = new int[cover.elements];
    owner = new int[cover.elements];
    weight = new int[cover.elements];
    lacking = new IndexSet(cover.elements);
    freeMembers = new MinHeap(cover.candidates);
    limitedMembers = new MinHeap(cover.candidates);
    Arrays.fill(weight, firstWeight);
    for (int e = 0; e < cover.elements; e++) {
      surplus[e] = -cover.demand[e];
      lacking.add(e);
    }
    for (int c = 0; c < cover.candidates; c++) {
      cost[c] = (float) ((double) cover.cost[c] / (double) cover.cost[0]);
      if (start[c]) {
        add(c, 0);
      }
    }
  }

  MinHeap members(boolean ofLimited) {
    return ofLimited ? limitedMembers : freeMembers;
  }

  /** The weight that an outsider would cover. Call {@link #forgetTouched} before any other step. */
  int gainOf(int outsider) {
    int[] covers = cover.covers;
    int gain = 0;
    int from = cover.coversStart[outsider];
    int to = cover.coversStart[outsider + 1];
    for (int i = from; i != to; i++) {
      int e = covers[i];
      gain += weight[e] & (surplus[e] >> 31);
      touchIfCritical(e, surplus[e]);
    }
    work += to - from + touchedCount + 5;
    return gain;
  }

  void forgetTouched() {
    for (int i = 0; i < touchedCount; i++) {
      spared[touched[i]] = 0;
    }
    touchedCount = 0;
  }

  void add(int candidate, int step) {
    int gained = 0;
    for (int i = cover.coversStart[candidate]; i < cover.coversStart[candidate + 1]; i++) {
      int e = cover.covers[i];
      int before = surplus[e]++;
      touchIfCritical(e, before);
      gained += weight[e] & (before >> 31);
      if (before == -1) {
        lacking.remove(e);
      }
      owner[e] ^= candidate;
    }
    changeTouchedLosses(-1);
    chosen[candidate] = true;
    loss[candidate] = gained;
    movedAt[candidate] = step;
    totalCost += cover.cost[candidate];
    members(limited[candidate]).insert(candidate, key(candidate));
    work += cover.coverCount(candidate) + 20;
  }

  void remove(int member, int step) {
    members(limited[member]).remove(member);
    chosen[member] = false;
    for (int i = cover.coversStart[member]; i < cover.coversStart[member + 1]; i++) {
      int e = cover.covers[i];
      int after = --surplus[e];
      owner[e] ^= member;
      touchIfCritical(e, after);
      if (after == -1) {
        lacking.add(e);
      }
    }
    changeTouchedLosses(1);
    movedAt[member] = step;
    totalCost -= cover.cost[member];
    work += cover.coverCount(member) + 20;
  }

  /** Makes a lacking element count for more. */
  void raiseWeight(int element) {
    weight[element]++;
    if (!singleDemands) {
      touchOwners(element, 1);
      changeTouchedLosses(1);
    }
  }

  /** A branch on the surplus would be taken at random. */
  private void touchIfCritical(int element, int itsSurplus) {
    if (singleDemands) {
      int critical = ~((itsSurplus | -itsSurplus) >> 31);
      touch(owner[element] & critical, weight[element] & critical);
    } else if (itsSurplus == 0) {
      touchOwners(element, weight[element]);
    }
  }

  private void touchOwners(int element, int amount) {
    for (int i = cover.coverersStart[element]; i < cover.coverersStart[element + 1]; i++) {
      if (chosen[cover.coverers[i]]) {
        touch(cover.coverers[i], amount);
      }
    }
    work += cover.covererCount(element) / 2;
  }

  private void touch(int member, int amount) {
    int had = spared[member];
    touched[touchedCount] = member;
    touchedCount += ((had - 1) & -amount) >>> 31; // only on the first touch that adds anything
    spared[member] = had + amount;
  }

  private void changeTouchedLosses(int sign) {
    for (int i = 0; i < touchedCount; i++) {
      int member = touched[i];
      loss[member] += sign * spared[member];
      spared[member] = 0;
      members(limited[member]).update(member, key(member));
    }
    work += 10L * touchedCount;
    touchedCount = 0;
  }

  /** Orders members by loss over cost, then oldest first. */
  long key(int member) {
    return (long) Float.floatToRawIntBits((float) loss[member] / cost[member]) << 32
        | movedAt[member];
  }
}
