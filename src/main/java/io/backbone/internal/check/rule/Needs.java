package io.backbone.internal.check.rule;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.Settings;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What the settings ask for each node, whatever is chosen. */
public final class Needs {
  /**
   * Whom the sets that a bound is about serve.
   *
   * @param demands the members that each of those needs in reach
   * @param certain the nodes for which every rule holds, unless under a cap they are left out
   */
  public record Promise(int[] demands, boolean[] certain, boolean capped) {}

  public final NetworkGraph network;
  public final Graph graph;
  public final Settings settings;

  /** The links from the nearest gateway, or -1 beyond the limit. All are 0 without gateways. */
  final int[] fewestHops;

  /**
   * The redundancy, or as many members as a node can have; 0 if it needs or can have no service.
   */
  final int[] demands;

  Needs(NetworkGraph network, Settings settings) {
    this.network = network;
    this.graph = network.graph();
    this.settings = settings;
    fewestHops = hopsThrough(this::allowed);
    demands = new int[network.nodeCount()];
    for (int v = 0; v < demands.length; v++) {
      int inReach = couldCount(v) ? 1 : 0;
      for (int arc = graph.firstArc(v);
          arc < graph.endArc(v) && inReach < settings.redundancy();
          arc++) {
        inReach += couldCount(graph.head(arc)) ? 1 : 0;
      }
      demands[v] = isNeedy(v) && isReachable(v) ? inReach : 0;
    }
  }

  private boolean couldCount(int node) {
    return allowed(node) && isReachable(node);
  }

  public int nodeCount() {
    return network.nodeCount();
  }

  public boolean allowed(int node) {
    return network.role(node) != NodeRole.EXCLUDED;
  }

  public boolean isNeedy(int node) {
    return network.role(node) != NodeRole.SITE;
  }

  public boolean isGateway(int node) {
    return settings.rooted() && network.role(node) == NodeRole.GATEWAY;
  }

  /** Always, without gateways. */
  public boolean isReachable(int node) {
    return fewestHops[node] >= 0;
  }

  public boolean canServe(int node) {
    return demands[node] > 0;
  }

  /** Whether the node, and a member so many links further out, could serve others. */
  public boolean relaysAt(int node, int further) {
    return couldCount(node)
        && (settings.maxHops() == 0 || fewestHops[node] + further < settings.maxHops());
  }

  /** Whether the members of each region must reach each other. */
  public boolean joinsMembers() {
    return settings.connected() || (settings.survivable() && !settings.rooted());
  }

  /** At most its neighbours. */
  public int capacity(int node) {
    int stated = settings.capacityOf(network, node);
    return stated < 0 ? graph.degree(node) : Math.min(stated, graph.degree(node));
  }

  int[] hopsThrough(IntPredicate relays) {
    return settings.rooted()
        ? GatewayHops.of(network, settings.maxHops(), (from, to) -> relays.test(from))
        : new int[network.nodeCount()];
  }

  boolean[] marked(IntPredicate wanted) {
    boolean[] marked = new boolean[nodeCount()];
    for (int v = 0; v < marked.length; v++) {
      marked[v] = wanted.test(v);
    }
    return marked;
  }

  /** The node and its neighbours. */
  IntStream reach(int node) {
    return IntStream.rangeClosed(graph.firstArc(node), graph.endArc(node))
        .map(arc -> arc < graph.endArc(node) ? graph.head(arc) : node);
  }
}
