package io.backbone.internal.solver.assign;

import io.backbone.internal.graph.Network;
import java.util.function.IntUnaryOperator;

/** What sending over a link takes, in thousandths of a transmission: one over its quality. */
record LinkCosts(Network network, IntUnaryOperator had) {
  /** A link that was not measured counts as middling. */
  private static final double UNKNOWN_QUALITY = 0.5;

  private static final double LOWEST_QUALITY = 1e-4;

  /** The link to a node's last server seems this much cheaper, so that jitter changes nothing. */
  private static final double FAMILIARITY = 0.618;

  long of(int arc) {
    double quality = network.quality(arc);
    return Math.round(
        1000 / (Double.isNaN(quality) ? UNKNOWN_QUALITY : Math.max(LOWEST_QUALITY, quality)));
  }

  /** As the node sees it, of a link between it and a server. */
  long felt(int node, int server, int arc) {
    return had.applyAsInt(node) == server ? Math.round(FAMILIARITY * (double) of(arc)) : of(arc);
  }
}
