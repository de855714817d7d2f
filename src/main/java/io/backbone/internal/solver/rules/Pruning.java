package io.backbone.internal.solver.rules;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.search.Search;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Drops the members of a finished set that no rule needs. */
record Pruning(Task task) {
  /** It may always take so many passes over the network. */
  private static final int PRUNING_PASSES = 200;

  /** The set without those of these members that nothing needs, the costliest first. */
  boolean[] needed(Problem problem, boolean[] members, IntPredicate droppable) {
    return needed(new Search(problem, Kernel.whole(problem), members, task.rng()), droppable);
  }

  /** The same for the set of a search, which is spent afterwards. */
  boolean[] needed(Search search, IntPredicate droppable) {
    Problem problem = search.set.problem;
    boolean[] members = search.set.toArray();
    NetworkGraph network = problem.model.network();
    IntToDoubleFunction worth = v -> problem.graph.degree(v) * Double.MIN_NORMAL - network.cost(v);
    boolean cautious = mayHoldAny(problem) || problem.rows.stream().anyMatch(Pruning::isCaution);
    Budget budget =
        new Budget(
            task.effort().ruleWork(problem.nodeCount(), 1) / 4 + PRUNING_PASSES * problem.size());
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
        budget.spend(Task.JUDGING_PASSES * problem.size());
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
