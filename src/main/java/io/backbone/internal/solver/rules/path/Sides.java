package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.rules.model.Reach;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The sides that each failure leaves of a {@link BlockForest}, and how many <i>terminals</i> touch
 * each: lie in it or, if they are not in the forest, have a neighbour there.
 *
 * <p>The members' sides lie within those of the allowed nodes. If one has all the terminals of the
 * side that holds it, they reach each other through members. So counting settles nearly every
 * failure, and only the few others are looked at pair by pair.
 */
final class Sides {
  /** The side of a failed node on which the root lies. Any other is a block under that node. */
  private static final int ROOTWARD = -2;

  private static final int NO_FAILURE = -1;

  private final Graph graph;
  private final BlockForest forest;
  private final boolean[] terminals;

  /** The tree's vertices are the nodes, the root, and then the blocks. */
  private final int[] first;

  private final int[] size;

  /** The terminals that touch a vertex's subtree, and those that touch no more of its region. */
  private final int[] touching;

  private final int[] confined;

  /** By terminal: the lowest vertex above all that it touches, in the last region; or -1. */
  private final int[] meeting;

  Sides(Graph graph, BlockForest forest, boolean[] terminals) {
    this.graph = graph;
    this.forest = forest;
    this.terminals = terminals;
    int vertices = 2 * forest.root + 1;
    first = new int[vertices];
    size = new int[vertices];
    touching = new int[vertices];
    confined = new int[vertices];
    meeting = new int[forest.root];
    int[] preorder = numberInPreorder();
    countTerminals(preorder);
    for (int i = preorder.length - 1; i > 0; i--) {
      touching[parent(preorder[i])] += touching[preorder[i]];
      confined[parent(preorder[i])] += confined[preorder[i]];
    }
  }

  private int vertexOf(int block) {
    return forest.root + 1 + block;
  }

  private int parent(int vertex) {
    return vertex < forest.root ? vertexOf(forest.block(vertex)) : forest.top(vertex - vertexOf(0));
  }

  private int[] numberInPreorder() {
    IntList downwards = new IntList();
    for (int v : forest.order()) {
      downwards.addIf(forest.block(v) == v, vertexOf(v));
      downwards.add(v);
    }
    for (int i = downwards.size() - 1; i >= 0; i--) {
      size[parent(downwards.get(i))] += ++size[downwards.get(i)];
    }
    int[] preorder = new int[++size[forest.root]];
    int[] taken = new int[first.length];
    preorder[0] = forest.root;
    for (int i = 0; i < downwards.size(); i++) {
      int vertex = downwards.get(i);
      first[vertex] = first[parent(vertex)] + 1 + taken[parent(vertex)];
      taken[parent(vertex)] += size[vertex];
      preorder[first[vertex]] = vertex;
    }
    return preorder;
  }

  /** A terminal counts once at each node that it touches, less once where two of those meet. */
  private void countTerminals(int[] preorder) {
    Arrays.fill(meeting, -1);
    int[] last = new int[meeting.length];
    int[] path = new int[preorder.length];
    int depth = 0;
    for (int vertex : preorder) {
      while (depth > 0 && !isUnder(vertex, path[depth - 1])) {
        depth--;
      }
      path[depth++] = vertex;
      for (int v : vertex < forest.root ? touchers(vertex) : new int[0]) {
        touching[vertex]++;
        if (meeting[v] >= 0
            && (forest.isRooted() || forest.region(last[v]) == forest.region(vertex))) {
          touching[lowestAbove(last[v], path, depth)]--;
          confined[meeting[v]]--;
          meeting[v] = lowestAbove(meeting[v], path, depth);
        } else {
          meeting[v] = vertex;
        }
        confined[meeting[v]]++;
        last[v] = vertex;
      }
    }
  }

  private int[] touchers(int node) {
    IntList found = new IntList(4);
    found.addIf(terminals[node], node);
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      found.addIf(terminals[graph.head(arc)] && forest.block(graph.head(arc)) < 0, graph.head(arc));
    }
    return found.toArray();
  }

  private int lowestAbove(int vertex, int[] path, int depth) {
    int low = 0;
    for (int high = depth - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (isUnder(vertex, path[middle])) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return path[low];
  }

  private boolean isUnder(int vertex, int above) {
    return first[vertex] >= first[above] && first[vertex] < first[above] + size[above];
  }

  /** Whether any terminal touches the node's block, or one under that. */
  boolean leadsToTerminals(int node) {
    return touching[parent(node)] > 0;
  }

  /** With gateways: the other nodes that all of a terminal's paths pass; -1 if it has none. */
  int bottlenecks(int terminal) {
    int vertex = meeting[terminal] == terminal ? parent(terminal) : meeting[terminal];
    return vertex < 0 ? -1 : forest.depth(vertex > forest.root ? parent(vertex) : vertex);
  }

  /**
   * Whether the node's failure parts a terminal from the gateways or, without any, two terminals.
   */
  boolean isSinglePoint(int node) {
    int itself = terminals[node] ? 1 : 0;
    if (forest.isRooted()) {
      return confined[node] > itself;
    }
    int all = inRegion(node) - itself;
    boolean hasInner = false;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node) && all > 1; arc++) {
      int next = graph.head(arc);
      if (forest.block(next) >= 0 && onSide(node, next) == all) {
        return false;
      }
      hasInner |= forest.block(next) >= 0 && terminals[next];
    }
    return all > 1 && (hasInner || clearApart(terminalsAround(node, NO_FAILURE), node, null));
  }

  private int inRegion(int node) {
    return touching[vertexOf(forest.region(node))];
  }

  /** The terminals on the side of a failed node on which this neighbour of it lies. */
  private int onSide(int failed, int next) {
    return forest.above(next) == failed
        ? touching[parent(next)]
        : inRegion(failed) - confined[failed];
  }

  /**
   * Clears terminals until any two of the rest that can reach each other do so through members, if
   * {@code survivably} after any one failure too. Returns whether it cleared any.
   */
  static boolean separate(Reach reach, boolean[] members, boolean[] terminals, boolean survivably) {
    Graph graph = reach.graph();
    boolean[] given = terminals.clone();
    Sides possible = new Sides(graph, new BlockForest(graph, reach::allowed, null), given);
    Sides chosen = new Sides(graph, new BlockForest(graph, v -> members[v], null), given);
    int[] most = new int[members.length + 1];
    for (int v : chosen.forest.order()) {
      int region = possible.forest.region(v);
      most[region] = Math.max(most[region], chosen.inRegion(v));
    }
    boolean cleared = false;
    for (int v : possible.forest.order()) {
      if (possible.forest.region(v) == v && possible.inRegion(v) > Math.max(1, most[v])) {
        int[] among = possible.terminalsAround(v, NO_FAILURE);
        cleared |= chosen.clearApart(among, NO_FAILURE, terminals);
        // These rely on members of other regions, whose failures leave this one whole.
        for (int failed :
            survivably && chosen.touchesOthers(among, possible)
                ? chosen.forest.order()
                : new int[0]) {
          cleared |=
              possible.forest.region(failed) != v && chosen.clearApart(among, failed, terminals);
        }
      }
    }
    Arrays.fill(most, 0);
    for (int i = 0; survivably && i < chosen.forest.order().length; i++) {
      cleared |= possible.separateAfter(chosen.forest.order()[i], chosen, most, terminals);
    }
    return cleared;
  }

  private boolean touchesOthers(int[] among, Sides possible) {
    return Arrays.stream(among)
            .filter(
                v ->
                    possible.touched(v, NO_FAILURE).size() > 1 && !touched(v, NO_FAILURE).isEmpty())
            .count()
        > 1;
  }

  private boolean separateAfter(int failed, Sides chosen, int[] most, boolean[] served) {
    boolean cleared = false;
    for (int pass = 0; pass < 3; pass++) {
      for (int arc = graph.firstArc(failed); arc < graph.endArc(failed); arc++) {
        int next = graph.head(arc);
        if (forest.block(next) < 0) {
          continue;
        }
        int side = forest.above(next) == failed ? forest.block(next) : forest.root;
        if (pass == 0 && chosen.forest.block(next) >= 0) {
          most[side] = Math.max(most[side], chosen.onSide(failed, next));
        } else if (pass == 1 && onSide(failed, next) > Math.max(1, most[side])) {
          most[side] = Integer.MAX_VALUE;
          cleared |= chosen.clearApart(terminalsAround(next, failed), failed, served);
        } else if (pass == 2) {
          most[side] = 0;
        }
      }
    }
    return cleared;
  }

  /** The terminals that touch what the start reaches without the failed node. */
  private int[] terminalsAround(int start, int failed) {
    Set<Integer> met = new HashSet<>(List.of(start, failed));
    IntList reached = new IntList();
    reached.add(start);
    for (int head = 0; head < reached.size(); head++) {
      int v = reached.get(head);
      for (int arc = graph.firstArc(v); forest.block(v) >= 0 && arc < graph.endArc(v); arc++) {
        reached.addIf(met.add(graph.head(arc)), graph.head(arc));
      }
    }
    return Arrays.stream(reached.toArray()).filter(v -> terminals[v]).toArray();
  }

  /**
   * Says whether any two of these are neither linked nor touch one side, and clears in {@code
   * served} enough of them that no such two are left.
   */
  private boolean clearApart(int[] among, int failed, boolean @Nullable [] served) {
    List<Set<Integer>> sides = Arrays.stream(among).mapToObj(v -> touched(v, failed)).toList();
    Map<Integer, Integer> touchers = new TreeMap<>();
    sides.forEach(each -> each.forEach(side -> touchers.merge(side, 1, Integer::sum)));
    int main =
        touchers.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0);
    boolean found = false;
    for (int i = 0; i < among.length; i++) {
      for (int j = 0; j < among.length && !sides.get(i).contains(main); j++) {
        if (i != j
            && among[i] != failed
            && among[j] != failed
            && (served == null || served[among[j]])
            && graph.arc(among[i], among[j]) < 0
            && Collections.disjoint(sides.get(i), sides.get(j))) {
          if (served == null) {
            return true;
          }
          found |= served[among[i]];
          served[among[i]] = false;
          break;
        }
      }
    }
    return found;
  }

  private Set<Integer> touched(int terminal, int failed) {
    Set<Integer> sides = new HashSet<>();
    for (int arc = graph.firstArc(terminal); arc <= graph.endArc(terminal); arc++) {
      int v = arc < graph.endArc(terminal) ? graph.head(arc) : terminal;
      if (v != failed && forest.block(v) >= 0) {
        sides.add(sideOf(v, failed));
      }
    }
    return sides;
  }

  /** Any other region is a side of its own. */
  private int sideOf(int node, int failed) {
    if (failed == NO_FAILURE || forest.region(node) != forest.region(failed)) {
      return forest.region(node);
    }
    for (int arc = graph.firstArc(failed);
        isUnder(node, failed) && arc < graph.endArc(failed);
        arc++) {
      int next = graph.head(arc);
      if (forest.block(next) >= 0 && forest.above(next) == failed && isUnder(node, parent(next))) {
        return forest.block(next);
      }
    }
    return ROOTWARD;
  }
}
