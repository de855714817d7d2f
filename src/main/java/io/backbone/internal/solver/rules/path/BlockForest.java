package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.rules.model.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The biconnected blocks of some nodes, hung from a virtual root. The root is linked to every
 * gateway or, if there are none, to one node of each region.
 *
 * <p>A block's <i>top</i> is the node through which all its paths to the root pass. A node belongs
 * to the block that leads it to the root, and is the top of any other that holds it. A block is
 * numbered as its first node.
 */
final class BlockForest {
  final int root;

  private final Graph graph;
  private final @Nullable IntPredicate gateways;
  private final int[] order;
  private final int[] block;
  private final int[] top;
  private final int[] size;
  private final int[] depth;
  private final int[] region;
  private final int[] blocksBelow;
  private final boolean[] nextToTop;

  BlockForest(Graph graph, IntPredicate inside, @Nullable IntPredicate gateways) {
    this(graph, inside, gateways, gateways == null ? v -> true : gateways);
  }

  /** Only of the regions that have a start, from the first of which each one hangs. */
  BlockForest(
      Graph graph, IntPredicate inside, @Nullable IntPredicate gateways, IntPredicate starts) {
    this.graph = graph;
    this.gateways = gateways;
    root = graph.nodeCount();
    block = new int[root];
    top = new int[root];
    size = new int[root];
    depth = new int[root + 1];
    region = new int[root];
    blocksBelow = new int[root + 1];
    nextToTop = new boolean[root];
    Arrays.fill(block, -1);
    Arrays.fill(region, -1);
    Blocks search = new Blocks(graph);
    search.analyse(Indexed.marked(root, inside), gateways, starts);
    order = search.order();
    for (int v : order) {
      int parent = search.parent(v);
      region[v] = parent < 0 ? v : region[parent];
      place(v, parent < 0 ? root : parent, search.opensBlock(v));
    }
  }

  private void place(int node, int parent, boolean opensBlock) {
    block[node] = opensBlock ? node : block[parent];
    if (opensBlock) {
      top[node] = parent;
      blocksBelow[parent]++;
      size[node] = parent == root ? 0 : 1;
    }
    size[block[node]]++;
    int above = above(node);
    depth[node] = depth[above] + 1;
    nextToTop[node] = above == root ? isSource(node) : graph.arc(node, above) >= 0;
  }

  boolean isRooted() {
    return gateways != null;
  }

  boolean isSource(int node) {
    return gateways != null && gateways.test(node);
  }

  /** The nodes, depth first. */
  int[] order() {
    return order;
  }

  /** The block that the node belongs to; -1 if it is not in the forest. */
  int block(int node) {
    return block[node];
  }

  int top(int blockNumber) {
    return top[blockNumber];
  }

  /** The top of the node's block. */
  int above(int node) {
    return top[block[node]];
  }

  /** How many tops lie between the node and the root, the root included. */
  int depth(int node) {
    return depth[node];
  }

  /** Numbered as its first node, like the block of that; -1 if the node is not in the forest. */
  int region(int node) {
    return region[node];
  }

  /** The nodes of a block, its top included. */
  int size(int blockNumber) {
    return size[blockNumber];
  }

  int blockOfLink(int one, int other) {
    return block[above(other) == one ? other : one];
  }

  boolean holds(int blockNumber, int node) {
    return block[node] == blockNumber || top[blockNumber] == node;
  }

  /** Whether the node is linked to the top of its block. */
  boolean isNextToTop(int node) {
    return nextToTop[node];
  }

  /** Whether some node of the forest is cut off when this one fails. */
  boolean isCut(int node) {
    return blocksBelow[node] > (isStart(node) ? 1 : 0);
  }

  /** The one block of a node that is no cut node; the virtual link to the root is none. */
  int home(int node) {
    for (int arc = graph.firstArc(node); isStart(node) && arc < graph.endArc(node); arc++) {
      if (block[graph.head(arc)] >= 0) {
        return block[graph.head(arc)];
      }
    }
    return block[node];
  }

  private boolean isStart(int node) {
    return !isRooted() && region[node] == node;
  }

  /** If every node needs a member in reach, a linked set holds all cut nodes. */
  List<Row> cutRows(Model model) {
    List<Row> rows = new ArrayList<>();
    if (Arrays.stream(order).allMatch(v -> model.demand(v) > 0)) {
      Arrays.stream(order)
          .filter(this::isCut)
          .forEach(v -> rows.add(Row.member(v, Row.Reason.RULE)));
    }
    return rows;
  }
}
