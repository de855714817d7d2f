package io.backbone.internal.check.bound;

import java.math.BigDecimal;

/** A sum without rounding, kept in longs for as long as they suffice. */
public final class ExactSum {
  private static final double BILLION = 1e9;

  /**
   * Below this a number of billionths has 15 digits at most, so a double tells it from the next.
   */
  private static final double SHORT_COST = 1e6;

  private long whole;
  private long billionths;
  private BigDecimal rest = BigDecimal.ZERO;

  void addProduct(long a, long b) {
    try {
      whole = Math.addExact(whole, Math.multiplyExact(a, b));
    } catch (ArithmeticException overflow) {
      rest = rest.add(BigDecimal.valueOf(a).multiply(BigDecimal.valueOf(b)));
    }
  }

  /** Adds a node's cost, which means its shortest decimal form: 0.1 is one tenth. */
  public void addCost(double cost) {
    long rounded = Math.round(cost * BILLION);
    if (cost == Math.rint(cost)) {
      addProduct((long) cost, 1);
    } else if (cost < SHORT_COST && rounded / BILLION == cost) {
      billionths += rounded;
      addProduct(billionths / (long) BILLION, 1);
      billionths %= (long) BILLION;
    } else {
      rest = rest.add(BigDecimal.valueOf(cost));
    }
  }

  public BigDecimal value() {
    BigDecimal sum = rest.add(BigDecimal.valueOf(whole));
    return billionths == 0 ? sum : sum.add(BigDecimal.valueOf(billionths, 9));
  }
}
