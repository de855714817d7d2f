package io.backbone.internal.monitor.metrics;

import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a network's latest result.
 *
 * @param seenMillis when its input record was processed
 * @param ratio null when the bound is 0 and the cost is not
 * @param certified proved within a factor of 2
 * @param checkedBound the part of the lower bound that the checker confirmed
 * @param churnShare membership changes for each member, averaged over about the last ten results
 * @param rejected whether a newer snapshot was
 * @param heardMillis when a snapshot last came, be it solved, rejected, or unchanged and not sent
 */
public record NetworkFigures(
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
    Shortfalls shortfalls,
    boolean rejected,
    long heardMillis) {

  private static final double WEIGHT_OF_LATEST = 0.1;

  static NetworkFigures of(SolveResult result, long seenMillis, @Nullable NetworkFigures before) {
    Certification claims = result.certification();
    int size = result.dominatingSet().size();
    double share = result.churn() / (double) Math.max(1, size);
    double shareBefore = before == null ? 0 : before.churnShare();
    return new NetworkFigures(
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
        Shortfalls.of(result),
        false,
        // A set says nothing of whether the network still sends.
        before != null && result.provenance().repeat() ? before.heardMillis() : seenMillis);
  }

  public NetworkFigures rejectedAt(long millis) {
    return with(true, millis);
  }

  NetworkFigures heardAt(long millis) {
    return with(rejected, millis);
  }

  private NetworkFigures with(boolean isRejected, long millis) {
    return new NetworkFigures(
        seenMillis,
        nodes,
        size,
        cost,
        lowerBound,
        ratio,
        certified,
        churn,
        churnShare,
        checkedBound,
        shortfalls,
        isRejected,
        Math.max(heardMillis, millis));
  }

  double ratioOrInfinity() {
    return ratio == null ? Double.POSITIVE_INFINITY : ratio;
  }
}
