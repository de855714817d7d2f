package io.backbone.internal.solver.paper;

import io.backbone.internal.graph.Graph;

/** The paper's Algorithm 3: keeps only the links by which a search first meets each node. */
final class SpanningForest {
  private SpanningForest() {}

  static Graph of(Graph graph, boolean[] present, int presentCount) {
    boolean[] unseen = present.clone();
    int unseenCount = presentCount;
    int[] stack = new int[presentCount];
    int[] parents = new int[presentCount];
    int[] children = new int[presentCount];
    int links = 0;
    for (int root = 0; unseenCount > 0; root++) {
      if (!unseen[root]) {
        continue;
      }
      unseen[root] = false;
      unseenCount--;
      stack[0] = root;
      // In a dense graph all nodes are met long before all links are read.
      for (int size = 1; size > 0 && unseenCount > 0; ) {
        int u = stack[--size];
        for (int arc = graph.firstArc(u); arc < graph.endArc(u); arc++) {
          int v = graph.head(arc);
          if (unseen[v]) {
            unseen[v] = false;
            unseenCount--;
            stack[size++] = v;
            parents[links] = u;
            children[links++] = v;
          }
        }
      }
    }
    return Graph.of(graph.nodeCount(), parents, children, links);
  }
}
