package io.backbone.internal.solver.rules;

import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.EffortTable;
import io.backbone.internal.solver.Incumbent;
import io.backbone.internal.solver.NodePrices;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.paper.PaperStages;
import io.backbone.internal.solver.proof.NodeCoverage;
import io.backbone.internal.solver.rules.bound.Branching;
import io.backbone.internal.solver.rules.bound.CoverageRelaxation;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.search.Draft;
import io.backbone.internal.solver.rules.search.Objective;
import io.backbone.internal.solver.rules.search.RuleSearch;
import io.backbone.internal.solver.rules.search.SteinerPaths;
import java.math.BigDecimal;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/** Hands out the work of serving as many nodes as a cap on members allows. */
final class CappedSet {
  /** Each greedy start after the first scales the gains by up to this much. */
  private static final double NOISE = 0.5;

  private static final int MOST_STARTS = 50;

  private final Task task;
  private final Model model;
  private final Problem problem;
  private final int cap;
  private final Rng rng;
  private final RuleSearch search;

  /** The pinned nodes, with what it takes to link them. */
  private final boolean[] core;

  CappedSet(Task task) {
    this.task = task;
    model = task.model();
    problem = new Problem(model, task.service(), task.settings());
    cap = task.settings().maxMembers();
    rng = new Rng(task.settings().seed());
    search = new RuleSearch(problem, cap, rng);
    int pinned = Indexed.count(problem.fixed);
    if (pinned > cap) {
      throw InputException.impossible(
          "%d nodes are pinned or gateways, which is more than %s allows"
              .formatted(pinned, task.settings().describe(Option.MAX_MEMBERS)));
    }
    core = linked(problem.fixed);
  }

  Solution solve() {
    task.begin(Stage.SEARCH);
    Previous last = task.previous();
    boolean[] start = fitted(last == null ? problem.fixed : last.best()).set.toArray();
    CoverageRelaxation relaxation = new CoverageRelaxation(problem, cap, rng);
    long lack = problem.leftOut(start);
    boolean[] free = problem.openNodes();
    long bound = relaxation.checkableBound(free, lack, task.budget(task.freshWork() / 4));

    Solution uncapped = bound > 0 ? null : RuleSolver.withoutCap(task);
    if (uncapped != null && Indexed.count(uncapped.members()) <= cap) {
      return with(uncapped, uncapped.members(), uncapped.best(), relaxation.coverage(0));
    }
    if (task.service().isRooted() && bound < lack) {
      bound =
          Math.max(
              bound,
              relaxation.bound(problem.fixed, free, lack, task.budget(task.freshWork() / 4)));
    }
    Branching tree = new Branching(problem, relaxation, bound, withinCap(start));
    if (uncapped != null) {
      offer(tree, fitted(uncapped.best()), RuleSearch.WARM, task.work() / 5);
    }
    widen(tree, last == null);
    boolean[] best = tree.best();
    boolean servesAll = tree.bestValue() == 0;
    if (servesAll && (uncapped == null || model.costOf(best) > model.costOf(uncapped.best()))) {
      best = search.cheapest(best, RuleSearch.HOT, task.budget(task.work() / 2));
    }
    best = task.needed(problem, best, v -> true);
    boolean[] members = last == null ? best : steady(last, best, uncapped);
    NodeCoverage coverage = relaxation.coverage(tree.bound());
    return uncapped != null && servesAll
        ? with(uncapped, members, best, coverage)
        : leavingOut(members, best, coverage);
  }

  private void widen(Branching tree, boolean fresh) {
    long work = task.work();
    offer(tree, new Draft(problem, tree.best()), RuleSearch.WARM, fresh ? work / 20 : work / 2);
    tree.run(task.budget(work / 20));
    restart(tree, fresh ? work : work / 2);
    tree.run(task.budget(work / 4));
    while (task.goesOn() && !tree.isDone()) {
      work = EffortTable.nextRound(work);
      restart(tree, work);
      tree.run(task.budget(task.control().goal() == Control.Goal.PROOF ? 4 * work : work / 8));
    }
  }

  /** Linked members move slowly, so where they start matters. */
  private void restart(Branching tree, long work) {
    int runs = search.runsIn(work);
    for (int run = 0; run < runs && !tree.isDone() && !task.budget(1).isOver(); run++) {
      offer(tree, greedyStart(task.budget(work / runs / 8)), RuleSearch.HOT, work / runs);
    }
  }

  private Draft greedyStart(Budget budget) {
    Draft best = new Draft(problem, core);
    best.grow(cap, NOISE / 5, rng);
    for (int i = 0; i < MOST_STARTS && !budget.isOver(); i++) {
      Draft draft = new Draft(problem, core);
      if (problem.connected && draft.set.size() < cap && problem.open.length > 0) {
        int first = problem.open[rng.below(problem.open.length)];
        if (!draft.set.has(first)) {
          draft.linkage.add(first);
        }
      }
      draft.grow(cap, NOISE, rng);
      budget.spend(4 * problem.size() + draft.set.takeWork());
      best = draft.set.lacking() < best.set.lacking() ? draft : best;
    }
    return best;
  }

  private void offer(Branching tree, Draft start, double heat, long work) {
    // Where the nodes served are settled, a short run can still find cheaper members.
    boolean[] found = search.widest(start, heat, task.budget(tree.isDone() ? work / 4 : work));
    if (Indexed.count(found) <= cap) {
      tree.offer(found);
    }
  }

  private boolean[] linked(boolean[] members) {
    return problem.connected ? SteinerPaths.join(problem, members) : members;
  }

  /**
   * The members that still can be, linked, and cut down or filled up to the cap if that is easy.
   */
  private Draft fitted(boolean[] members) {
    Draft draft = shrunk(members);
    draft.grow(cap, 0, rng);
    return draft;
  }

  private Draft shrunk(boolean[] members) {
    Draft draft = new Draft(problem, linked(problem.adopt(members)));
    draft.shrink(cap, task.mending());
    return draft;
  }

  /** Only the nodes that connect pinned ones can keep a set above the cap. */
  private boolean[] withinCap(boolean[] start) {
    boolean[] found = Indexed.count(start) <= cap ? start : core;
    if (Indexed.count(found) > cap) {
      found = search.fewest(core, new Budget(task.freshWork()));
    }
    if (Indexed.count(found) > cap) {
      throw InputException.impossible(
          "the smallest connected set found that holds the pinned nodes has %d members, which is more than %s allows"
              .formatted(Indexed.count(found), task.settings().describe(Option.MAX_MEMBERS)));
    }
    return found;
  }

  /** A set that serves all may cost more within the slack; one that cannot may serve fewer. */
  private boolean[] steady(Previous last, boolean[] best, @Nullable Solution uncapped) {
    task.begin(Stage.STEADY);

    int lack = problem.leftOut(best);
    int served = problem.servable() - lack;
    int enough = served;
    while (lack > 0
        && enough > 0
        && Incumbent.plusFraction(enough - 1L, task.settings().slack()) >= served) {
      enough--;
    }
    long mostCost =
        lack == 0 && uncapped != null
            ? Incumbent.steadyCost(model.costOf(best), uncapped.lowerBound(), task.settings())
            : Long.MAX_VALUE;
    Objective.Limits limits = new Objective.Limits(mostCost, cap, lack + served - enough);
    return task.steadiest(problem, search, shrunk(last.published()).set.toArray(), best, limits);
  }

  /** What holds for all sets that serve everyone holds for those within the cap. */
  private Solution with(
      Solution uncapped, boolean[] members, boolean[] best, NodeCoverage coverage) {
    return new Solution(
        members,
        best,
        uncapped.lowerBound(),
        uncapped.provedBy(),
        uncapped.bakerFactorHolds() && model.costOf(members) <= model.costOf(uncapped.members()),
        uncapped.prices(),
        uncapped.paper(),
        uncapped.dp(),
        uncapped.proof(),
        coverage);
  }

  /** Of the cost of a set that may leave nodes out, only the pinned nodes' part is certain. */
  private Solution leavingOut(boolean[] members, boolean[] best, NodeCoverage coverage) {
    long pinned = model.costOf(problem.fixed);
    return new Solution(
        members,
        best,
        pinned,
        EnumSet.of(BoundSource.WITNESS),
        false,
        new NodePrices(
            new long[members.length], 1, BigDecimal.valueOf(pinned), new double[members.length]),
        PaperStages.of(model).report(),
        DpReport.NONE,
        null,
        coverage);
  }
}
