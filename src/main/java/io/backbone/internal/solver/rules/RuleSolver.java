package io.backbone.internal.solver.rules;

import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.Solver;
import io.backbone.internal.solver.cover.Rng;
import org.jspecify.annotations.Nullable;

/** Solves a network under its rules. A plain cover takes the fast path. */
public final class RuleSolver {
  private RuleSolver() {}

  /**
   * A pure function.
   *
   * @throws InputException if the pinned nodes do not fit under the cap
   */
  public static Solution solve(
      Rules rules, @Nullable Previous previous, Settings settings, Control control) {
    Task task = new Task(rules, previous, settings, control, new Rng(settings.seed()));
    return settings.maxMembers() > 0 ? new WidestSet(task).solve() : withoutCap(task);
  }

  static Solution withoutCap(Task task) {
    Rules rules = task.rules();
    if (rules.isPlainCover()) {
      return Solver.solve(rules.model(), task.previous(), task.settings(), task.control());
    }
    Rng own = new Rng(task.settings().seed());
    return new CheapestSet(new Task(rules, task.previous(), task.settings(), task.control(), own))
        .solve();
  }
}
