package io.backbone.internal.solver.battery;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The charge that each node is counted at, and the costs that follow from it.
 *
 * <p>A cost that rises steeply as the charge falls makes the cheapest set the one that keeps the
 * weakest nodes alive. Members get a discount, so that each serves a term instead of trading places
 * at every reading.
 *
 * @param levels in thousandths, or {@link #NO_BATTERY}
 * @param discounted the members when these costs were set
 */
public record ChargeLevels(int[] levels, boolean[] discounted) {
  /** Of a node on mains, and of one that may not be chosen. */
  public static final int NO_BATTERY = -1;

  public static final int FULL = 1000;

  /** A reading must fall further than this below its level to count. */
  private static final int FALL = 25;

  /** It must rise further, so that wider jitter lowers a level once and then leaves it. */
  private static final int RISE = 50;

  private static final double COST_WHEN_FULL = 10;
  private static final double STEEPNESS = 6;

  /** Added to each level, which keeps an empty node's cost below the greatest. */
  private static final double RESERVE = 50;

  private static final double DISCOUNT = 0.2;
  private static final double COST_STEPS = 1000;

  /** Whether any node that may be chosen has a battery. If none does, the costs stay. */
  public static boolean applyTo(NetworkGraph network) {
    return IntStream.range(0, network.nodeCount())
        .anyMatch(
            v -> network.role(v) != NodeRole.EXCLUDED && network.get(Attribute.BATTERY, v) != null);
  }

  /** Each node's level after this snapshot's readings, given the one that it had. */
  public static int[] follow(NetworkGraph network, IntUnaryOperator had) {
    int[] levels = new int[network.nodeCount()];
    for (int v = 0; v < levels.length; v++) {
      int reading = reading(network, v);
      int level = had.applyAsInt(v);
      boolean stays =
          Math.min(reading, level) >= 0 && reading >= level - FALL && reading <= level + RISE;
      levels[v] = stays ? level : reading;
    }
    return levels;
  }

  /** A site counts as full, since putting a node up is never free. */
  private static int reading(NetworkGraph network, int node) {
    Double charge = network.get(Attribute.BATTERY, node);
    if (network.role(node) == NodeRole.EXCLUDED) {
      return NO_BATTERY;
    } else if (charge == null) {
      return network.role(node) == NodeRole.SITE ? FULL : NO_BATTERY;
    }
    return (int) Math.round(FULL * charge);
  }

  /** By node, what its energy is worth: 0 on mains, and from 10 when full to 858 million. */
  public long[] scarcity() {
    long[] scarcity = new long[levels.length];
    Arrays.setAll(scarcity, v -> Math.round(scarcityAt(levels[v])));
    return scarcity;
  }

  /** The network with the costs to solve for. Its own costs keep their proportions. */
  public NetworkGraph priced(NetworkGraph network) {
    double dearest =
        IntStream.range(0, levels.length)
            .filter(v -> levels[v] != NO_BATTERY)
            .mapToDouble(network::cost)
            .reduce(Double.MIN_NORMAL, Math::max);
    double[] costs = new double[levels.length];
    for (int v = 0; v < costs.length; v++) {
      if (levels[v] != NO_BATTERY) {
        double whole = Math.rint(scarcityAt(levels[v]) * (discounted[v] ? DISCOUNT : 1));
        costs[v] = Math.ceil(COST_STEPS * whole * (network.cost(v) / dearest)) / COST_STEPS;
      }
    }
    return network.withCosts(costs);
  }

  private static double scarcityAt(int level) {
    return level == NO_BATTERY
        ? 0
        : COST_WHEN_FULL * StrictMath.pow((FULL + RESERVE) / (level + RESERVE), STEEPNESS);
  }
}
