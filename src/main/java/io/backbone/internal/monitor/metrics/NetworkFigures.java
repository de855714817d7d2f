package io.backbone.internal.monitor.metrics;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a network's latest result.
 *
 * @param source the input record that it came from
 * @param seenMillis when that record was processed
 * @param ratio null when the bound is 0 and the cost is not
 * @param certified proved within a factor of 2
 * @param checkedBound the part of the lower bound that the checker confirmed
 * @param churnShare membership changes for each member, averaged over about the last ten results
 */
public record NetworkFigures(
    Position source,
    long seenMillis,
    int nodes,
    int size,
    double cost,
    double lowerBound,
    @Nullable Double ratio,
    boolean certified,
    int churn,
    double churnShare,
    double checkedBound,
    Shortfalls shortfalls) {

  private static final double WEIGHT_OF_LATEST = 0.1;

  static NetworkFigures of(
      Result result, Position source, long seenMillis, @Nullable NetworkFigures before) {
    Certification claims = result.certification();
    int size = result.dominatingSet().size();
    double share = result.churn() / (double) Math.max(1, size);
    double shareBefore = before == null ? 0 : before.churnShare();
    return new NetworkFigures(
        source,
        seenMillis,
        result.nodeCount(),
        size,
        claims.cost(),
        claims.lowerBound(),
        claims.ratio(),
        claims.twoApproximation(),
        result.churn(),
        shareBefore + WEIGHT_OF_LATEST * (share - shareBefore),
        claims.checkedBound(),
        Shortfalls.of(result));
  }

  double ratioOrInfinity() {
    return ratio == null ? Double.POSITIVE_INFINITY : ratio;
  }
}
