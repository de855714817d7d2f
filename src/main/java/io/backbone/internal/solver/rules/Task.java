package io.backbone.internal.solver.rules;

import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.RuleEffort;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.rules.bound.Prover;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.search.Search;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One snapshot to be solved under rules, and the steps that every aim needs. */
record Task(Rules rules, @Nullable Previous previous, Settings settings, Control control, Rng rng) {
  /** Judging a set takes about as long as so many passes over the network. */
  static final int JUDGING_PASSES = 20;

  private static final int EAR_TRIES = 4;

  RuleEffort effort() {
    return RuleEffort.of(settings.effort());
  }

  Budget budget(long work) {
    return new Budget(work, control.stop());
  }

  /** For greedy steps, which end long before it on any usual network, and must not be stopped. */
  Budget mending() {
    return new Budget(effort().ceiling());
  }

  /** Whether a time limit, or the demand for a proof, asks for more work. */
  boolean goesOn() {
    return control.goal() != Control.Goal.EFFORT && !control.stop().getAsBoolean();
  }

  /** Of the work of an open-ended round, what the branching gets. */
  Budget branchingBudget(long work) {
    return budget(control.goal() == Control.Goal.PROOF ? 4 * work : work / 8);
  }

  void begin(Stage stage) {
    control.onStage().accept(stage);
  }

  /** The prover's proof, thinned if it must be to fit beside a witness with these prices. */
  NodeProof proofOf(Prover prover, long[] witness, long work) {
    return control.goal().allowsAnyProof(settings.effort())
        ? prover.proof()
        : prover.proof(new ProofSize(rules.model().network(), witness), budget(work));
  }

  /** A search from these members, completed to a valid set by as few more as a quick look finds. */
  Search completing(Problem problem, Kernel kernel, boolean[] members, long[] weight) {
    boolean[] start = Indexed.marked(members.length, v -> members[v] || kernel.fixed()[v]);
    Search search = new Search(problem, kernel, problem.completed(start, weight), rng);
    IntToDoubleFunction worth = v -> problem.graph.degree(v) / (double) weight[v];
    search.prune(v -> !start[v], worth, Search.Cutting.FRESH.sight(), () -> true, mending());
    return search;
  }

  /** A search from these members, linked, and cut down to the cap as far as a quick look can. */
  Search shrinking(Problem problem, Kernel kernel, boolean[] members, long[] weight) {
    int cap = problem.scope.mostMembers();
    Budget budget = new Budget(effort().ruleWork(problem.nodeCount(), 1) / 4);
    boolean[] start = members;
    while (true) {
      Search search = new Search(problem, kernel, problem.linked(start, weight), rng);
      search.shrink(cap, v -> members[v], mending());
      boolean stuck = search.set.size() > cap && !problem.growsNodeByNode();
      start = stuck ? withoutAnEar(problem, search.set.toArray(), budget) : null;
      if (start == null) {
        return search;
      }
    }
  }

  /** Opens a cycle of members and drops what then dangles: the least of a few tries, or null. */
  private boolean @Nullable [] withoutAnEar(Problem problem, boolean[] members, Budget budget) {
    boolean[] pinned = problem.pinned();
    int[] free = IntStream.range(0, members.length).filter(v -> members[v] && !pinned[v]).toArray();
    boolean[] largest = null;
    for (int tries = 0;
        tries < (largest == null ? free.length : EAR_TRIES) && !budget.isOver();
        tries++) {
      boolean[] fewer = members.clone();
      fewer[free[rng.below(free.length)]] = false;
      problem.rules.forEach(rule -> rule.trim(fewer));
      budget.spend(JUDGING_PASSES * problem.size());
      if (Arrays.equals(problem.adopt(fewer), fewer)
          && (largest == null || Indexed.count(fewer) > Indexed.count(largest))) {
        largest = fewer;
      }
    }
    return largest;
  }
}
