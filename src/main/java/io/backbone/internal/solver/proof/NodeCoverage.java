package io.backbone.internal.solver.proof;

import org.jspecify.annotations.Nullable;

/**
 * A bound on the nodes that any set within a budget of members serves.
 *
 * @param upperBound the best that was proved by any means
 * @param checkedBound what the prices or the proof show
 * @param prices by node, in multiples of 1/scale
 * @param proof of how many nodes are left out, where prices alone cannot say it
 */
public record NodeCoverage(
    int upperBound, int checkedBound, long scale, long[] prices, @Nullable NodeProof proof) {
  public NodeCoverage withoutProof() {
    return proof == null ? this : new NodeCoverage(upperBound, prices.length, scale, prices, null);
  }
}
