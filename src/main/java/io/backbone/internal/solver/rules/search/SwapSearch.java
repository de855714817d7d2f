package io.backbone.internal.solver.rules.search;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.model.RowTally;
import io.backbone.internal.solver.rules.model.Selection;

/**
 * Local search in one cell of nodes, under any rules. A step adds a node or a short path, and then
 * drops the members that are least missed. The trackers see to it that members stay linked.
 *
 * <p>Where all must be served, the set is kept lighter than the best valid one, and rows that stay
 * unmet grow more urgent until a swap meets them (after NuCDS and FastCDS). Where nodes may be left
 * out, urgency would grow everywhere, so steps for the worse are kept by chance instead
 * (annealing).
 */
final class SwapSearch {
  /**
   * Swaps move only the tips of a set that is nearly a tree. Closing a cycle lets any member along
   * it leave, so this percentage of steps try that; most of those tries end at once.
   */
  private static final int CYCLE_PERCENT = 85;

  /** The percentage of steps in which a member leaves before another joins. */
  private static final int LEAVE_FIRST_PERCENT = 20;

  /** A member that left stays out for the next step, and for fewer than this many more. */
  private static final int BAR_SPREAD = 3;

  /** One step in so many adds a random path, which gets small weighted sets out of ruts. */
  private static final int KICK_EVERY = 120;

  /** Annealing ends at this share of its first heat. */
  private static final double COOLED = 0.1;

  /** A path goes on with these chances in a hundred: in a kick, and in a step of annealing. */
  private static final int KICK_PERCENT = 67;

  private static final int STROLL_PERCENT = 40;

  private static final int MOST_REFUSALS = 3;
  private static final int STEP_WORK = 10;

  private final Selection set;
  private final RowTally rows;
  private final Graph graph;
  private final Rng rng;
  private final boolean linked;
  private final Cell cell;
  private final double[] lightness;
  private final long[] movedAt;
  private final long[] barredUntil;
  private final IntList moves = new IntList();
  private long step = 1;

  SwapSearch(Selection set, Rng rng) {
    this.set = set;
    this.rows = set.rows;
    this.graph = set.graph;
    this.rng = rng;
    linked = set.isLinked();
    cell = new Cell(set);
    lightness = new double[graph.nodeCount()];
    movedAt = new long[graph.nodeCount()];
    barredUntil = new long[graph.nodeCount()];
  }

  /** Leaves the set at the best that it meets by moving only these nodes. */
  void visit(int[] nodes, int sight, Aim aim, Budget budget) {
    cell.open(nodes, sight, aim);
    for (int v : nodes) {
      lightness[v] = 1.0 / (double) aim.weight()[v];
    }
    double work = (double) Math.max(1, budget.left());
    while (!cell.isEnough() && !budget.isOver()) {
      step++;
      if (aim.servesAll()) {
        press(aim);
      } else {
        anneal(aim, aim.heat() * (COOLED + (1 - COOLED) * (double) budget.left() / work));
      }
      moves.clear();
      budget.spend(STEP_WORK + set.takeWork());
    }
    rows.forgetUrgency();
    cell.returnToBest();
    budget.spend(set.takeWork());
  }

  private void press(Aim aim) {
    if (rows.unmetCount() == 0 || rng.below(KICK_EVERY) == 0) {
      addPath(cell.randomNode(rng), KICK_PERCENT);
      shed(aim);
    } else if (linked && rng.below(100) < CYCLE_PERCENT) {
      int v = cell.randomNode(rng);
      if (!set.has(v) && cell.closesCycle(v) && set.mayAdd(v)) {
        flip(v);
        shed(aim);
      }
    } else {
      if (rng.below(100) < LEAVE_FIRST_PERCENT && dropLeastMissed()) {
        meetOne(aim);
      }
      meetOne(aim);
      shed(aim);
      rows.raiseUrgency();
    }
  }

  /** Drops members until the set is lighter than the best, noting valid sets on the way. */
  private void shed(Aim aim) {
    do {
      if (rows.unmetCount() == 0) {
        cell.keepIfNoWorse();
      }
    } while ((cell.lead() <= 0 || set.size() > aim.limits().members()) && dropLeastMissed());
  }

  /** A barred member leaves only if no other can. */
  private boolean dropLeastMissed() {
    while (true) {
      int choice = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < cell.memberCount(); i++) {
        int v = cell.member(i);
        double missed =
            barredUntil[v] > step
                ? Double.MAX_VALUE
                : (double) (rows.loss(v) + rows.carried(v) + 1) * lightness[v];
        if ((missed < least || (missed == least && movedAt[v] < movedAt[choice]))
            && !set.isHeld(v)) {
          choice = v;
          least = missed;
        }
      }
      set.spend(2L * cell.memberCount());
      if (choice < 0 || set.mayDrop(choice)) {
        if (choice >= 0) {
          flip(choice);
          barredUntil[choice] = step + 2 + rng.below(BAR_SPREAD);
        }
        return choice >= 0;
      }
    }
  }

  /** Adds the best node of a random unmet row, or a node on the way to one. */
  private void meetOne(Aim aim) {
    int row = rows.unmetCount() == 0 ? -1 : rows.unmet(rng.below(rows.unmetCount()));
    if (row < 0 || rows.candidateCount(row) == 0) {
      return;
    }
    int choice = -1;
    for (int i = 0; i < rows.candidateCount(row); i++) {
      choice = better(choice, rows.candidate(row, i));
    }
    set.spend(rows.candidateCount(row));
    if (choice < 0) {
      int via = rows.candidate(row, rng.below(rows.candidateCount(row)));
      for (int arc = graph.firstArc(via); arc < graph.endArc(via); arc++) {
        choice = better(choice, graph.head(arc));
      }
      set.spend(graph.degree(via));
    }
    if (choice >= 0) {
      flip(choice);
      // A heavy newcomer must mostly earn its place at once, or it would push out many light ones.
      if (aim.weight()[choice] <= cell.meanWeight() || rng.below(3) == 0) {
        barredUntil[choice] = step + 1;
      }
    }
  }

  private int better(int choice, int rival) {
    if (set.has(rival) || !cell.holds(rival) || barredUntil[rival] > step) {
      return choice;
    }
    double lead =
        choice < 0
            ? 1
            : (double) rows.gain(rival) * lightness[rival]
                - (double) rows.gain(choice) * lightness[choice];
    boolean ahead = lead > 0 || (lead == 0 && movedAt[rival] < movedAt[choice]);
    return ahead && set.mayAdd(rival) ? rival : choice;
  }

  /** Walks off the set, each further step with this chance in a hundred. */
  private void addPath(int first, int goOnPercent) {
    for (int v = first; cell.holds(v) && !set.has(v) && set.mayAdd(v); ) {
      flip(v);
      v = rng.below(100) < goOnPercent ? randomNeighbour(v) : v;
    }
  }

  private int randomNeighbour(int node) {
    int degree = graph.degree(node);
    return degree == 0 ? node : graph.head(graph.firstArc(node) + rng.below(degree));
  }

  private void anneal(Aim aim, double temperature) {
    // A set that leaves nodes out may fill a small part of its cell.
    boolean nearby = cell.memberCount() > 0 && rng.below(linked ? 8 : 2) > 0;
    int v =
        nearby ? randomNeighbour(cell.member(rng.below(cell.memberCount()))) : cell.randomNode(rng);
    double leastLead = (double) cell.lead() - temperature * exponential();
    if (!set.has(v)) {
      addPath(v, linked ? STROLL_PERCENT : 0);
    } else if (cell.holds(v)
        && (double) (cell.lead() - harm(aim, v)) >= leastLead
        && set.mayDrop(v)) {
      flip(v);
    }
    if (moves.isEmpty()) {
      return;
    }
    makeRoom(aim, leastLead);
    if ((double) cell.lead() >= leastLead && set.size() <= aim.limits().members()) {
      cell.keepIfNoWorse();
      return;
    }
    while (!moves.isEmpty()) {
      cell.flip(moves.removeLast());
    }
  }

  /** Drops the members whose leaving does the least harm, while it must or while that pays. */
  private void makeRoom(Aim aim, double leastLead) {
    for (int refusals = 0; refusals < MOST_REFUSALS; ) {
      boolean must = set.size() > aim.limits().members();
      int choice = -1;
      double least = must ? Double.POSITIVE_INFINITY : 0;
      int count = cell.memberCount();
      for (int i = 0, at = count == 0 ? 0 : rng.below(count); i < count; i++) {
        int v = cell.member(at);
        at = at + 1 == count ? 0 : at + 1;
        long harm = harm(aim, v);
        if (must && (double) (cell.lead() - harm) < leastLead) {
          continue;
        }
        harm += rows.carried(v) * aim.perUnserved();
        if ((double) harm < least && movedAt[v] != step && !set.isHeld(v)) {
          choice = v;
          least = (double) harm;
        }
      }
      set.spend(2L * count);
      if (choice < 0) {
        return;
      } else if (set.mayDrop(choice)) {
        flip(choice);
      } else {
        refusals++;
      }
    }
  }

  /** At the least, since other nodes may lose their paths or seats too. */
  private long harm(Aim aim, int member) {
    return rows.loss(member) * aim.perUnserved() - aim.weight()[member];
  }

  /** Close to an exponential variate: whole halvings, and a straight line between them. */
  private double exponential() {
    long bits = rng.nextLong();
    return 0.693 * (Long.numberOfLeadingZeros(bits) + (bits & 0xffff) / 65536.0);
  }

  private void flip(int node) {
    cell.flip(node);
    moves.add(node);
    movedAt[node] = step;
  }
}
