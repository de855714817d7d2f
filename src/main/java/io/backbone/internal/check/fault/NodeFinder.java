package io.backbone.internal.check.fault;

import io.backbone.internal.graph.NetworkGraph;
import java.util.Collection;

/** Finds nodes by ID: in one sweep when the IDs come in ID order, and by search when they don't. */
public final class NodeFinder {
  private final NetworkGraph network;
  private int next;

  public NodeFinder(NetworkGraph network) {
    this.network = network;
  }

  /** Marks the listed nodes; an unknown or repeated ID is a fault of the named list. */
  public static boolean[] mark(
      NetworkGraph network, Collection<String> ids, String list, Faults faults) {
    boolean[] marked = new boolean[network.nodeCount()];
    NodeFinder finder = new NodeFinder(network);
    for (String id : ids) {
      int node = finder.find(id);
      if (node < 0) {
        faults.add(list + " names nodes that are not in the graph", id);
      } else if (marked[node]) {
        faults.add(list + " names nodes twice", id);
      } else {
        marked[node] = true;
      }
    }
    return marked;
  }

  /** The node with this ID, or a negative number. */
  public int find(String id) {
    for (; next < network.nodeCount(); next++) {
      int order = NetworkGraph.compareIds(network.id(next), id);
      if (order == 0) {
        return next;
      }
      if (order > 0) {
        break;
      }
    }
    return network.indexOf(id);
  }
}
