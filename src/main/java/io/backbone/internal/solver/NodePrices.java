package io.backbone.internal.solver;

import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.cover.Cover;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * The witness on the original graph, by node.
 *
 * @param prices in multiples of 1/scale of a cost unit
 * @param bound what the prices prove, in cost units, not rounded
 * @param shares the fractional set that came with the prices, to start from next time
 */
public record NodePrices(long[] prices, long scale, BigDecimal bound, double[] shares) {

  /** From the prices and shares of what the given nodes, which cost {@code givenCost}, leave. */
  static NodePrices of(
      int nodeCount, long givenCost, Cover cover, long[] prices, long scale, double[] shares) {
    long[] nodePrices = new long[nodeCount];
    double[] nodeShares = new double[nodeCount];
    long scaledBound = Prices.scaledBound(cover, prices, scale);
    for (int e = 0; e < cover.elements && scaledBound > 0; e++) {
      nodePrices[cover.elementNode[e]] = prices[e];
    }
    for (int c = 0; c < cover.candidates; c++) {
      nodeShares[cover.candidateNode[c]] = shares[c];
    }
    BigDecimal bound =
        BigDecimal.valueOf(Math.max(0, scaledBound), (int) Math.round(Math.log10((double) scale)))
            .add(BigDecimal.valueOf(givenCost));
    return new NodePrices(nodePrices, scale, bound, nodeShares);
  }

  /** No set costs a fraction of a unit, so the bound rounds up. */
  public long boundInUnits() {
    return bound.setScale(0, RoundingMode.CEILING).longValueExact();
  }
}
