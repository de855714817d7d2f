package io.backbone.internal.check.rule;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Counts the links from the gateways to each node. */
final class GatewayHops {
  /** Whether traffic may pass from a node that it has reached to a neighbour. */
  interface Step {
    boolean isAllowed(int from, int to);
  }

  private GatewayHops() {}

  static int[] gateways(NetworkGraph network) {
    return IntStream.range(0, network.nodeCount())
        .filter(v -> network.role(v) == NodeRole.GATEWAY)
        .toArray();
  }

  /** -1 for the nodes that are not reached. A limit of 0 is none. */
  static int[] of(NetworkGraph network, int limit, Step step) {
    Graph graph = network.graph();
    int[] hops = new int[network.nodeCount()];
    Arrays.fill(hops, -1);
    int[] gateways = gateways(network);
    int[] reached = Arrays.copyOf(gateways, hops.length);
    int end = gateways.length;
    Arrays.stream(gateways).forEach(gateway -> hops[gateway] = 0);
    for (int i = 0; i < end && (limit == 0 || hops[reached[i]] < limit); i++) {
      int from = reached[i];
      for (int arc = graph.firstArc(from); arc < graph.endArc(from); arc++) {
        int to = graph.head(arc);
        if (hops[to] < 0 && step.isAllowed(from, to)) {
          hops[to] = hops[from] + 1;
          reached[end++] = to;
        }
      }
    }
    return hops;
  }
}
