package io.backbone.internal.solver.connected;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.tree.Inequality;
import io.backbone.internal.solver.tree.TreePrices;
import io.backbone.internal.solver.tree.TreeProblem;
import io.backbone.internal.solver.tree.TreeRelaxation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Finds the valid choice of least objective in a window, and proves it: depth-first branch and
 * bound on the tree relaxation, which gains an entry for each area that it is found to miss.
 */
final class BranchAndCut {
  /** With work for fewer steps of the relaxation than this, it would prove nothing. */
  private static final int FEWEST_STEPS = 60;

  private static final int ROOT_ROUNDS = 40;
  private static final int ROUNDS = 3;
  private static final int MOST_IDLE_ROUNDS = 3;

  /** A round that raises the bound by less than this much of a typical cost is idle. */
  private static final double WORTHWHILE_GAIN = 0.02;

  /** A subtree still to search: the decisions up to a count, and then one more. */
  private record Branch(int decided, int candidate, boolean member, long bound) {}

  /** The best choice found, and a bound on the objective of every valid one. */
  record Outcome(boolean[] best, long lowerBound) {}

  private final ConnectedWindow window;
  private final long[] objective;
  private final long grain;
  private final double unit;
  private final List<Inequality> rows = new ArrayList<>();
  private final TreeRelaxation relaxation;
  private final BranchDecisions decisions;
  private final Deque<Branch> waiting = new ArrayDeque<>();
  private boolean[] best;
  private long bestValue;

  private BranchAndCut(
      ConnectedWindow window,
      long[] objective,
      List<Inequality> sideRows,
      boolean[] start,
      TreeProblem problem) {
    this.window = window;
    this.objective = objective;
    this.decisions = new BranchDecisions(window);
    this.relaxation = new TreeRelaxation(problem);
    this.best = start;
    this.bestValue = valueOf(start);
    this.grain = Whole.commonDivisor(objective);
    long chosenSize = 0;
    for (int c = 0; c < start.length; c++) {
      chosenSize += start[c] ? Math.abs(objective[c]) : 0;
    }
    this.unit = Math.max(1, (double) chosenSize / Math.max(1, Indexed.count(start)));
    Cover cover = window.cover;
    for (int e = 0; e < cover.elements; e++) {
      int[] coverers =
          Arrays.copyOfRange(cover.coverers, cover.coverersStart[e], cover.coverersStart[e + 1]);
      rows.add(Inequality.counting(coverers, cover.demand[e]));
    }
    rows.addAll(sideRows);
    sideRows.forEach(relaxation::addRow);
  }

  /**
   * Searches until the best choice is proved or the budget is over.
   *
   * @param objective may have entries of any sign
   * @param sideRows further conditions on a choice
   * @param start a valid choice that meets them, and a known bound
   */
  static Outcome solve(
      ConnectedWindow window,
      long[] objective,
      List<Inequality> sideRows,
      Outcome start,
      Budget budget) {
    if (budget.left() < FEWEST_STEPS * window.size() / 2) {
      return start;
    }
    TreeProblem problem = window.asTree(objective);
    budget.spend(window.size());
    if (budget.left() < FEWEST_STEPS * problem.stepWork()) {
      return start;
    }
    return new BranchAndCut(window, objective, sideRows, start.best(), problem)
        .run(start.lowerBound(), budget);
  }

  private Outcome run(long floor, Budget budget) {
    waiting.push(new Branch(0, -1, false, roundedUp(floor)));
    while (!waiting.isEmpty() && !budget.isOver()) {
      Branch branch = waiting.pop();
      if (branch.bound() < bestValue) {
        decisions.undoTo(branch.decided());
        if (branch.candidate() >= 0) {
          decisions.decide(branch.candidate(), branch.member());
        }
        explore(branch.bound(), branch.candidate() < 0 ? ROOT_ROUNDS : ROUNDS, budget);
        budget.spend(decisions.takeWork());
      }
    }
    return new Outcome(
        best, waiting.stream().mapToLong(Branch::bound).reduce(bestValue, Math::min));
  }

  /** Closes the present subtree, or leaves its two halves waiting. */
  private void explore(long inherited, int rounds, Budget budget) {
    long bound = inherited;
    double highest = Double.NEGATIVE_INFINITY;
    int idleRounds = 0;
    for (int round = 0; ; round++) {
      if (!decisions.propagate(rows)) {
        return;
      }
      tryRoundedShares();
      if (decisions.count() == window.candidates || bound >= bestValue) {
        return;
      }
      if (round == rounds || idleRounds == MOST_IDLE_ROUNDS || budget.isOver()) {
        break;
      }
      TreePrices prices = relax(round % 2 == 1, budget);
      bound = Math.max(bound, roundedUp(prices.bound()));
      if (bound >= bestValue) {
        return;
      }
      idleRounds = prices.estimate() > highest + WORTHWHILE_GAIN * unit ? 0 : idleRounds + 1;
      highest = Math.max(highest, prices.estimate());
      decideByPrices(prices);
    }
    int candidate = mostDoubtful();
    waiting.push(new Branch(decisions.count(), candidate, false, bound));
    waiting.push(new Branch(decisions.count(), candidate, true, bound));
  }

  private TreePrices relax(boolean withNewEntries, Budget budget) {
    for (int c = 0; c < window.candidates; c++) {
      relaxation.restrict(c, decisions.isIn(c), decisions.isIn(c) || decisions.isOpen(c));
    }
    if (withNewEntries) {
      relaxation.renewEntries(false, budget);
    }
    relaxation.round(budget);
    return relaxation.prices();
  }

  /** Decides each candidate for which the other choice could not beat the best. */
  private void decideByPrices(TreePrices prices) {
    for (int c : decisions.undecided()) {
      if (roundedUp(prices.boundIf(c, true)) >= bestValue) {
        decisions.decide(c, false);
      } else if (roundedUp(prices.boundIf(c, false)) >= bestValue) {
        decisions.decide(c, true);
      }
    }
  }

  private void tryRoundedShares() {
    boolean[] chosen = new boolean[window.candidates];
    for (int c = 0; c < chosen.length; c++) {
      chosen[c] = decisions.isOpen(c) ? relaxation.share(c) > 0.5 : decisions.isIn(c);
    }
    long value = valueOf(chosen);
    if (value < bestValue
        && rows.stream().allMatch(row -> row.holdsFor(chosen))
        && window.isValid(chosen)) {
      best = chosen;
      bestValue = value;
    }
  }

  private int mostDoubtful() {
    int choice = -1;
    double highest = -1;
    for (int c : decisions.undecided()) {
      double share = relaxation.share(c);
      double doubt = (0.01 + share) * (1.01 - share);
      doubt *= 1 + Math.abs(objective[c]) / unit;
      if (choice < 0 || doubt > highest) {
        choice = c;
        highest = doubt;
      }
    }
    return choice;
  }

  private long valueOf(boolean[] chosen) {
    long value = 0;
    for (int c = 0; c < chosen.length; c++) {
      value += chosen[c] ? objective[c] : 0;
    }
    return value;
  }

  /** Every objective value is a multiple of the grain. */
  private long roundedUp(long bound) {
    return Whole.ceilDiv(bound, grain) * grain;
  }
}
