package io.backbone.internal.solver.assign;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.model.Reach;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** The members' ways to the gateways: the cheapest that leave every node within the hop limit. */
final class Routes {
  private record Step(long felt, int node, int from, int arc) {}

  private final Reach reach;
  private final Graph graph;
  private final LinkCosts costs;
  private final boolean[] members;
  private final int[] nextHop;
  private final int[] depth;
  private final long[] cost;

  /** Until {@link #find}, each member is its own next hop. */
  Routes(Reach reach, LinkCosts costs, boolean[] members) {
    this.reach = reach;
    this.graph = reach.graph();
    this.costs = costs;
    this.members = members;
    nextHop = IntStream.range(0, members.length).map(v -> members[v] ? v : -1).toArray();
    depth = new int[members.length];
    cost = new long[members.length];
  }

  /** -1 for a member that reaches no gateway. */
  int nextHop(int member) {
    return nextHop[member];
  }

  /** Whether the node is a member through which others reach a gateway in time. */
  boolean serves(int node) {
    return nextHop[node] >= 0 && depth[node] < reach.hopLimit();
  }

  long cost(int member) {
    return cost[member];
  }

  /** With {@code allMustServe}, a member that could have clients stays near enough to have them. */
  void find(boolean[] clients, boolean allMustServe) {
    int[] latest = latestDepths(clients, allMustServe);
    PriorityQueue<Step> queue =
        new PriorityQueue<>(
            Comparator.comparingLong(Step::felt)
                .thenComparingInt(Step::node)
                .thenComparingInt(Step::from));
    Arrays.setAll(nextHop, v -> reach.isGateway(v) ? v : -1);
    IntStream.range(0, members.length)
        .filter(reach::isGateway)
        .forEach(v -> offerFrom(v, latest, queue));
    while (!queue.isEmpty()) {
      Step step = queue.remove();
      int v = step.node();
      if (nextHop[v] < 0) {
        nextHop[v] = step.from();
        depth[v] = depth[step.from()] + 1;
        cost[v] = cost[step.from()] + costs.of(step.from(), step.arc());
        offerFrom(v, latest, queue);
      }
    }
  }

  private void offerFrom(int member, int[] latest, PriorityQueue<Step> queue) {
    for (int arc = graph.firstArc(member); arc < graph.endArc(member); arc++) {
      int next = graph.head(arc);
      if (members[next] && nextHop[next] < 0 && depth[member] < latest[next]) {
        queue.add(new Step(cost[member] + costs.felt(next, member, arc), next, member, arc));
      }
    }
  }

  /**
   * How deep each member may lie. Every node keeps in reserve a way by the member that has the most
   * hops to spare, so that none is pushed beyond the limit.
   */
  private int[] latestDepths(boolean[] clients, boolean allMustServe) {
    int limit = reach.hopLimit();
    int[] latest = new int[members.length];
    Arrays.fill(latest, limit);
    if (!reach.hasHopLimit()) {
      return latest;
    }
    int[] hops = reach.hops(members);
    Arrays.setAll(latest, v -> allMustServe && members[v] && hops[v] < limit ? limit - 1 : limit);
    int[] served =
        IntStream.range(0, hops.length)
            .filter(v -> (members[v] || clients[v]) && hops[v] > 0 && hops[v] < Reach.FAR)
            .toArray();
    for (int v : Indexed.sorted(served, u -> -hops[u])) {
      int reserve = -1;
      for (int u : reach.around(v, u -> members[u] && hops[u] < hops[v])) {
        reserve = reserve < 0 || latest[u] < latest[reserve] ? u : reserve;
      }
      latest[reserve] = Math.min(latest[reserve], latest[v] - 1);
    }
    return latest;
  }
}
