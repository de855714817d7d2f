package io.backbone.internal.check.rule;

import io.backbone.internal.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * Counts the <i>terminals</i> that touch each part of a block-cut tree: those that lie in it, and
 * those outside the tree that have a neighbour in it.
 */
final class Touches {
  final BlockCutTree tree;
  private final Needs needs;
  private final boolean[] terminals;
  private final int[] touching;

  /** Those that touch nothing else of the component. */
  private final int[] confined;

  /** With sources, all components count as one. */
  Touches(Needs needs, IntPredicate inside, int[] sources, boolean[] terminals) {
    this.needs = needs;
    this.terminals = terminals;
    tree = new BlockCutTree(needs.graph, inside, sources);
    touching = new int[2 * terminals.length + 1];
    confined = new int[touching.length];
    for (int v = 0; v < terminals.length; v++) {
      int[] touched = terminals[v] ? touched(v) : new int[0];
      for (int i = 0, first = 0; i < touched.length; i++) {
        touching[touched[i]]++;
        if (i + 1 < touched.length
            && (sources.length > 0
                || tree.component(touched[i]) == tree.component(touched[i + 1]))) {
          touching[tree.meet(touched[i], touched[i + 1])]--;
        } else {
          confined[tree.meet(touched[first], touched[i])]++;
          first = i + 1;
        }
      }
    }
    tree.addUp(touching);
    tree.addUp(confined);
  }

  /** The nodes of the tree that a terminal touches, in preorder. */
  int[] touched(int terminal) {
    if (tree.contains(terminal)) {
      return new int[] {terminal};
    }
    Graph graph = needs.graph;
    long[] keys = new long[graph.degree(terminal)];
    int size = 0;
    for (int arc = graph.firstArc(terminal); arc < graph.endArc(terminal); arc++) {
      if (tree.contains(graph.head(arc))) {
        keys[size++] = (long) tree.preorder(graph.head(arc)) << Integer.SIZE | graph.head(arc);
      }
    }
    Arrays.sort(keys, 0, size);
    int[] nodes = new int[size];
    Arrays.setAll(nodes, i -> (int) keys[i]);
    return nodes;
  }

  int inComponentOf(int node) {
    return touching[tree.component(node)];
  }

  /** Those that touch the side of a failed node on which this neighbour of it lies. */
  int beyond(int failed, int next) {
    int side = tree.towards(failed, next);
    return side == tree.parent(failed) ? inComponentOf(failed) - confined[failed] : touching[side];
  }

  /** With sources: whether all paths of some other terminal pass this node. */
  boolean isBottleneck(int node) {
    return confined[node] > (terminals[node] ? 1 : 0);
  }

  /**
   * With sources: the last other node that all of a terminal's paths pass; else the root, or -1.
   */
  int lastBottleneck(int terminal) {
    int[] touched = touched(terminal);
    if (touched.length == 0) {
      return -1;
    }
    return tree.nodeAtOrAbove(
        touched[0] == terminal
            ? tree.parent(terminal)
            : tree.meet(touched[0], touched[touched.length - 1]));
  }

  /** The terminals that a node of the tree reaches without the failed one, which may be -1. */
  int[] reachedFrom(int start, int failed) {
    List<Integer> order = new ArrayList<>(List.of(start));
    Set<Integer> met = new HashSet<>(List.of(start, failed));
    for (int i = 0; i < order.size(); i++) {
      if (tree.contains(order.get(i))) {
        needs.reach(order.get(i)).filter(met::add).forEach(order::add);
      }
    }
    return order.stream().mapToInt(v -> v).filter(v -> terminals[v]).toArray();
  }

  /** One of these that the failure leaves without a way through the tree to another; or -1. */
  int stranded(int[] among, int failed) {
    Map<Set<Integer>, List<Integer>> alike = new LinkedHashMap<>();
    Arrays.stream(among)
        .filter(v -> v != failed)
        .forEach(v -> alike.computeIfAbsent(sides(v, failed), key -> new ArrayList<>()).add(v));
    Map<Integer, Integer> kinds = new HashMap<>();
    alike.keySet().forEach(sides -> sides.forEach(side -> kinds.merge(side, 1, Integer::sum)));
    int main =
        kinds.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(-1);
    List<Set<Integer>> lacking =
        new ArrayList<>(alike.keySet().stream().filter(sides -> !sides.contains(main)).toList());
    lacking.sort(Comparator.comparingInt(Set::size));
    for (Set<Integer> one : lacking) {
      for (Map.Entry<Set<Integer>, List<Integer>> others : alike.entrySet()) {
        for (int v :
            Collections.disjoint(one, others.getKey())
                ? alike.getOrDefault(one, List.of())
                : List.<Integer>of()) {
          if (others.getValue().stream().anyMatch(u -> u != v && needs.graph.arc(v, u) < 0)) {
            return v;
          }
        }
      }
    }
    return -1;
  }

  private Set<Integer> sides(int terminal, int failed) {
    Set<Integer> sides = new HashSet<>();
    for (int v : touched(terminal)) {
      if (v != failed) {
        boolean near = failed >= 0 && tree.component(v) == tree.component(failed);
        sides.add(near ? tree.towards(failed, v) : tree.component(v));
      }
    }
    return sides;
  }
}
