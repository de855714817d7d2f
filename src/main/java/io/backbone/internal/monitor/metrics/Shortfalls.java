package io.backbone.internal.monitor.metrics;

import io.backbone.internal.result.SolveResult;
import org.jspecify.annotations.Nullable;

/**
 * How far a set is from what its rules ask, as counts of the result's lists.
 *
 * @param parts null unless the set should be connected
 */
public record Shortfalls(
    int uncovered,
    int leftOut,
    int belowRedundancy,
    int singlePointsOfFailure,
    @Nullable Integer parts) {
  public static final Shortfalls NONE = new Shortfalls(0, 0, 0, 0, null);

  static Shortfalls of(SolveResult result) {
    return new Shortfalls(
        result.uncovered().size(),
        result.leftOut().size(),
        result.belowRedundancy().size(),
        result.singlePointsOfFailure().size(),
        result.parts());
  }

  public boolean isSplit() {
    return parts != null && parts > 1;
  }

  public boolean any() {
    return uncovered + leftOut + belowRedundancy + singlePointsOfFailure > 0 || isSplit();
  }
}
