package io.backbone.internal.solver.connected;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import java.util.Arrays;

/**
 * Weighted local search in one window, after NuCDS and FastCDS. The set is always connected and
 * lighter than the best valid one, and nodes that stay uncovered grow more urgent until a swap
 * covers them. Only vertices that touch the set are added, and only members that are not cut
 * members leave.
 *
 * <p>Those swaps move only the tips of a set that is nearly a tree. So some steps close a cycle
 * instead, which lets any member along it leave.
 */
final class ConnectedSwapSearch {
  /** The percentage of steps that try to close a cycle; most of those tries end at once. */
  private static final int CYCLE_PERCENT = 85;

  /** The percentage of steps in which a member leaves before another joins. */
  private static final int LEAVE_FIRST_PERCENT = 20;

  /** A member that left stays out for the next step, and for fewer than this many more. */
  private static final int BAR_SPREAD = 3;

  /** One step in so many adds a random path, which gets small weighted sets out of ruts. */
  private static final int KICK_EVERY = 120;

  private final Cover cover;
  private final Graph links;
  private final long[] weight;
  private final double[] lightness;
  private final Rng rng;
  private final MemberGraph set;
  private final int terminals;

  private final int[] lack;

  /** The exclusive or of each element's member coverers: its owner, when it has just one. */
  private final int[] owner;

  private final long[] urgency;
  private final int[] wanting;
  private final int[] wantingAt;
  private int wantingCount;

  /** The urgency that a member alone serves, or that an outsider would. */
  private final long[] score;

  private final long[] movedAt;
  private final long[] barredUntil;
  private long step = 1;
  private long total;
  private long work;

  private final boolean[] best;
  private long bestTotal;

  /** Starts from a valid choice. Weights are positive. */
  ConnectedSwapSearch(ConnectedWindow window, long[] weight, boolean[] start, Rng rng) {
    this.cover = window.cover;
    this.links = window.links;
    this.weight = weight;
    this.rng = rng;
    this.set = new MemberGraph(window);
    this.terminals = set.size();
    this.lightness = new double[weight.length];
    this.lack = cover.demand.clone();
    this.owner = new int[cover.elements];
    this.urgency = new long[cover.elements];
    this.wanting = new int[cover.elements];
    this.wantingAt = new int[cover.elements];
    this.wantingCount = cover.elements;
    this.score = new long[weight.length];
    this.movedAt = new long[weight.length];
    this.barredUntil = new long[weight.length];
    this.best = start.clone();
    Arrays.setAll(lightness, c -> 1.0 / weight[c]);
    Arrays.fill(urgency, 1);
    Arrays.setAll(wanting, e -> e);
    Arrays.setAll(wantingAt, e -> e);
    Arrays.setAll(score, cover::coverCount);
    for (int c = 0; c < start.length; c++) {
      if (start[c]) {
        add(c);
      }
    }
    this.bestTotal = total;
  }

  /** Returns the lightest valid choice met; stops early at {@code floor}, a lower bound. */
  boolean[] run(long floor, Budget budget) {
    while (bestTotal > floor && !budget.isOver()) {
      step++;
      if (wantingCount == 0 || rng.below(KICK_EVERY) == 0) {
        addAnywhere();
        shed();
      } else if (rng.below(100) < CYCLE_PERCENT) {
        if (closeCycle()) {
          shed();
        }
      } else {
        int leaving = rng.below(100) < LEAVE_FIRST_PERCENT ? leastMissed() : -1;
        if (leaving >= 0) {
          remove(leaving);
          coverOne();
        }
        if (wantingCount > 0) {
          coverOne();
        }
        shed();
        raiseUrgency();
      }
      budget.spend(work + set.takeWork() + 10);
      work = 0;
    }
    return best;
  }

  /** Removes members until the set is lighter than the best, noting valid sets on the way. */
  private void shed() {
    while (true) {
      if (wantingCount == 0 && total <= bestTotal) {
        keep();
      }
      int leaving = total < bestTotal ? -1 : leastMissed();
      if (leaving < 0) {
        return;
      }
      remove(leaving);
    }
  }

  private void keep() {
    bestTotal = total;
    Arrays.fill(best, false);
    for (int i = 0; i < set.size(); i++) {
      if (set.member(i) < best.length) {
        best[set.member(i)] = true;
      }
    }
    work += set.size();
  }

  /** The member to remove, barred only if all are; -1 if every member is a cut member. */
  private int leastMissed() {
    set.findCuts();
    int choice = -1;
    double choiceLoss = Double.POSITIVE_INFINITY;
    for (int i = 0; i < set.size(); i++) {
      int c = set.member(i);
      if (c < weight.length && !set.isCut(c)) {
        double loss = barredUntil[c] > step ? Double.MAX_VALUE : (score[c] + 1) * lightness[c];
        if (loss < choiceLoss || (loss == choiceLoss && movedAt[c] < movedAt[choice])) {
          choice = c;
          choiceLoss = loss;
        }
      }
    }
    return choice;
  }

  /** Adds the best coverer of a random uncovered node, or a vertex on the way to one. */
  private void coverOne() {
    int element = wanting[rng.below(wantingCount)];
    int choice = -1;
    for (int i = cover.coverersStart[element]; i < cover.coverersStart[element + 1]; i++) {
      choice = better(choice, cover.coverers[i]);
    }
    work += cover.covererCount(element);
    if (choice < 0) {
      int via =
          cover.coverers[cover.coverersStart[element] + rng.below(cover.covererCount(element))];
      for (int arc = links.firstArc(via); arc < links.endArc(via); arc++) {
        choice = better(choice, links.head(arc));
      }
      work += links.degree(via);
    }
    if (choice >= 0) {
      add(choice);
      // A heavy newcomer must mostly earn its place at once, or it would push out many light
      // members.
      if (weight[choice] <= total / (set.size() - terminals) || rng.below(3) == 0) {
        barredUntil[choice] = step + 1;
      }
    }
  }

  private int better(int choice, int rival) {
    if (set.has(rival) || barredUntil[rival] > step || !set.canAttach(rival)) {
      return choice;
    }
    if (choice < 0) {
      return rival;
    }
    double lead = score[rival] * lightness[rival] - score[choice] * lightness[choice];
    return lead > 0 || (lead == 0 && movedAt[rival] < movedAt[choice]) ? rival : choice;
  }

  /** Adds a random vertex if it closes a cycle. */
  private boolean closeCycle() {
    int c = rng.below(weight.length);
    boolean closes = !set.has(c) && set.bridges(c);
    if (closes) {
      add(c);
    }
    return closes;
  }

  /** Walks a few random steps off the set. */
  private void addAnywhere() {
    int c = rng.below(weight.length);
    while (!set.has(c) && set.canAttach(c)) {
      add(c);
      if (links.degree(c) > 0 && rng.below(3) > 0) {
        c = links.head(links.firstArc(c) + rng.below(links.degree(c)));
      }
    }
  }

  private void raiseUrgency() {
    for (int i = 0; i < wantingCount; i++) {
      urgency[wanting[i]]++;
      creditAll(wanting[i], 1);
    }
  }

  private void add(int candidate) {
    long own = score[candidate];
    for (int i = cover.coversStart[candidate]; i < cover.coversStart[candidate + 1]; i++) {
      int e = cover.covers[i];
      if (--lack[e] == 0) {
        int last = wanting[--wantingCount];
        wanting[wantingAt[e]] = last;
        wantingAt[last] = wantingAt[e];
        creditOutsiders(e, -urgency[e]);
      } else if (lack[e] == -1) {
        creditMembers(e, -urgency[e]);
      }
      owner[e] ^= candidate;
    }
    set.add(candidate);
    moved(candidate, own, weight[candidate]);
  }

  private void remove(int candidate) {
    long own = score[candidate];
    for (int i = cover.coversStart[candidate]; i < cover.coversStart[candidate + 1]; i++) {
      int e = cover.covers[i];
      owner[e] ^= candidate;
      if (++lack[e] == 1) {
        wantingAt[e] = wantingCount;
        wanting[wantingCount++] = e;
        creditOutsiders(e, urgency[e]);
      } else if (lack[e] == 0) {
        creditMembers(e, urgency[e]);
      }
    }
    set.remove(candidate);
    moved(candidate, own, -weight[candidate]);
    barredUntil[candidate] = step + 2 + rng.below(BAR_SPREAD);
  }

  /**
   * What a vertex gains by joining it loses by leaving, so a move leaves its own score as it was.
   */
  private void moved(int candidate, long ownScore, long weightChange) {
    score[candidate] = ownScore;
    movedAt[candidate] = step;
    total += weightChange;
    work += cover.coverCount(candidate) + links.degree(candidate);
  }

  private void creditAll(int element, long amount) {
    for (int i = cover.coverersStart[element]; i < cover.coverersStart[element + 1]; i++) {
      score[cover.coverers[i]] += amount;
    }
    work += cover.covererCount(element);
  }

  /** With a demand of 1, no coverer but the one that moves is a member. */
  private void creditOutsiders(int element, long amount) {
    if (cover.demand[element] == 1) {
      creditAll(element, amount);
    } else {
      credit(element, 0, amount);
    }
  }

  private void creditMembers(int element, long amount) {
    if (cover.demand[element] == 1) {
      score[owner[element]] += amount;
      work += cover.covererCount(element);
    } else {
      credit(element, amount, 0);
    }
  }

  private void credit(int element, long toMembers, long toOutsiders) {
    for (int i = cover.coverersStart[element]; i < cover.coverersStart[element + 1]; i++) {
      int c = cover.coverers[i];
      score[c] += set.has(c) ? toMembers : toOutsiders;
    }
    work += cover.covererCount(element);
  }
}
