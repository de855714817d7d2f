package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A depth-first search of part of a graph, with low points (Hopcroft and Tarjan). */
final class Blocks {
  private final Graph graph;
  private final int[] rank;
  private final int[] byRank;
  private final int[] low;
  private final int[] parent;
  private final int[] nextArc;
  private @Nullable IntPredicate gateways;
  private int visited;

  Blocks(Graph graph) {
    int count = graph.nodeCount();
    this.graph = graph;
    this.rank = new int[count];
    this.byRank = new int[count];
    this.low = new int[count];
    this.parent = new int[count];
    this.nextArc = new int[count];
    Arrays.fill(rank, -1);
  }

  /**
   * Looks at the marked nodes that the starts reach, and returns how many components they form.
   * Gateways, if any, count as linked to one more node.
   */
  int analyse(boolean[] inside, @Nullable IntPredicate isGateway, IntPredicate isStart) {
    gateways = isGateway;
    int components = 0;
    for (int root = 0; root < inside.length; root++) {
      if (inside[root] && rank[root] < 0 && isStart.test(root)) {
        components++;
        explore(root, inside);
      }
    }
    return components;
  }

  /** The nodes, depth first. */
  int[] order() {
    return Arrays.copyOf(byRank, visited);
  }

  /** -1 for the first node of a component. */
  int parent(int node) {
    return parent[node];
  }

  /** Whether all paths from the node to earlier ones pass through its parent. */
  boolean opensBlock(int node) {
    return parent[node] < 0 || low[node] >= rank[parent[node]];
  }

  private void explore(int root, boolean[] inside) {
    enter(root, -1);
    int v = root;
    while (v >= 0) {
      if (nextArc[v] == graph.endArc(v)) {
        if (parent[v] >= 0) {
          low[parent[v]] = Math.min(low[parent[v]], low[v]);
        }
        v = parent[v];
        continue;
      }
      int next = graph.head(nextArc[v]++);
      if (rank[next] >= 0) {
        low[v] = Math.min(low[v], rank[next]);
      } else if (inside[next]) {
        enter(next, v);
        v = next;
      }
    }
  }

  private void enter(int node, int from) {
    byRank[visited] = node;
    low[node] = gateways != null && gateways.test(node) ? -1 : visited;
    rank[node] = visited++;
    parent[node] = from;
    nextArc[node] = graph.firstArc(node);
  }
}
