package io.backbone.internal.solver.cut;

import io.backbone.internal.solver.cover.Whole;
import java.util.List;

/**
 * Whole-number prices on a cover's elements and on cuts, in multiples of 1/scale of a cost unit.
 *
 * @param scaledBound what they prove, in the same multiples
 */
public record CutProof(long[] prices, List<Cut> cuts, long[] cutPrices, long scaledBound) {
  /** Prices alone. */
  public CutProof(long[] prices, long scaledBound) {
    this(prices, List.of(), new long[0], scaledBound);
  }

  /** What it proves, rounded up to whole cost units. */
  public long bound(long scale) {
    return Math.max(0, Whole.ceilDiv(scaledBound, scale));
  }

  /** As a start for a relaxation. */
  public Estimate estimate(double[] shares, long scale) {
    return new Estimate(shares, inUnits(prices, scale), cuts, inUnits(cutPrices, scale));
  }

  private static double[] inUnits(long[] scaled, long scale) {
    double[] units = new double[scaled.length];
    for (int i = 0; i < units.length; i++) {
      units[i] = (double) scaled[i] / (double) scale;
    }
    return units;
  }
}
