package io.backbone.internal.check.bound;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.UserText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes in the IDs and prices of a proof that nobody vouches for, and limits the work spent on it.
 */
final class ProofReader {
  /** The proof is not well formed. The message goes on from the proof's name. */
  static final class BadProof extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadProof(String fault) {
      super(fault, null, false, false);
    }
  }

  private static final long LEAST_STEPS = 200_000_000;
  private static final long STEPS_PER_ARC = 200;
  private static final long LEAST_TERMS = 8_000_000;
  private static final long TERMS_PER_ARC = 2;

  private final NetworkGraph network;
  private Map<String, Integer> nodes = Map.of();
  private long steps;
  private long terms;

  ProofReader(NetworkGraph network) {
    this.network = network;
    long size = network.nodeCount() + 2L * network.linkCount();
    steps = LEAST_STEPS + STEPS_PER_ARC * size;
    terms = LEAST_TERMS + TERMS_PER_ARC * size;
  }

  int node(String id) {
    // Filled on first use, since a witness needs none of it.
    if (nodes.isEmpty()) {
      nodes = new HashMap<>(2 * network.nodeCount());
      for (int v = 0; v < network.nodeCount(); v++) {
        nodes.put(network.id(v), v);
      }
    }
    Integer node = nodes.get(id);
    if (node == null) {
      throw new BadProof("names a node that is not in the graph: " + UserText.quote(id));
    }
    return node;
  }

  int[] nodes(List<String> ids) {
    int[] nodes = new int[ids.size()];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = node(ids.get(i));
    }
    return nodes;
  }

  static long price(long price) {
    if (price < 0) {
      throw new BadProof("has a negative price");
    }
    return price;
  }

  void spend(long work) {
    steps -= work;
    requireWithinLimits();
  }

  /** Counts coefficients that are kept in memory. */
  void keep(int count) {
    terms -= count;
    requireWithinLimits();
  }

  private void requireWithinLimits() {
    if (steps < 0 || terms < 0) {
      throw new ArithmeticException("past the limits");
    }
  }
}
