package io.backbone.internal.solver.rules;

import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.EffortTable;
import io.backbone.internal.solver.Incumbent;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.bound.Branching;
import io.backbone.internal.solver.rules.bound.CostRelaxation;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.search.Draft;
import io.backbone.internal.solver.rules.search.Objective;
import io.backbone.internal.solver.rules.search.RuleSearch;
import java.util.Arrays;

/** Hands out the work of finding the cheapest set under a hop limit or one failure. */
final class CheapestSet {
  private final Task task;
  private final Model model;
  private final Problem problem;
  private final Rng rng;
  private final RuleSearch search;

  CheapestSet(Task task) {
    this.task = task;
    model = task.model();
    problem = new Problem(model, task.service(), task.settings());
    rng = new Rng(task.settings().seed());
    search = new RuleSearch(problem, Integer.MAX_VALUE, rng);
  }

  Solution solve() {
    task.begin(Stage.CONNECT);
    Previous last = task.previous();
    long work = task.work();
    boolean[] start = mended(last == null ? problem.fixed : last.best());
    start = search.cheapest(start, RuleSearch.WARM, task.budget(work / 50));

    CostRelaxation relaxation = new CostRelaxation(problem, rng);
    Budget forBound = task.budget(task.freshWork() / 3);
    CostBounds bounds = new CostBounds(task);
    bounds.proveSeparators(problem, relaxation.prove(model.costOf(start), forBound));
    if (!problem.survivable) {
      // A tree knows nothing of second paths, and so proves far less than separators do.
      bounds.proveTree(model.costOf(start));
    }
    task.begin(Stage.SEARCH);
    Branching tree = new Branching(problem, relaxation, bounds.highest(), start);
    double[] shares = relaxation.shares();
    if (!tree.isDone()) {
      tree.offer(roundedDown(shares));
    }
    tree.run(task.budget(work / 20));
    improve(tree, last == null ? RuleSearch.HOT : RuleSearch.WARM, work);
    tree.run(task.budget(Math.min(forBound.left(), work / 3)));
    while (task.goesOn() && !tree.isDone()) {
      task.control()
          .onProgress()
          .accept(Control.Progress.of(model, tree.bestValue(), tree.bound()));
      work = EffortTable.nextRound(work);
      improve(tree, RuleSearch.HOT, work);
      tree.run(task.budget(task.control().goal() == Control.Goal.PROOF ? 4 * work : work / 8));
    }

    boolean[] best = task.needed(problem, tree.best(), v -> true);
    bounds.raise(tree.bound());
    return bounds.solution(last == null ? best : steady(last, best, bounds.highest()), best);
  }

  private void improve(Branching tree, double heat, long work) {
    int runs = search.runsIn(work);
    for (int run = 0; run < runs && !tree.isDone() && !task.budget(1).isOver(); run++) {
      tree.offer(search.cheapest(tree.best(), heat, task.budget(work / runs)));
    }
  }

  /** A set that keeps to the largest shares. */
  private boolean[] roundedDown(double[] shares) {
    boolean[] start = problem.fixed.clone();
    for (int v : problem.open) {
      start[v] = shares[v] > 0.1;
    }
    Draft draft = Draft.completing(problem, start, rng);
    draft.prune(v -> true, v -> shares[v] + 1e-3 * reachForCost(v), task.mending());
    return search.cheapest(draft.set.toArray(), RuleSearch.WARM, task.budget(task.work() / 50));
  }

  /** These members, and as few more as a quick look finds. */
  private boolean[] mended(boolean[] members) {
    boolean[] kept = problem.adopt(members);
    Draft draft = Draft.completing(problem, kept, rng);
    draft.prune(v -> !kept[v], this::reachForCost, task.mending());
    return draft.set.toArray();
  }

  private double reachForCost(int node) {
    return model.graph().degree(node) / (1.0 + (double) model.cost(node));
  }

  private boolean[] steady(Previous last, boolean[] best, long bound) {
    task.begin(Stage.STEADY);
    if (Arrays.equals(last.published(), best)) {
      return best;
    }
    Objective.Limits limits =
        new Objective.Limits(
            Incumbent.steadyCost(model.costOf(best), bound, task.settings()), Integer.MAX_VALUE, 0);
    boolean[] mended = mended(last.published());
    return task.steadiest(problem, search, mended, best, limits);
  }
}
