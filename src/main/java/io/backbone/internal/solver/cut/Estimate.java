package io.backbone.internal.solver.cut;

import io.backbone.internal.solver.cover.Cover;
import java.util.List;

/**
 * Where a cover's relaxation stands, as a start for another. No claim rests on it.
 *
 * @param shares the fractional set
 * @param prices of the elements, in cost units
 * @param cutPrices of the cuts, in cost units
 */
public record Estimate(double[] shares, double[] prices, List<Cut> cuts, double[] cutPrices) {
  /** Without cuts. */
  public Estimate(double[] shares, double[] prices) {
    this(shares, prices, List.of(), new double[0]);
  }

  public static Estimate none(Cover cover) {
    return new Estimate(new double[cover.candidates], new double[cover.elements]);
  }

  /** The same in another unit of cost, of which {@code factor} make one of this one's. */
  public Estimate times(double factor) {
    return new Estimate(shares, times(prices, factor), cuts, times(cutPrices, factor));
  }

  /** Each share and each element's price changes by as much as it does between the two. */
  public Estimate movedAs(Estimate from, Estimate to) {
    return new Estimate(
        moved(shares, from.shares, to.shares),
        moved(prices, from.prices, to.prices),
        cuts,
        cutPrices);
  }

  private static double[] moved(double[] values, double[] from, double[] to) {
    double[] moved = new double[values.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = Math.max(0, values[i] + to[i] - from[i]);
    }
    return moved;
  }

  private static double[] times(double[] values, double factor) {
    double[] scaled = new double[values.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = values[i] * factor;
    }
    return scaled;
  }
}
