package io.backbone.internal.solver.rules.model;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.solver.cover.Indexed;

/**
 * What can be decided before any search: some best set holds all the fixed nodes, and only usable
 * ones.
 */
public record Kernel(boolean[] usable, boolean[] fixed) {
  /** A node is compared with this many of its neighbours at most, which keeps the work linear. */
  private static final int MOST_COMPARISONS = 32;

  /** Decides nothing but what the roles do. */
  public static Kernel whole(Problem problem) {
    return new Kernel(
        Indexed.marked(problem.nodeCount(), problem.model::allowed), problem.pinned());
  }

  public static Kernel of(Problem problem) {
    Kernel kernel = whole(problem);
    if (problem.rules.stream().allMatch(Rule::keepsDominance)) {
      kernel.dropOutdoneNodes(problem);
    }
    if (!problem.scope.isCapped()) {
      problem.rows.forEach(kernel::fixIfAllAreNeeded);
    }
    return kernel;
  }

  public boolean isOpen(int node) {
    return usable[node] && !fixed[node];
  }

  private void fixIfAllAreNeeded(Row row) {
    int count = 0;
    for (int v : row.nodes()) {
      count += usable[v] ? 1 : 0;
    }
    if (count == row.least() && row.reason() != Row.Reason.CAUTION) {
      for (int v : row.nodes()) {
        fixed[v] |= usable[v];
      }
    }
  }

  /** Drops each node whose whole reach lies within that of a fixed or no costlier neighbour. */
  private void dropOutdoneNodes(Problem problem) {
    Graph graph = problem.graph;
    NetworkGraph network = problem.model.network();
    for (int v = 0; v < fixed.length; v++) {
      int comparisons = 0;
      for (int arc = graph.firstArc(v); isOpen(v) && arc < graph.endArc(v); arc++) {
        int rival = graph.head(arc);
        usable[v] =
            !(usable[rival]
                && graph.degree(rival) >= graph.degree(v)
                && (fixed[rival] || network.cost(rival) <= network.cost(v))
                && comparisons++ < MOST_COMPARISONS
                && reachesAllOf(graph, rival, v));
      }
    }
  }

  private static boolean reachesAllOf(Graph graph, int rival, int node) {
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      if (graph.head(arc) != rival && graph.arc(rival, graph.head(arc)) < 0) {
        return false;
      }
    }
    return true;
  }
}
