package io.backbone.internal.solver.rules;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.EffortTable;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.rules.bound.Prover;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.search.Search;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One snapshot to be solved under rules, and the steps that every aim needs. */
record Task(Rules rules, @Nullable Previous previous, Settings settings, Control control, Rng rng) {
  /** Judging a set takes about as long as so many passes over the network. */
  private static final int JUDGING_PASSES = 20;

  /** The last pruning may always take so many passes. */
  private static final int PRUNING_PASSES = 200;

  private static final int EAR_TRIES = 4;

  EffortTable effort() {
    return EffortTable.of(settings.effort());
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

  /** The set without those of these members that nothing needs, the costliest first. */
  boolean[] needed(Problem problem, boolean[] members, IntPredicate droppable) {
    return needed(new Search(problem, Kernel.whole(problem), members, rng), droppable);
  }

  /** The same for the set of a search, which is spent afterwards. */
  boolean[] needed(Search search, IntPredicate droppable) {
    Problem problem = search.set.problem;
    boolean[] members = search.set.toArray();
    NetworkGraph network = problem.model.network();
    IntToDoubleFunction worth = v -> problem.graph.degree(v) * Double.MIN_NORMAL - network.cost(v);
    boolean cautious = mayHoldAny(problem) || problem.rows.stream().anyMatch(Task::isCaution);
    Budget budget =
        new Budget(effort().ruleWork(problem.nodeCount(), 1) / 4 + PRUNING_PASSES * problem.size());
    // A member may have been needed only to link one that has since left.
    for (int before = -1; search.set.size() != before && !budget.isOver(); ) {
      before = search.set.size();
      search.prune(droppable, worth, Integer.MAX_VALUE, () -> true, budget);
    }
    boolean[] pruned = search.set.toArray();
    if (!cautious) {
      return pruned;
    }
    // The judge has the last word, both on what the trackers let go and on what they hold.
    int unserved = problem.scope.isCapped() ? problem.unserved(members) : 0;
    Predicate<boolean[]> asGood = set -> problem.allows(set) && problem.unserved(set) <= unserved;
    boolean[] kept =
        Arrays.equals(pruned, members) || asGood.test(pruned) ? pruned : members.clone();
    for (int before = -1; Indexed.count(kept) != before; ) {
      before = Indexed.count(kept);
      for (int v : Indexed.sorted(suspects(problem, kept, droppable), worth)) {
        kept[v] = false;
        kept[v] = budget.isOver() || !asGood.test(kept);
        budget.spend(JUDGING_PASSES * problem.size());
      }
    }
    return kept;
  }

  /** Under a cap, a member may also meet a row of a node that is left out for another. */
  private static boolean mayHoldAny(Problem problem) {
    return problem.rules.stream()
        .anyMatch(
            rule ->
                rule.vetoesCautiously() || (problem.scope.isCapped() && !rule.keepsDominance()));
  }

  private static boolean isCaution(Row row) {
    return row.reason() == Row.Reason.CAUTION && row.counted() != Row.Counted.SERVER;
  }

  /** The members that no necessary row holds, but a cautious row or a cautious veto may. */
  private static int[] suspects(Problem problem, boolean[] members, IntPredicate droppable) {
    boolean vetoed = mayHoldAny(problem);
    boolean[] served = problem.scope.isCapped() ? problem.served(members) : problem.scope.owed();
    boolean[] suspect = new boolean[members.length];
    boolean[] held = new boolean[members.length];
    for (Row row : problem.rows) {
      long spare = Arrays.stream(row.nodes()).filter(v -> members[v]).count() - row.least();
      for (int v : row.nodes()) {
        suspect[v] |= spare <= 0 && isCaution(row);
        held[v] |= spare == 0 && row.reason() != Row.Reason.CAUTION && served[row.owner()];
        // Where the set does not meet a cautious row, no tracker's answer can be relied on.
        vetoed |= spare < 0 && isCaution(row);
      }
    }
    boolean all = vetoed;
    return IntStream.range(0, members.length)
        .filter(
            v ->
                members[v]
                    && !held[v]
                    && (all || suspect[v])
                    && !problem.model.pinned(v)
                    && droppable.test(v))
        .toArray();
  }
}
