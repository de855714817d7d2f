package io.backbone.internal.solver.cover;

import io.backbone.internal.graph.NetworkGraph;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Node costs as whole numbers of a decimal unit, so that the solver's arithmetic is exact.
 *
 * <p>A cost means its shortest decimal form: 0.1 is one tenth. Digits that do not fit are cut off,
 * so a lower bound in units is a lower bound on the true costs too.
 *
 * @param decimals one unit is 10 to the power of minus this
 */
public record CostUnits(long[] byNode, int decimals) {
  private static final int MOST_DECIMALS = 9;
  private static final double LARGEST_COST = 1e12;
  private static final double LARGEST_TOTAL = 1e17;

  public static CostUnits of(NetworkGraph network) {
    int decimals = decimalsFor(network);
    long[] units = new long[network.nodeCount()];
    for (int v = 0; v < units.length; v++) {
      units[v] =
          decimals == 0
              ? (long) network.cost(v)
              : BigDecimal.valueOf(network.cost(v))
                  .setScale(decimals, RoundingMode.FLOOR)
                  .unscaledValue()
                  .longValueExact();
    }
    return new CostUnits(units, decimals);
  }

  private static int decimalsFor(NetworkGraph network) {
    int needed = 0;
    double largest = 0;
    double total = 0;
    for (int v = 0; v < network.nodeCount(); v++) {
      double cost = network.cost(v);
      largest = Math.max(largest, cost);
      total += cost;
      if (cost != Math.rint(cost) && needed < MOST_DECIMALS) {
        needed = Math.max(needed, BigDecimal.valueOf(cost).stripTrailingZeros().scale());
      }
    }
    int decimals = 0;
    while (decimals < Math.min(needed, MOST_DECIMALS)
        && largest * 10 <= LARGEST_COST
        && total * 10 <= LARGEST_TOTAL) {
      decimals++;
      largest *= 10;
      total *= 10;
    }
    return decimals;
  }

  /** A number of units as a cost. */
  public BigDecimal toCost(long units) {
    return BigDecimal.valueOf(units, decimals);
  }
}
