package io.backbone.internal.solver.rules;

import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.solver.EffortTable;
import io.backbone.internal.solver.Incumbent;
import io.backbone.internal.solver.NodePrices;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.paper.PaperStages;
import io.backbone.internal.solver.proof.NodeCoverage;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.rules.bound.Branching;
import io.backbone.internal.solver.rules.bound.Prover;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Rule;
import io.backbone.internal.solver.rules.model.Scope;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.search.Aim;
import io.backbone.internal.solver.rules.search.Search;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Hands out the work of serving as many nodes as a cap on members allows. */
final class WidestSet {
  /** Each greedy start after the first scales the gains by up to this much. */
  private static final double NOISE = 0.5;

  private static final int MOST_STARTS = 50;

  /** The work, over that which a connected set would get. */
  private static final double DIFFICULTY = 1.3;

  /** Of that work, what additions get: the members that stay cut the rest into easy parts. */
  private static final double ADDING_SHARE = 0.3;

  /** A node that is served outweighs the costs of any members that a move swaps. */
  private static final long PER_UNSERVED = 1 << 24;

  private static final double COSTLIEST = 1 << 12;

  /** In what a usual member alone serves. */
  private static final double HOT = 0.16;

  private static final double WARM = 0.12;

  /** With this much work for each node a run has settled, and a new one does more good. */
  private static final long WORK_FOR_A_RUN = 100_000;

  private final Task task;
  private final Problem problem;
  private final Model model;
  private final Kernel kernel;

  /** The problem, less any rule that cannot link the pinned nodes within the cap. */
  private Problem searched;

  private final int cap;
  private final long[] weight;

  /** The pinned nodes, with what it takes to link them. */
  private final boolean[] core;

  private boolean @Nullable [] best;
  private long leftOut = Branching.INVALID;

  WidestSet(Task task) {
    this.task = task;
    problem = task.rules().withinCap();
    model = problem.model;
    cap = problem.scope.mostMembers();
    int pinned = Indexed.count(problem.pinned());
    if (pinned > cap) {
      throw InputException.impossible(
          "%d nodes are pinned or gateways, which is more than %s allows"
              .formatted(pinned, task.settings().describe(Option.MAX_MEMBERS)));
    }
    kernel = Kernel.of(problem);
    long[] costs = model.units().byNode();
    double costliest = Math.max(1, (double) Arrays.stream(costs).max().orElse(0));
    weight =
        Arrays.stream(costs)
            .map(cost -> 1 + (long) ((double) cost / costliest * COSTLIEST))
            .toArray();
    searched = problem;
    core = shrunk(problem.pinned()).set.toArray();
  }

  Solution solve() {
    task.begin(Stage.SEARCH);
    Previous last = task.previous();
    Search start = fitted(last == null ? core : last.best());
    offer(start.set.toArray());
    task.begin(Stage.PROOF);
    double usual =
        (Indexed.count(problem.scope.owed()) - start.set.rows.unserved())
            / (double) Math.max(1, start.set.size());
    Prover prover =
        Prover.ofLeftOut(problem, Math.max(1, usual), task.effort().mostStepWork(), task.rng());
    long boundWork =
        prover == null ? 0 : task.effort().boundWork(prover.stepWork(), 1, prover.seeksRows());
    if (prover != null) {
      prover.improve(leftOut, task.budget(boundWork));
    }
    long roomless = task.rules().roomless();
    long bound = Math.max(roomless, prover == null ? 0 : prover.bound());
    Solution uncapped = bound > roomless ? null : RuleSolver.withoutCap(task);
    if (uncapped != null && Indexed.count(uncapped.members()) <= cap) {
      return with(
          uncapped, uncapped.members(), uncapped.best(), coverage(prover, bound, boundWork));
    }
    task.begin(Stage.SEARCH);
    if (uncapped != null) {
      improve(fitted(uncapped.best()), WARM, bound, work() / 5);
    }
    bound = widen(start, prover, bound);
    boolean[] found = Objects.requireNonNull(best);
    NodeCoverage coverage = coverage(prover, bound, boundWork);
    return uncapped != null && task.rules().servingAll().isSolvedBy(found)
        ? servingAll(uncapped, found, coverage)
        : leavingOut(new Pruning(task).needed(problem, found, v -> true), coverage);
  }

  private long work() {
    Previous last = task.previous();
    double changed =
        last == null ? 1 : Indexed.count(last.changed()) / Math.max(1.0, model.nodeCount());
    double share = onlyAdds() ? ADDING_SHARE : 1;
    return (long)
        (share * DIFFICULTY * (double) task.effort().ruleWork(model.nodeCount(), changed));
  }

  /** Returns the bound on the nodes left out. */
  private long widen(Search start, @Nullable Prover prover, long floor) {
    long work = work();
    boolean fresh = task.previous() == null;
    Branching tree =
        prover == null ? null : new Branching(problem, kernel, prover, List.of(), floor);
    if (best == null) {
      improveCore(work);
    }
    if (best == null && !problem.growsNodeByNode()) {
      searched =
          new Problem(problem.scope, problem.rules.stream().filter(Rule::growsNodeByNode).toList());
      System.arraycopy(searched.linked(problem.pinned(), weight), 0, core, 0, core.length);
      improveCore(work);
    }
    improve(start, WARM, floor, fresh ? work / 20 : work / 2);
    long bound = branch(tree, floor, task.budget(work / 20));
    restart(bound, fresh ? work : work / 2);
    bound = branch(tree, floor, task.budget(work / 4));
    while (task.goesOn() && bound < leftOut && (tree == null || !tree.isDone())) {
      work = EffortTable.nextRound(work);
      restart(bound, work);
      bound = branch(tree, floor, task.branchingBudget(work));
    }
    if (best == null) {
      throw InputException.impossible(
          "the smallest connected set found that holds the pinned nodes has %d members, which is more than %s allows"
              .formatted(Indexed.count(core), task.settings().describe(Option.MAX_MEMBERS)));
    }
    return bound;
  }

  private long branch(@Nullable Branching tree, long floor, Budget budget) {
    if (tree == null) {
      return floor;
    }
    if (best != null) {
      tree.offer(best, leftOut);
    }
    tree.run(budget);
    boolean[] found = tree.best();
    if (found != null && tree.bestValue() < leftOut) {
      offer(found);
    }
    return tree.bound();
  }

  /** Only the nodes that link pinned ones can keep a set above the cap. */
  private void improveCore(long work) {
    long[] alike = new long[core.length];
    Arrays.fill(alike, PER_UNSERVED);
    Search search = new Search(searched, Kernel.whole(problem), core, task.rng());
    Aim fewest =
        new Aim(
            alike,
            1,
            0.3 * PER_UNSERVED,
            Aim.Limits.ofMembers(Scope.NO_CAP),
            null,
            set -> set.size() <= cap);
    search.improve(fewest, Search.Cutting.FRESH, new Budget(work));
    System.arraycopy(search.set.toArray(), 0, core, 0, core.length);
    offer(core.clone());
  }

  /** Linked members move slowly, so where they start matters. */
  private void restart(long bound, long work) {
    long runs = Math.max(1, Math.min(1000, work / (WORK_FOR_A_RUN * (1L + model.nodeCount()))));
    for (int run = 0; run < runs && bound < leftOut && !task.budget(1).isOver(); run++) {
      improve(greedyStart(task.budget(work / runs / 8)), HOT, bound, work / runs);
    }
  }

  private Search greedyStart(Budget budget) {
    Search widest = null;
    for (int i = 0; widest == null || (i <= MOST_STARTS && !budget.isOver()); i++) {
      Search search = new Search(searched, kernel, i % 2 == 1 ? core : seeded(i), task.rng());
      search.grow(cap, i == 0 ? NOISE / 5 : NOISE);
      budget.spend(8 * problem.size() + search.set.takeWork());
      widest =
          widest == null || search.set.rows.unserved() < widest.set.rows.unserved()
              ? search
              : widest;
    }
    return widest;
  }

  /**
   * The core with a ball of members around a random node, of which some rules cannot grow a start.
   */
  private boolean[] seeded(int attempt) {
    int[] ball = problem.graph.breadthFirstFrom(seed(attempt));
    for (int size = searched.growsNodeByNode() ? 1 : 2 * cap; size > 0; size /= 2) {
      boolean[] members = core.clone();
      Arrays.stream(ball).filter(model::allowed).limit(size).forEach(v -> members[v] = true);
      Search search = shrunk(members);
      if (search.set.size() <= cap) {
        return search.set.toArray();
      }
    }
    return core;
  }

  private int seed(int attempt) {
    int[] pinned = IntStream.range(0, core.length).filter(v -> core[v]).toArray();
    return pinned.length > 0 ? pinned[attempt / 2 % pinned.length] : task.rng().below(core.length);
  }

  private void improve(Search search, double heat, long bound, long work) {
    Selection set = search.set;
    if (set.size() > cap) {
      return;
    }
    double usual =
        Arrays.stream(search.openMembers())
            .mapToLong(v -> set.rows.loss(v) + set.rows.carried(v))
            .average()
            .orElse(1);
    Aim aim =
        new Aim(
            weight,
            PER_UNSERVED,
            heat * Math.max(1, usual) * PER_UNSERVED,
            Aim.Limits.ofMembers(cap),
            null,
            found -> found.rows.unserved() <= bound);
    search.improve(aim, Search.Cutting.ANNEALED, task.budget(work));
    offer(set.toArray());
  }

  private void offer(boolean[] members) {
    long value = problem.allows(members) ? problem.unserved(members) : Branching.INVALID;
    if (value < leftOut
        || (best != null && value == leftOut && model.costOf(members) < model.costOf(best))) {
      best = members;
      leftOut = value;
    }
  }

  /**
   * The members that still can be, linked, and cut down or filled up to the cap if that is easy.
   */
  private Search fitted(boolean[] members) {
    Search search = shrunk(members);
    search.grow(cap, 0);
    return search;
  }

  private Search shrunk(boolean[] members) {
    return task.shrinking(searched, kernel, members, weight);
  }

  private NodeCoverage coverage(@Nullable Prover prover, long leastLeftOut, long boundWork) {
    int servable = Indexed.count(problem.scope.owed());
    long[] none = new long[model.nodeCount()];
    int most = (int) (servable - leastLeftOut);
    NodeProof proof =
        prover == null || prover.bound() == 0
            ? null
            : task.proofOf(prover, none, boundWork / 4).pruned();
    if (proof == null) {
      return new NodeCoverage(most, servable, 1, none, null);
    }
    int checked = (int) (servable - proof.boundInUnits());
    if (!task.rules().isPlainCover() || task.settings().redundancy() > 1) {
      return new NodeCoverage(Math.min(most, checked), checked, 1, none, proof);
    }
    // A price above 1 proves no more than 1 does.
    long[] prices =
        Arrays.stream(proof.prices()).map(price -> Math.min(price, proof.scale())).toArray();
    return new NodeCoverage(Math.min(most, checked), checked, proof.scale(), prices, null);
  }

  /** A set that serves all within the cap, though the cheapest one does not fit. */
  private Solution servingAll(Solution uncapped, boolean[] found, NodeCoverage coverage) {
    Problem all = task.rules().servingAll();
    long[] costs = Aim.weightsOfCosts(model);
    Search search = task.completing(all, Kernel.whole(all), found, costs);
    boolean[] cheapest = found;
    if (search.set.size() <= cap) {
      Aim aim =
          Aim.lightest(
              costs, Aim.Limits.ofMembers(cap), set -> set.cost() <= uncapped.lowerBound());
      search.improve(aim, Search.Cutting.FRESH, task.budget(work() / 2));
      cheapest = search.set.cost() < model.costOf(found) ? search.set.toArray() : found;
    }
    cheapest = new Pruning(task).needed(all, cheapest, v -> true);
    long mostCost =
        Incumbent.steadyCost(model.costOf(cheapest), uncapped.lowerBound(), task.settings());
    return with(
        uncapped, steady(all, new Aim.Limits(cap, mostCost, 0), cheapest), cheapest, coverage);
  }

  /** What holds for all sets that serve everyone holds for those within the cap. */
  private Solution with(
      Solution uncapped, boolean[] members, boolean[] cheapest, NodeCoverage coverage) {
    return new Solution(
        members,
        cheapest,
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
  private Solution leavingOut(boolean[] widest, NodeCoverage coverage) {
    int servable = Indexed.count(problem.scope.owed());
    int served = servable - (int) leftOut;
    int enough = served;
    while (leftOut > 0
        && enough > 0
        && Incumbent.plusFraction(enough - 1L, task.settings().slack()) >= served) {
      enough--;
    }
    long pinned = model.costOf(problem.pinned());
    return new Solution(
        steady(problem, new Aim.Limits(cap, Long.MAX_VALUE, servable - enough), widest),
        widest,
        pinned,
        EnumSet.of(BoundSource.WITNESS),
        false,
        new NodePrices(
            new long[widest.length], 1, BigDecimal.valueOf(pinned), new double[widest.length]),
        PaperStages.of(model).report(),
        DpReport.NONE,
        null,
        coverage);
  }

  /** Whether deployed members are all pinned, so that no search could spare one a change. */
  private boolean onlyAdds() {
    Previous last = task.previous();
    return last != null
        && last.isDeployed()
        && task.settings().slack() == 0
        && IntStream.range(0, core.length).allMatch(v -> !last.published()[v] || model.pinned(v));
  }

  private boolean[] steady(Problem under, Aim.Limits limits, boolean[] found) {
    Previous last = task.previous();
    return last == null || onlyAdds()
        ? found
        : new Steadying(task, last, under, Kernel.whole(under).usable(), limits).closest(found);
  }
}
