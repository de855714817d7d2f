package io.backbone.internal.solver.rules.model;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import java.util.Arrays;

/** Meets a problem's rows one after the other, each by the node that helps most for its weight. */
final class RowGreedy {
  /** A row that lacks more members than this ranks its nodes once, not once for each. */
  private static final int FEW_LACKING = 8;

  private final Problem problem;
  private final boolean[] members;
  private final long[] weight;
  private final int[] coverage;
  private final boolean linked;

  /** By node: the nodes in its reach that lack members. */
  private int[] wouldHelp = {};

  private RowGreedy(Problem problem, boolean[] members, long[] weight) {
    this.problem = problem;
    this.members = members;
    this.weight = weight;
    coverage = problem.model.coverage(members);
    linked = problem.rooting() != Rooting.NONE;
  }

  static void complete(Problem problem, boolean[] members, long[] weight) {
    new RowGreedy(problem, members, weight).complete();
  }

  private void complete() {
    Model model = problem.model;
    wouldHelp = model.coverage(Indexed.marked(members.length, v -> coverage[v] < model.demand(v)));
    for (Row row : problem.rows) {
      long lack = row.least();
      for (int v : row.nodes()) {
        lack -= members[v] ? 1 : 0;
      }
      if (lack > FEW_LACKING) {
        int[] outsiders = Arrays.stream(row.nodes()).filter(v -> !members[v]).toArray();
        Arrays.stream(Indexed.sorted(outsiders, this::price)).limit(lack).forEach(this::add);
        continue;
      }
      for (; lack > 0; lack--) {
        int best = -1;
        for (int v : row.nodes()) {
          best = !members[v] && (best < 0 || price(v) < price(best)) ? v : best;
        }
        add(best);
      }
    }
  }

  /** A node beside the set needs no connector. */
  private double price(int node) {
    return (double) weight[node]
        / (wouldHelp[node] + 0.01)
        / (linked && coverage[node] > 0 ? 2 : 1);
  }

  private void add(int node) {
    Graph graph = problem.graph;
    members[node] = true;
    for (int arc = graph.firstArc(node); arc <= graph.endArc(node); arc++) {
      int v = arc < graph.endArc(node) ? graph.head(arc) : node;
      if (++coverage[v] == problem.model.demand(v)) {
        wouldHelp[v]--;
        for (int out = graph.firstArc(v); out < graph.endArc(v); out++) {
          wouldHelp[graph.head(out)]--;
        }
      }
    }
  }
}
