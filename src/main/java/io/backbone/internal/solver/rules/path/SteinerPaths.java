package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.rules.model.Reach;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Joins the members of each region by light nodes: the lightest paths between neighbouring parts,
 * lightest first (Mehlhorn).
 */
final class SteinerPaths {
  private record Step(double weight, int node, int other) implements Comparable<Step> {
    @Override
    public int compareTo(Step step) {
      return weight != step.weight
          ? Double.compare(weight, step.weight)
          : node != step.node ? node - step.node : other - step.other;
    }
  }

  private final Graph graph;
  private final boolean[] members;
  private final int[] part;
  private final int[] nearest;
  private final int[] towards;
  private final double[] distance;
  private int parts;

  private SteinerPaths(Graph graph, boolean[] members) {
    this.graph = graph;
    this.members = members;
    part = IntStream.range(0, members.length).toArray();
    nearest = part.clone();
    towards = new int[members.length];
    distance = new double[members.length];
    Arrays.fill(distance, Double.POSITIVE_INFINITY);
  }

  /** With {@code toGateways}, those count as joined, and regions without one are left alone. */
  static void join(Reach reach, boolean[] members, long[] weight, boolean toGateways) {
    SteinerPaths paths = new SteinerPaths(reach.graph(), members);
    IntPredicate relays = toGateways ? reach::canRelay : reach::allowed;
    int gateway = -1;
    for (int v = 0; v < members.length; v++) {
      if (members[v] && relays.test(v)) {
        paths.distance[v] = 0;
        paths.enrol(v);
        if (toGateways && reach.isGateway(v)) {
          paths.unite(v, gateway < 0 ? v : gateway);
          gateway = v;
        }
      }
    }
    if (paths.parts > 1) {
      paths.joinAcross(paths.borders(relays, weight));
    }
  }

  private List<Step> borders(IntPredicate relays, long[] weight) {
    PriorityQueue<Step> queue = new PriorityQueue<>();
    List<Step> borders = new ArrayList<>();
    boolean[] settled = new boolean[members.length];
    for (int first = 0; first < members.length || !queue.isEmpty(); first++) {
      int v = first < members.length ? first : queue.remove().node();
      if (settled[v] || (first < members.length && distance[v] > 0)) {
        continue;
      }
      settled[v] = true;
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        int next = graph.head(arc);
        if (settled[next] && find(nearest[next]) != find(nearest[v])) {
          borders.add(new Step(distance[v] + distance[next], v, next));
        } else if (distance[next] == Double.POSITIVE_INFINITY && relays.test(next)) {
          // Nodes are settled in order, so the first way into a node is its lightest.
          distance[next] = distance[v] + (double) weight[next];
          nearest[next] = nearest[v];
          towards[next] = v;
          queue.add(new Step(distance[next], next, 0));
        }
      }
    }
    Collections.sort(borders);
    return borders;
  }

  private void joinAcross(List<Step> borders) {
    for (Step border : borders) {
      if (find(nearest[border.node()]) != find(nearest[border.other()])) {
        for (int end : new int[] {border.node(), border.other()}) {
          for (int v = end; !members[v]; v = towards[v]) {
            members[v] = true;
            distance[v] = 0;
            enrol(v);
          }
        }
      }
    }
  }

  /** A member joins all the parts that it touches. Those enrolled are at the distance 0. */
  private void enrol(int member) {
    parts++;
    for (int arc = graph.firstArc(member); arc < graph.endArc(member); arc++) {
      if (distance[graph.head(arc)] == 0) {
        unite(member, graph.head(arc));
      }
    }
  }

  private void unite(int one, int other) {
    parts -= find(one) != find(other) ? 1 : 0;
    part[find(one)] = find(other);
  }

  private int find(int node) {
    int v = node;
    while (part[v] != v) {
      part[v] = part[part[v]];
      v = part[v];
    }
    return v;
  }
}
