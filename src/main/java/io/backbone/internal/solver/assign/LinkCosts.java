package io.backbone.internal.solver.assign;

import io.backbone.internal.graph.NetworkGraph;
import java.util.function.IntUnaryOperator;

/**
 * What sending over a link takes, in thousandths of a transmission: one over its quality, times the
 * weight of the server that receives.
 */
record LinkCosts(NetworkGraph network, IntUnaryOperator had, long[] weights) {
  /** A link that was not measured counts as middling. */
  private static final double UNKNOWN_QUALITY = 0.5;

  private static final double LOWEST_QUALITY = 1e-4;

  /** The link to a node's last server seems this much cheaper, so that jitter changes nothing. */
  private static final double FAMILIARITY = 0.618;

  /** The costs of a long route must still fit a long. */
  private static final long HIGHEST_COST = 10_000_000_000_000L;

  long of(int server, int arc) {
    double quality = network.quality(arc);
    long transmissions =
        Math.round(
            1000 / (Double.isNaN(quality) ? UNKNOWN_QUALITY : Math.max(LOWEST_QUALITY, quality)));
    return Math.min(HIGHEST_COST, transmissions * weights[server]);
  }

  /** As the node sees it, of a link between it and a server. */
  long felt(int node, int server, int arc) {
    long cost = of(server, arc);
    return had.applyAsInt(node) == server ? Math.round(FAMILIARITY * (double) cost) : cost;
  }
}
