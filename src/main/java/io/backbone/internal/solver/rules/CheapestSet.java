package io.backbone.internal.solver.rules;

import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.EffortTable;
import io.backbone.internal.solver.Incumbent;
import io.backbone.internal.solver.NodePrices;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.RuleEffort;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.Solver;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.rules.bound.Branching;
import io.backbone.internal.solver.rules.bound.Prover;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Scope;
import io.backbone.internal.solver.rules.search.Aim;
import io.backbone.internal.solver.rules.search.Search;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Hands out the work of finding the cheapest set that serves all, and a proof. */
final class CheapestSet {
  /** A set is as good as new to the search once new costs have made the last proof this stale. */
  private static final double WHOLLY_STALE = 0.25;

  /** A relaxation that proves less than this share of what the cover does starts over from that. */
  private static final double FAR_BEHIND = 0.9;

  /** Below this novelty, a change is small. */
  private static final double SMALL_CHANGE = 0.3;

  private final Task task;
  private final Problem problem;
  private final Model model;
  private final Kernel kernel;
  private final long[] weight;
  private final Solver.Start cover;
  private final Incumbent incumbent;
  private @Nullable Prover prover;
  private @Nullable Branching branching;
  private Search search;
  private long boundWork;

  /** How much of the set has to be found anew, from 0 to 1. */
  private double novelty = 1;

  CheapestSet(Task task) {
    this.task = task;
    problem = task.rules().servingAll();
    model = problem.model;
    cover =
        Solver.start(
            model, task.previous(), task.settings(), task.control(), task.rules().linksMembers());
    incumbent = cover.incumbent();
    task.begin(Stage.CONNECT);
    kernel = Kernel.of(problem);
    weight = Aim.weightsOfCosts(model);
    Previous last = task.previous();
    if (last == null || !searches()) {
      search = startFrom(incumbent.best());
    } else {
      search = startFrom(last.best());
      long added = Arrays.stream(search.openMembers()).filter(v -> !last.best()[v]).count();
      novelty = Math.min(1, 2.0 * (double) added / Math.max(1, search.openMembers().length));
    }
  }

  private boolean searches() {
    return task.settings().pipeline() == PipelineKind.FULL;
  }

  private Search startFrom(boolean[] members) {
    Search started = task.completing(problem, kernel, members, weight);
    started.prune(
        v -> true,
        v -> (double) -weight[v],
        Search.Cutting.FRESH.sight(),
        () -> true,
        task.mending());
    return started;
  }

  Solution solve() {
    task.begin(Stage.PROOF);
    if (cover.witness().boundInUnits() < cost()) {
      prove();
    }
    task.begin(Stage.SEARCH);
    if (searches()) {
      search();
    }
    Branching tree = branching;
    boolean[] best =
        tree != null && tree.bestValue() < search.set.cost()
            ? new Pruning(task).needed(problem, Objects.requireNonNull(tree.best()), v -> true)
            : new Pruning(task).needed(search, v -> true);
    task.begin(Stage.PROOF);
    incumbent.settle(
        best,
        bound(),
        task.rules().linksMembers() ? BoundSource.CONNECTIVITY : BoundSource.CAPACITY);
    if (prover != null) {
      incumbent.add(task.proofOf(prover, cover.witness().prices(), boundWork / 4));
    }
    Previous last = task.previous();
    long most = Incumbent.steadyCost(incumbent.cost(), incumbent.bound(), task.settings());
    Aim.Limits limits = new Aim.Limits(Scope.NO_CAP, most, 0);
    return new Solution(
        last == null
            ? best
            : new Steadying(task, last, problem, kernel.usable(), limits).closest(best),
        best,
        incumbent.bound(),
        incumbent.provedBy(),
        false,
        cover.witness(),
        cover.paper(),
        incumbent.dp(),
        incumbent.proof(),
        null);
  }

  private long cost() {
    return Math.min(search.set.cost(), branching == null ? Long.MAX_VALUE : branching.bestValue());
  }

  private long bound() {
    long proved = branching != null ? branching.bound() : prover != null ? prover.bound() : 0;
    return Math.max(incumbent.bound(), proved);
  }

  private void prove() {
    Previous last = task.previous();
    RuleEffort effort = task.effort();
    Prover own =
        task.control().stop().getAsBoolean()
            ? null
            : Prover.ofCost(
                problem,
                model.units().byNode(),
                last == null ? null : last.proof(),
                effort.mostStepWork(),
                task.rng());
    prover = own;
    if (own == null) {
      return;
    }
    NodePrices witness = cover.witness();
    NodeProof cuts = incumbent.proof();
    NodeProof plain =
        cuts != null
            ? cuts
            : new NodeProof(
                witness.scale(),
                witness.bound(),
                witness.prices(),
                List.of(),
                null,
                witness.shares());
    // With redundancy or without links, covering decides more of the cost than the other rules do.
    boolean mostlyCover = task.settings().redundancy() > 1 || !task.rules().linksMembers();
    if (mostlyCover && own.bound() < FAR_BEHIND * (double) plain.boundInUnits()) {
      own.offer(plain, witness.shares());
    }
    boundWork = effort.boundWork(own.stepWork(), own.staleness(), own.seeksRows());
    own.improve(cost(), task.budget(boundWork));
    if (cuts != null && own.bound() < cuts.boundInUnits()) {
      // Else the cuts would be published alone, and the next relaxation would start from nothing.
      own.offer(cuts, witness.shares());
    }
    branching = new Branching(problem, kernel, own, List.of(), incumbent.bound());
  }

  private void search() {
    Previous last = task.previous();
    novelty = Math.max(novelty, last == null ? 1 : noveltyOfCosts(last));
    long work = spend(0);
    if (novelty < 1 && cost() > 2 * bound()) {
      // A warm start must not cost the factor of 2 that a fresh solve would prove.
      offer(incumbent.best());
      novelty = 1;
      work = spend(work);
    }
    novelty = 1;
    while (task.goesOn() && !isSettled()) {
      task.control().onProgress().accept(Control.Progress.of(model, cost(), bound()));
      work = EffortTable.nextRound(work);
      improve(work);
      if (prover != null) {
        prover.improve(cost(), task.budget(Math.min(work / 4, 8 * boundWork)));
      }
      branch(task.branchingBudget(work));
    }
  }

  private boolean isSettled() {
    return cost() <= bound() || (branching != null && branching.isDone());
  }

  /** A short search, a try at a proof, and a long search if that fails. Returns the work due. */
  private long spend(long done) {
    int members = search.openMembers().length;
    long work = task.effort().searchWork(members, novelty, problem.difficulty());
    long left = work - done;
    if (novelty == 1 && !isSettled()) {
      // On regular layouts a set grown from nothing beats a completed cover by far.
      offer(kernel.fixed());
    }
    if (members <= cutting().mostMembersUncut() || novelty >= SMALL_CHANGE) {
      improve(left / 50);
      Budget proving = task.budget(left / 5);
      branch(proving);
      left -= left / 50 + proving.spent();
    }
    improve(left);
    return work;
  }

  private void offer(boolean[] members) {
    Search other = startFrom(members);
    search = other.set.cost() < search.set.cost() ? other : search;
  }

  private void improve(long work) {
    long bound = isSettled() ? Long.MAX_VALUE : bound();
    Aim aim = Aim.lightest(weight, Aim.Limits.ofMembers(Scope.NO_CAP), set -> set.cost() <= bound);
    search.improve(aim, cutting(), task.budget(work));
  }

  private void branch(Budget budget) {
    if (branching != null) {
      branching.offer(search.set.toArray(), search.set.cost());
      branching.run(budget);
    }
  }

  private Search.Cutting cutting() {
    return novelty < SMALL_CHANGE ? Search.Cutting.WARM : Search.Cutting.FRESH;
  }

  /** New costs leave the last set valid, so that its repairs do not show how far off it is. */
  private double noveltyOfCosts(Previous previous) {
    double repriced = 0;
    double held = 0;
    int count = 0;
    for (int v = 0; v < model.nodeCount(); v++) {
      held += previous.best()[v] ? (double) model.cost(v) : 0;
      repriced += previous.best()[v] && previous.repriced()[v] ? (double) model.cost(v) : 0;
      count += previous.repriced()[v] ? 1 : 0;
    }
    if (count == 0) {
      return 0;
    }
    double touched = Math.max(repriced / Math.max(1, held), (double) count / model.nodeCount());
    return Math.min(1, prover == null ? 2 * touched : prover.staleness() / WHOLLY_STALE);
  }
}
