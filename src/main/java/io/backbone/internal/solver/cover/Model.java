package io.backbone.internal.solver.cover;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import java.util.Arrays;

/** A network as a covering problem, indexed by node: who may be chosen, and who needs what. */
public final class Model {
  /** A cover this large outgrows a core's cache, so neighbours get numbers that lie close. */
  private static final int SMALLEST_RENUMBERED = 20_000;

  private final NetworkGraph network;
  private final Graph graph;
  private final CostUnits units;
  private final int[] demand;

  public Model(NetworkGraph network, int redundancy) {
    this.network = network;
    this.graph = network.graph();
    this.units = CostUnits.of(network);
    this.demand = new int[graph.nodeCount()];
    for (int v = 0; v < demand.length; v++) {
      int inReach = allowed(v) ? 1 : 0;
      for (int arc = graph.firstArc(v); arc < graph.endArc(v) && inReach < redundancy; arc++) {
        inReach += allowed(graph.head(arc)) ? 1 : 0;
      }
      demand[v] = network.role(v) == NodeRole.SITE ? 0 : inReach;
    }
  }

  private Model(Model whole, int[] demand) {
    this.network = whole.network;
    this.graph = whole.graph;
    this.units = whole.units;
    this.demand = demand;
  }

  /** The same model with other demands, none above what a node has in reach. */
  public Model demanding(int[] demands) {
    return new Model(this, demands);
  }

  public NetworkGraph network() {
    return network;
  }

  public Graph graph() {
    return graph;
  }

  public int nodeCount() {
    return demand.length;
  }

  public CostUnits units() {
    return units;
  }

  /** The node's cost in units; it may be 0. */
  public long cost(int node) {
    return units.byNode()[node];
  }

  /** The members that the node needs in reach: the redundancy, or all that it can have. */
  public int demand(int node) {
    return demand[node];
  }

  public boolean allowed(int node) {
    return network.role(node) != NodeRole.EXCLUDED;
  }

  public boolean pinned(int node) {
    return network.role(node).isAlwaysMember();
  }

  public long costOf(boolean[] members) {
    long total = 0;
    for (int v = 0; v < members.length; v++) {
      total += members[v] ? cost(v) : 0;
    }
    return total;
  }

  /** The pinned nodes and the allowed ones that cost nothing: some optimal set holds them all. */
  public boolean[] given() {
    boolean[] given = new boolean[nodeCount()];
    for (int v = 0; v < given.length; v++) {
      given[v] = pinned(v) || (allowed(v) && cost(v) == 0);
    }
    return given;
  }

  /** How many members each node has in reach, itself included. */
  public int[] coverage(boolean[] members) {
    int[] count = new int[nodeCount()];
    for (int v = 0; v < count.length; v++) {
      if (members[v]) {
        count[v]++;
        for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
          count[graph.head(arc)]++;
        }
      }
    }
    return count;
  }

  /** If no node needs this member, takes it out of the coverage and says so. */
  public boolean release(int member, int[] have) {
    boolean spare = have[member] > demand[member];
    for (int arc = graph.firstArc(member); arc < graph.endArc(member) && spare; arc++) {
      spare = have[graph.head(arc)] > demand[graph.head(arc)];
    }
    if (spare) {
      have[member]--;
      for (int arc = graph.firstArc(member); arc < graph.endArc(member); arc++) {
        have[graph.head(arc)]--;
      }
    }
    return spare;
  }

  /** What is left to cover once the marked nodes, which include {@link #given}, are members. */
  public Cover remainder(boolean[] members) {
    int count = nodeCount();
    int[] order = count < SMALLEST_RENUMBERED ? null : graph.breadthFirstFrom(0);
    int[] have = coverage(members);
    int[] candidateOf = new int[count];
    int[] candidateNode = new int[count];
    int[] elementNode = new int[count];
    int candidates = 0;
    int elements = 0;
    int pairs = 0;
    for (int place = 0; place < count; place++) {
      int v = order == null ? place : order[place];
      candidateOf[v] = allowed(v) && !members[v] ? candidates : -1;
      if (candidateOf[v] >= 0) {
        candidateNode[candidates++] = v;
      }
      if (have[v] < demand[v]) {
        elementNode[elements++] = v;
        pairs += graph.degree(v) + 1;
      }
    }
    int[] left = new int[elements];
    int[] start = new int[elements + 1];
    int[] coverers = new int[pairs];
    int size = 0;
    for (int e = 0; e < elements; e++) {
      int v = elementNode[e];
      left[e] = demand[v] - have[v];
      // In the nodes' order, which spares most covers a sort.
      int waiting = v;
      for (int arc = graph.firstArc(v), end = graph.endArc(v); arc != end; arc++) {
        size = append(coverers, size, candidateOf[Math.min(waiting, graph.head(arc))]);
        waiting = Math.max(waiting, graph.head(arc));
      }
      size = append(coverers, size, candidateOf[waiting]);
      start[e + 1] = size;
    }
    long[] cost = new long[candidates];
    Arrays.setAll(cost, c -> cost(candidateNode[c]));
    return new Cover(
        cost,
        left,
        start,
        coverers,
        Arrays.copyOf(candidateNode, candidates),
        Arrays.copyOf(elementNode, elements),
        order == null && candidates == count && elements == count);
  }

  /** Returns the new size, which a negative candidate leaves as it was. */
  private static int append(int[] coverers, int size, int candidate) {
    coverers[size] = candidate;
    return size + (~candidate >>> 31);
  }
}
