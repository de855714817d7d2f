package io.backbone.internal.export;

import io.backbone.internal.graph.NetworkGraph;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Tells longitudes and latitudes from a floor plan's coordinates, since a snapshot does not say.
 */
final class Geography {
  /** Web maps end here. */
  private static final double HIGHEST_LATITUDE = 85;

  /** How many times its own radius a network on Earth lies from 0, 0. A plan starts near there. */
  private static final double LEAST_REMOTENESS = 8;

  private static final double TROPICS = 23;

  private Geography() {}

  static boolean isOnEarth(NetworkGraph network) {
    int[] placed =
        IntStream.range(0, network.nodeCount()).filter(v -> isPlaced(network, v)).toArray();
    long given =
        IntStream.range(0, network.nodeCount()).filter(v -> hasPosition(network, v)).count();
    if (placed.length == 0 || placed.length < 0.9 * given) {
      return false;
    }
    double x = quantile(placed, network::x, 0.5);
    double y = quantile(placed, network::y, 0.5);
    double radius = quantile(placed, v -> Math.hypot(network.x(v) - x, network.y(v) - y), 0.75);
    double height = quantile(placed, v -> Math.abs(network.y(v) - y), 0.75);
    // A network that spans a continent is wide, but keeps to a band of latitudes.
    return Math.hypot(x, y) > LEAST_REMOTENESS * radius
        || (height > 1 && Math.abs(y) > Math.max(TROPICS, LEAST_REMOTENESS / 2 * height));
  }

  /** Whether a node of a network on Earth can be put on a map. */
  static boolean isPlaced(NetworkGraph network, int node) {
    return hasPosition(network, node)
        && Math.abs(network.x(node)) <= 180
        && Math.abs(network.y(node)) <= HIGHEST_LATITUDE;
  }

  /** Devices without a fix report 0, 0. */
  private static boolean hasPosition(NetworkGraph network, int node) {
    return Math.hypot(network.x(node), network.y(node)) > 0;
  }

  private static double quantile(int[] nodes, IntToDoubleFunction value, double share) {
    return IntStream.of(nodes).mapToDouble(value).sorted().toArray()[(int) (share * nodes.length)];
  }
}
