package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.IntList;
import java.util.Arrays;

/** Finds areas that a fractional tree enters less than once, since it runs in circles there. */
final class EntrySearch {
  private static final double CLEARLY_BELOW_ONE = 0.9;
  private static final double FAINT = 0.003;

  /**
   * An area grows by the reach of so many nodes at most, and while it is entered less than this.
   */
  private static final int MOST_GROWTH = 2;

  private static final double HOPELESS = 1.5;

  /** Long circles show as parts of the nodes whose shares are above one of these. */
  private static final double[] THRESHOLDS = {0.8, 0.45, 0.2};

  private final Program program;
  private final Tree tree;
  private final Graph graph;
  private final Budget budget;

  /** The fractional tree: what each node hangs by, and the links in use from each node. */
  private final double[] hung;

  private final int[] firstUse;
  private final int[] usedTo;
  private final double[] use;

  private final IntList nodes = new IntList();
  private final IntList area = new IntList();
  private final boolean[] inArea;
  private double entering;

  EntrySearch(Program program, Budget budget) {
    this.program = program;
    this.tree = program.tree;
    this.graph = tree.graph;
    this.budget = budget;
    this.hung = program.roots.value.clone();
    this.inArea = new boolean[tree.nodes];
    this.firstUse = new int[tree.nodes + 1];
    this.usedTo = new int[2 * tree.links];
    this.use = new double[2 * tree.links];
    double[] parents = program.parents.value;
    int size = 0;
    for (int v = 0; v < tree.nodes; v++) {
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        int end = tree.endOf(arc);
        if (end >= 0 && parents[end] + parents[end ^ 1] > FAINT) {
          hung[v] += parents[end];
          usedTo[size] = graph.head(arc);
          use[size++] = parents[end] + parents[end ^ 1];
        }
      }
      firstUse[v + 1] = size;
    }
    budget.spend(tree.nodes + 2L * graph.linkCount());
  }

  /** Tries the reach of each part that the nearly chosen nodes form. */
  void tryParts() {
    double[] share = program.shares.value;
    boolean[] seen = new boolean[tree.nodes];
    for (double threshold : THRESHOLDS) {
      Arrays.fill(seen, false);
      for (int first = 0; first < seen.length && !budget.isOver(); first++) {
        if (seen[first] || share[first] < threshold || program.problem.model.demand(first) == 0) {
          continue;
        }
        seen[first] = true;
        take(first);
        for (int head = 0; head < nodes.size(); head++) {
          int v = nodes.get(head);
          for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
            int next = graph.head(arc);
            if (!seen[next] && share[next] >= threshold) {
              seen[next] = true;
              take(next);
            }
          }
        }
        finish(
            nodes.size() > 1 && entering < CLEARLY_BELOW_ONE * program.served(first)
                ? nodes.size()
                : 0);
      }
    }
  }

  /** Grows the area of each priced entry greedily, from a given one round. */
  void tryGrowing(int first) {
    int count = program.entryPrices.value.length;
    for (int i = 0; i < count && !budget.isOver(); i++) {
      int seed = (first + i) % count;
      if (program.entryPrices.value[seed] > 0) {
        grow(program.entries.get(seed).nodes);
      }
    }
  }

  private void grow(int[] seed) {
    for (int v : seed) {
      take(v);
    }
    double least = CLEARLY_BELOW_ONE * program.served(seed[0]);
    int bestSize = 0;
    for (int round = 0; round < MOST_GROWTH && entering < HOPELESS; round++) {
      int next = bestToTake();
      if (next < 0) {
        break;
      }
      take(next);
      if (entering < least) {
        least = entering;
        bestSize = nodes.size();
      }
    }
    finish(bestSize);
  }

  /** The node of the area whose reach brings in some of the tree, and the least that enters. */
  private int bestToTake() {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    int size = area.size();
    double before = entering;
    for (int i = 0; i < size && !budget.isOver(); i++) {
      if (cover(area.get(i)) > FAINT && entering < least) {
        least = entering;
        best = area.get(i);
      }
      shrinkTo(size);
      entering = before;
    }
    return best;
  }

  private void take(int node) {
    nodes.add(node);
    cover(node);
  }

  /** Adds a node's reach to the area, and returns how much of the tree hangs in the new part. */
  private double cover(int node) {
    double added = 0;
    for (int arc = graph.firstArc(node); arc <= graph.endArc(node); arc++) {
      int v = arc < graph.endArc(node) ? graph.head(arc) : node;
      if (!inArea[v]) {
        inArea[v] = true;
        area.add(v);
        added += hung[v];
        for (int i = firstUse[v]; i < firstUse[v + 1]; i++) {
          entering -= inArea[usedTo[i]] ? use[i] : 0;
        }
        budget.spend(firstUse[v + 1] - firstUse[v]);
      }
    }
    budget.spend(graph.degree(node));
    entering += added;
    return added;
  }

  private void shrinkTo(int size) {
    while (area.size() > size) {
      inArea[area.removeLast()] = false;
    }
  }

  /** Makes an entry of the first nodes taken, if any, and empties the area. */
  private void finish(int size) {
    if (size > 0) {
      budget.spend(program.addEntry(Arrays.copyOf(nodes.toArray(), size)));
    }
    shrinkTo(0);
    nodes.clear();
    entering = 0;
  }
}
