package io.backbone.internal.check.rule;

import io.backbone.internal.graph.Graph;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The tree of some nodes and their biconnected blocks: under a node hang the blocks that reach the
 * root only through it, and under a block its other nodes. One node's failure parts two others just
 * when it lies between them in this tree.
 *
 * <p>Its vertices are the nodes, then the root, then the blocks. The root is linked to the given
 * sources, or else to the first node of each component.
 */
final class BlockCutTree {
  final int root;

  private final int[] parent;
  private final int[] jump;
  private final int[] depth;
  private final int[] first;
  private final int[] count;
  private final int[] component;

  /** The vertices, each after its parent. */
  private final int[] sequence;

  private int placed;

  BlockCutTree(Graph graph, IntPredicate inside, int[] sources) {
    root = graph.nodeCount();
    int vertices = 2 * root + 1;
    parent = new int[vertices];
    jump = new int[vertices];
    depth = new int[vertices];
    first = new int[vertices];
    count = new int[vertices];
    component = new int[vertices];
    sequence = new int[vertices];
    Arrays.fill(parent, -1);
    jump[root] = root;
    Search search = new Search(graph, inside, sources);
    for (int i = 1; i <= search.found; i++) {
      int node = search.byNumber[i];
      int from = search.cameFrom[node];
      if (search.lowest[node] >= search.number[from]) {
        hang(root + 1 + node, from);
        hang(node, root + 1 + node);
      } else {
        hang(node, parent[from]);
      }
    }
    numberInPreorder();
  }

  boolean contains(int node) {
    return parent[node] >= 0;
  }

  int parent(int vertex) {
    return parent[vertex];
  }

  /** The block just under the root that the vertex lies under. */
  int component(int vertex) {
    return component[vertex];
  }

  /** The nearest node that all paths from the root to a block or node pass; or the root. */
  int nodeAtOrAbove(int vertex) {
    return vertex > root ? parent[vertex] : vertex;
  }

  int depth(int vertex) {
    return depth[vertex];
  }

  /** Adds to the number of each vertex those of all under it. */
  void addUp(int[] numbers) {
    for (int i = placed - 1; i >= 0; i--) {
      numbers[parent[sequence[i]]] += numbers[sequence[i]];
    }
  }

  int preorder(int vertex) {
    return first[vertex];
  }

  /** The preorder number after those of the vertex and all under it. */
  private int preorderEnd(int vertex) {
    return first[vertex] + count[vertex];
  }

  private boolean isUnder(int vertex, int above) {
    return first[vertex] >= first[above] && first[vertex] < preorderEnd(above);
  }

  /** The lowest vertex that both are under. */
  int meet(int one, int other) {
    return isUnder(other, one) ? one : parent[highestWithout(one, other)];
  }

  /** The vertex next to {@code from} on the way to another. */
  int towards(int from, int to) {
    return isUnder(to, from) ? highestWithout(to, from) : parent[from];
  }

  private int highestWithout(int start, int other) {
    int vertex = start;
    while (!isUnder(other, parent[vertex])) {
      vertex = isUnder(other, jump[vertex]) ? parent[vertex] : jump[vertex];
    }
    return vertex;
  }

  /** Jumps are skew-binary (Myers), so that any climb takes logarithmic time. */
  private void hang(int vertex, int above) {
    int far = jump[above];
    parent[vertex] = above;
    depth[vertex] = depth[above] + 1;
    jump[vertex] = depth[above] - depth[far] == depth[far] - depth[jump[far]] ? jump[far] : above;
    component[vertex] = above == root ? vertex : component[above];
    sequence[placed++] = vertex;
  }

  private void numberInPreorder() {
    Arrays.fill(count, 1);
    addUp(count);
    int[] taken = new int[count.length];
    for (int i = 0; i < placed; i++) {
      int above = parent[sequence[i]];
      first[sequence[i]] = first[above] + 1 + taken[above];
      taken[above] += count[sequence[i]];
    }
  }

  /** A depth-first search with low points. The root has the number 0. */
  private static final class Search {
    final int[] number;
    final int[] byNumber;
    final int[] cameFrom;
    final int[] lowest;
    int found;

    Search(Graph graph, IntPredicate inside, int[] sources) {
      int nodes = graph.nodeCount();
      number = new int[nodes + 1];
      byNumber = new int[nodes + 1];
      cameFrom = new int[nodes];
      lowest = new int[nodes + 1];
      int[] tried = new int[nodes];
      for (int i = 0; i < (sources.length > 0 ? sources.length : nodes); i++) {
        int start = sources.length > 0 ? sources[i] : i;
        int at = number[start] == 0 && inside.test(start) ? visit(start, nodes) : nodes;
        while (at < nodes) {
          if (tried[at] == graph.degree(at)) {
            at = cameFrom[at];
          } else {
            int next = graph.head(graph.firstArc(at) + tried[at]++);
            at = number[next] == 0 && inside.test(next) ? visit(next, at) : at;
          }
        }
      }
      System.arraycopy(number, 0, lowest, 0, nodes);
      Arrays.stream(sources).forEach(source -> lowest[source] = 0);
      for (int i = found; i > 0; i--) {
        int node = byNumber[i];
        for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
          int other = number[graph.head(arc)];
          lowest[node] = other > 0 ? Math.min(lowest[node], other) : lowest[node];
        }
        lowest[cameFrom[node]] = Math.min(lowest[cameFrom[node]], lowest[node]);
      }
    }

    private int visit(int node, int from) {
      number[node] = ++found;
      byNumber[found] = node;
      cameFrom[node] = from;
      return node;
    }
  }
}
