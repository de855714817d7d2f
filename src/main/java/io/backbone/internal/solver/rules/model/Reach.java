package io.backbone.internal.solver.rules.model;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Whom a set can reach: those with a member next to them, or whom members lead to a gateway. */
public final class Reach {
  /** The hops of a node that no gateway reaches. Sums of a few do not overflow. */
  public static final int FAR = Integer.MAX_VALUE / 4;

  private final NetworkGraph network;
  private final Graph graph;
  private final boolean rooted;
  private final int hopLimit;
  private final int[] fewestHops;

  /** A {@code maxHops} of 0 is no limit. */
  public Reach(NetworkGraph network, boolean rooted, int maxHops) {
    this.network = network;
    this.graph = network.graph();
    this.rooted = rooted;
    int count = network.nodeCount();
    hopLimit = maxHops == 0 ? count : Math.min(count, maxHops);
    fewestHops = hopsThrough(this::allowed);
  }

  public Graph graph() {
    return graph;
  }

  public boolean allowed(int node) {
    return network.role(node) != NodeRole.EXCLUDED;
  }

  /** A site needs nothing for itself. */
  public boolean isNeedy(int node) {
    return network.role(node) != NodeRole.SITE;
  }

  public boolean hasSites() {
    return !IntStream.range(0, graph.nodeCount()).allMatch(this::isNeedy);
  }

  /** Whether the node needs service, and some set gives it. */
  public boolean canServe(int node) {
    return isNeedy(node) && isReachable(node);
  }

  public boolean isReachable(int node) {
    return fewestHops[node] < FAR;
  }

  /** The links to a gateway through members, or to a member; {@link #FAR} beyond the limit. */
  public int[] hops(boolean[] members) {
    return hopsThrough(v -> members[v]);
  }

  public boolean isRooted() {
    return rooted;
  }

  public boolean isGateway(int node) {
    return rooted && network.role(node) == NodeRole.GATEWAY;
  }

  public boolean hasHopLimit() {
    return hopLimit < graph.nodeCount();
  }

  /** Without a limit, more than any path has. */
  public int hopLimit() {
    return hopLimit;
  }

  public int fewestHops(int node) {
    return fewestHops[node];
  }

  /** Whether the node, as a member, could serve another. */
  public boolean canRelay(int node) {
    return allowed(node) && fewestHops[node] < hopLimit;
  }

  /** Whether a member that serves others could hang from this node. */
  public boolean canBeParent(int node) {
    return allowed(node) && fewestHops[node] + 1 < hopLimit;
  }

  /** The wanted neighbours of a node. */
  public int[] around(int node, IntPredicate wanted) {
    return among(node, wanted, false);
  }

  /** The same, and the node itself if it is wanted. */
  public int[] inReach(int node, IntPredicate wanted) {
    return among(node, wanted, wanted.test(node));
  }

  private int[] among(int node, IntPredicate wanted, boolean itself) {
    int[] found = new int[graph.degree(node) + (itself ? 1 : 0)];
    int size = 0;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      if (wanted.test(graph.head(arc))) {
        found[size++] = graph.head(arc);
      }
    }
    if (itself) {
      found[size++] = node;
    }
    return size == found.length ? found : Arrays.copyOf(found, size);
  }

  private int[] hopsThrough(IntPredicate relays) {
    int[] hops = new int[graph.nodeCount()];
    int[] queue = new int[hops.length];
    int size = 0;
    Arrays.fill(hops, FAR);
    for (int v = 0; v < hops.length; v++) {
      if (rooted ? isGateway(v) : relays.test(v)) {
        hops[v] = 0;
        queue[size++] = v;
      }
    }
    for (int head = 0; head < size && hops[queue[head]] < hopLimit; head++) {
      int v = queue[head];
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        int next = graph.head(arc);
        if (hops[next] == FAR) {
          hops[next] = hops[v] + 1;
          if (relays.test(next)) {
            queue[size++] = next;
          }
        }
      }
    }
    return hops;
  }
}
