package io.backbone.internal.solver.rules;

import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.CoverWitness;
import io.backbone.internal.solver.EffortTable;
import io.backbone.internal.solver.NodePrices;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Service;
import io.backbone.internal.solver.rules.search.Draft;
import io.backbone.internal.solver.rules.search.Objective;
import io.backbone.internal.solver.rules.search.RuleSearch;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot to be solved under rules, and the work that it is due.
 *
 * @param mending for all the greedy steps, which end long before it on any usual network
 */
record Task(
    Model model,
    Service service,
    @Nullable Previous previous,
    Settings settings,
    Control control,
    Budget mending) {
  EffortTable effort() {
    return EffortTable.of(settings.effort());
  }

  /** The work of the search; the other stages get shares of it. */
  long work() {
    double changed = previous == null ? 1 : Indexed.count(previous.changed());
    return effort()
        .ruleWork(
            model.nodeCount(), previous == null ? 1 : changed / Math.max(1, model.nodeCount()));
  }

  /** For a bound, which has no head start from the last snapshot. */
  long freshWork() {
    return effort().ruleWork(model.nodeCount(), 1);
  }

  Budget budget(long work) {
    return new Budget(work, control.stop());
  }

  /** Whether a time limit, or the demand for a proof, asks for more work. */
  boolean goesOn() {
    return control.goal() != Control.Goal.EFFORT && !control.stop().getAsBoolean();
  }

  void begin(Stage stage) {
    control.onStage().accept(stage);
  }

  /** The model without a demand of the nodes that cannot be served. */
  Model servable() {
    return model.serving(service::canServe);
  }

  NodePrices witness() {
    begin(Stage.WITNESS);
    return CoverWitness.of(servable(), previous, effort(), control.stop());
  }

  /** The set without those of these members that nothing needs, the costliest first. */
  boolean[] needed(Problem problem, boolean[] members, IntPredicate droppable) {
    Draft draft = new Draft(problem, members);
    draft.prune(droppable, v -> (double) -model.cost(v), mending);
    draft.linkage.lookEverywhere();
    Budget budget = new Budget(freshWork() / 4 + 100 * problem.size());
    // A member may have been needed only to link one that has since left.
    for (int before = -1; draft.set.size() != before && !budget.isOver(); ) {
      before = draft.set.size();
      draft.prune(droppable, v -> (double) -model.cost(v), budget);
    }
    return draft.set.toArray();
  }

  /** A needless member stays only to spare a change, and only while the slack pays for it. */
  boolean[] steadiest(
      Problem problem,
      RuleSearch search,
      boolean[] mended,
      boolean[] best,
      Objective.Limits limits) {
    Previous last = Objects.requireNonNull(previous);
    boolean[] found = search.steadiest(last, mended, best, limits, new Budget(freshWork() / 3));
    return needed(problem, found, v -> model.cost(v) == 0 || !last.published()[v]);
  }
}
