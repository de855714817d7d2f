package io.backbone.internal.solver.rules.model;

import io.backbone.internal.solver.cover.Budget;
import java.util.List;

/** Finds rows of a rule that a fractional set does not meet. */
public interface RowFinder {
  /**
   * Those that it finds within the budget.
   *
   * @param shares how far each node is a member
   * @param served how far each node is served, which is 1 unless members are capped
   */
  List<Row> violated(double[] shares, double[] served, Budget budget);
}
