package io.backbone.internal.solver.reduce;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import java.util.Arrays;

/**
 * Shrinks a cover without changing its optimum, to a fixed point of four rules.
 *
 * <ol>
 *   <li>An element with no coverer to spare takes them all.
 *   <li>An element goes if its coverers include all of another's, whose demand is no smaller.
 *   <li>A candidate goes if others, no costlier, each cover all that it does, and there are as many
 *       of them as its elements demand.
 *   <li>A candidate with two elements, one of which has only one other coverer, is folded away.
 * </ol>
 *
 * <p>Subsets are looked for through the rarest member. With single demands the rules keep the
 * optimum of the linear relaxation too, so the kernel's prices lift to the whole cover.
 */
public final class Reducer {
  /** A fold copies the partner's elements to every heir; this keeps the kernel sparse. */
  private static final int MOST_FOLD_COPIES = 48;

  /** Subset tests can be quadratic among hubs. Past this much for each pair, they stop. */
  private static final long MOST_TESTS_PER_PAIR = 100;

  private final Cover whole;
  private final IncidenceRows candidates;
  private final IncidenceRows elements;
  private final int[] demand;
  private final boolean singleDemands;
  private final ReductionTrail trail = new ReductionTrail();
  private final IntList lowered = new IntList();
  private final boolean[] isLowered;
  private long takenCost;

  private Reducer(Cover whole) {
    this.whole = whole;
    candidates = new IncidenceRows(whole.coversStart, whole.covers);
    elements = new IncidenceRows(whole.coverersStart, whole.coverers);
    demand = whole.demand.clone();
    isLowered = new boolean[whole.elements];
    singleDemands = whole.hasSingleDemands();
  }

  public static CoverKernel reduce(Cover cover) {
    Reducer reducer = new Reducer(cover);
    reducer.run();
    return reducer.kernel();
  }

  private void run() {
    reviewCandidates();
    trail.endFirstTurn();
    while (candidates.waiting() + elements.waiting() > 0) {
      reviewElements();
      requeueLowered();
      reviewCandidates();
    }
  }

  private void reviewCandidates() {
    for (int turns = candidates.waiting(); turns > 0; turns--) {
      int candidate = candidates.dequeue();
      if (!candidates.dead[candidate]) {
        reviewCandidate(candidate);
      }
    }
  }

  private void reviewElements() {
    for (int turns = elements.waiting(); turns > 0; turns--) {
      int element = elements.dequeue();
      if (!elements.dead[element]) {
        reviewElement(element);
      }
    }
  }

  private void reviewElement(int element) {
    if (elements.liveCount[element] == demand[element]) {
      elements.tidy(element, candidates);
      for (int i = elements.start[element]; i < elements.end[element]; i++) {
        take(elements.entries[i], element);
      }
      return;
    }
    if (testsExhausted()) {
      return;
    }
    elements.tidy(element, candidates);
    for (int i = 0, count = elements.findSuspects(element, candidates); i != count; i++) {
      int other = elements.suspects[i];
      if (demand[other] <= demand[element] && elements.holds(other, element)) {
        trail.implied(other, element);
        elements.kill(other, candidates);
      }
    }
    if (elements.liveCount[element] == 2) {
      for (int i = elements.start[element]; i < elements.end[element]; i++) {
        if (candidates.liveCount[elements.entries[i]] == 2) {
          candidates.enqueue(elements.entries[i]);
        }
      }
    }
  }

  private void take(int candidate, int reason) {
    trail.took(candidate, reason);
    takenCost += whole.cost[candidate];
    candidates.kill(candidate, elements);
    for (int i = candidates.start[candidate]; i < candidates.end[candidate]; i++) {
      int element = candidates.entries[i];
      if (!elements.dead[element] && --demand[element] == 0) {
        elements.kill(element, candidates);
      } else if (!elements.dead[element] && !isLowered[element]) {
        isLowered[element] = true;
        lowered.add(element);
      }
    }
  }

  /** A lower demand may let an element's coverers be replaced. It may fall many times in a turn. */
  private void requeueLowered() {
    while (!lowered.isEmpty()) {
      int element = lowered.removeLast();
      isLowered[element] = false;
      if (!elements.dead[element] && !testsExhausted()) {
        elements.work += elements.end[element] - elements.start[element];
        enqueueEntries(elements, element, candidates);
      }
    }
  }

  private void reviewCandidate(int candidate) {
    if (candidates.liveCount[candidate] == 0) {
      candidates.dead[candidate] = true;
      return;
    }
    if (testsExhausted()) {
      return;
    }
    candidates.tidy(candidate, elements);
    int needed = largestDemand(candidate);
    for (int i = 0, count = candidates.findSuspects(candidate, elements); i != count; i++) {
      int other = candidates.suspects[i];
      if (whole.cost[other] <= whole.cost[candidate]
          && candidates.holds(other, candidate)
          && --needed == 0) {
        trail.replaced(candidate, other);
        candidates.kill(candidate, elements);
        return;
      }
    }
    if (candidates.liveCount[candidate] == 2) {
      int first = candidates.entries[candidates.start[candidate]];
      int second = candidates.entries[candidates.start[candidate] + 1];
      if (!fold(candidate, first, second)) {
        fold(candidate, second, first);
      }
    }
  }

  private boolean testsExhausted() {
    return candidates.work + elements.work > MOST_TESTS_PER_PAIR * (whole.size() + 1000L);
  }

  private int largestDemand(int candidate) {
    int largest = 1;
    if (!singleDemands) {
      for (int i = candidates.start[candidate]; i < candidates.end[candidate]; i++) {
        largest = Math.max(largest, demand[candidates.entries[i]]);
      }
    }
    return largest;
  }

  /**
   * With equal costs, some optimal set has either the hinge and none of the others, or the partner
   * and at least one heir. So one cost is certain, and each heir can stand for itself and the
   * partner together.
   */
  private boolean fold(int hinge, int pair, int wide) {
    if (elements.liveCount[pair] != 2 || elements.liveCount[wide] < 2) {
      return false;
    }
    elements.tidy(pair, candidates);
    elements.tidy(wide, candidates);
    int at = elements.start[pair];
    int partner = elements.entries[at] == hinge ? elements.entries[at + 1] : elements.entries[at];
    if (demand[pair] != 1 || demand[wide] != 1 || !canMerge(hinge, partner, wide)) {
      return false;
    }
    takenCost += whole.cost[hinge];
    candidates.kill(hinge, elements);
    elements.kill(pair, candidates);
    elements.tidy(wide, candidates);
    candidates.tidy(partner, elements);
    trail.folded(hinge, partner, pair, wide, candidates, elements);
    for (int i = elements.start[wide]; i < elements.end[wide]; i++) {
      candidates.absorb(elements.entries[i], partner);
      enqueueEntries(candidates, elements.entries[i], elements);
    }
    for (int i = candidates.start[partner]; i < candidates.end[partner]; i++) {
      elements.absorb(candidates.entries[i], wide);
      enqueueEntries(elements, candidates.entries[i], candidates);
    }
    candidates.kill(partner, elements);
    elements.kill(wide, candidates);
    return true;
  }

  /** No heir may share an element with the partner, or the kernel's prices would not lift. */
  private boolean canMerge(int hinge, int partner, int wide) {
    long copies = (long) (elements.liveCount[wide] - 1) * (candidates.liveCount[partner] - 1);
    if (copies > MOST_FOLD_COPIES || whole.cost[partner] != whole.cost[hinge]) {
      return false;
    }
    candidates.tidy(partner, elements);
    if (largestDemand(partner) > 1) {
      return false;
    }
    for (int i = elements.start[wide]; i < elements.end[wide]; i++) {
      int heir = elements.entries[i];
      if (whole.cost[heir] != whole.cost[hinge] || candidates.liveCount[heir] > MOST_FOLD_COPIES) {
        return false;
      }
      for (int j = candidates.start[partner]; j < candidates.end[partner]; j++) {
        int element = candidates.entries[j];
        if (elements.liveCount[element] > MOST_FOLD_COPIES
            || (heir != hinge && candidates.has(heir, element))) {
          return false;
        }
      }
    }
    return true;
  }

  private static void enqueueEntries(IncidenceRows rows, int row, IncidenceRows other) {
    for (int i = rows.start[row]; i < rows.end[row]; i++) {
      other.enqueue(rows.entries[i]);
    }
  }

  private CoverKernel kernel() {
    int[] keptCandidates = living(candidates);
    int[] keptElements = living(elements);
    int[] newIndex = new int[whole.candidates];
    long[] cost = new long[keptCandidates.length];
    int[] candidateNode = new int[keptCandidates.length];
    for (int c = 0; c < keptCandidates.length; c++) {
      newIndex[keptCandidates[c]] = c;
      cost[c] = whole.cost[keptCandidates[c]];
      candidateNode[c] = whole.candidateNode[keptCandidates[c]];
    }
    int[] start = new int[keptElements.length + 1];
    int[] left = new int[keptElements.length];
    int[] elementNode = new int[keptElements.length];
    for (int e = 0; e < keptElements.length; e++) {
      start[e + 1] = start[e] + elements.liveCount[keptElements[e]];
      left[e] = demand[keptElements[e]];
      elementNode[e] = whole.elementNode[keptElements[e]];
    }
    int[] coverers = new int[start[keptElements.length]];
    int size = 0;
    for (int element : keptElements) {
      elements.tidy(element, candidates);
      for (int i = elements.start[element]; i < elements.end[element]; i++) {
        coverers[size++] = newIndex[elements.entries[i]];
      }
    }
    Cover cover = new Cover(cost, left, start, coverers, candidateNode, elementNode);
    return new CoverKernel(
        whole, new Subcover(cover, keptCandidates, keptElements), trail, takenCost);
  }

  private static int[] living(IncidenceRows rows) {
    int[] alive = new int[rows.dead.length];
    int count = 0;
    for (int row = 0; row < alive.length; row++) {
      if (!rows.dead[row]) {
        alive[count++] = row;
      }
    }
    return Arrays.copyOf(alive, count);
  }
}
