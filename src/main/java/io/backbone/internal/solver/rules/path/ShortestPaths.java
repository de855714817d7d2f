package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Scope;
import java.util.stream.IntStream;

/** Gives each node that has no path within the hop limit a shortest one, the furthest first. */
final class ShortestPaths {
  private final Reach reach;
  private final Graph graph;
  private final boolean[] members;
  private final long[] weight;
  private final int[] hops;

  private ShortestPaths(Reach reach, boolean[] members, long[] weight) {
    this.reach = reach;
    this.graph = reach.graph();
    this.members = members;
    this.weight = weight;
    hops = reach.hops(members);
  }

  static void add(Scope scope, boolean[] members, long[] weight) {
    ShortestPaths paths = new ShortestPaths(scope.reach(), members, weight);
    int[] lacking =
        IntStream.range(0, members.length)
            .filter(v -> scope.owesService(v) && paths.hops[v] == Reach.FAR)
            .toArray();
    for (int node : Indexed.sorted(lacking, v -> -scope.reach().fewestHops(v))) {
      paths.lead(node, scope.reach().hopLimit());
    }
  }

  /** Adds members until the node is within so many links of a gateway. */
  private void lead(int node, int limit) {
    IntList path = new IntList();
    for (int v = node; hops[v] > limit - path.size(); ) {
      v = bestParent(v);
      path.add(v);
    }
    while (!path.isEmpty()) {
      int v = path.removeLast();
      members[v] = true;
      spreadFrom(v);
    }
  }

  private int bestParent(int node) {
    int best = -1;
    double bestPrice = Double.POSITIVE_INFINITY;
    for (int v :
        reach.around(node, u -> reach.allowed(u) && reach.fewestHops(u) < reach.fewestHops(node))) {
      int gain = reach.around(v, u -> hops[u] == Reach.FAR).length;
      double price = members[v] ? -1 : (double) weight[v] / (1 + gain);
      best = price < bestPrice ? v : best;
      bestPrice = Math.min(price, bestPrice);
    }
    return best;
  }

  private void spreadFrom(int member) {
    IntList queue = new IntList();
    queue.add(member);
    for (int head = 0; head < queue.size(); head++) {
      int v = queue.get(head);
      for (int arc = graph.firstArc(v);
          hops[v] < reach.hopLimit() && arc < graph.endArc(v);
          arc++) {
        int next = graph.head(arc);
        if (hops[next] > hops[v] + 1) {
          hops[next] = hops[v] + 1;
          queue.addIf(members[next], next);
        }
      }
    }
  }
}
