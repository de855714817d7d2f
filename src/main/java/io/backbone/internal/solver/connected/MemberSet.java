package io.backbone.internal.solver.connected;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Model;

/** A changing set of members, with its cost and how often it covers each node. */
final class MemberSet {
  final Model model;
  final Graph graph;
  private final boolean[] in;
  private final int[] coverage;
  private long cost;

  MemberSet(Model model, boolean[] start) {
    this.model = model;
    this.graph = model.graph();
    this.in = start.clone();
    this.coverage = model.coverage(start);
    this.cost = model.costOf(start);
  }

  boolean has(int node) {
    return in[node];
  }

  long cost() {
    return cost;
  }

  int countAmong(int[] nodes) {
    int count = 0;
    for (int v : nodes) {
      count += in[v] ? 1 : 0;
    }
    return count;
  }

  long costAmong(int[] nodes) {
    long total = 0;
    for (int v : nodes) {
      total += in[v] ? model.cost(v) : 0;
    }
    return total;
  }

  boolean[] toArray() {
    return in.clone();
  }

  void set(int node, boolean member) {
    if (in[node] == member) {
      return;
    }
    int change = member ? 1 : -1;
    in[node] = member;
    cost += change * model.cost(node);
    coverage[node] += change;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      coverage[graph.head(arc)] += change;
    }
  }

  /** How many more members the node needs in reach; negative when it has some to spare. */
  int lack(int node) {
    return model.demand(node) - coverage[node];
  }

  boolean reaches(int node) {
    return coverage[node] > 0;
  }

  /** Whether every node would still be covered without this member. */
  boolean isSpare(int member) {
    for (int arc = graph.firstArc(member); arc < graph.endArc(member); arc++) {
      if (lack(graph.head(arc)) >= 0) {
        return false;
      }
    }
    return lack(member) < 0;
  }
}
