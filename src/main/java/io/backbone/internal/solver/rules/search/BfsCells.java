package io.backbone.internal.solver.rules.search;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.rules.model.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts disjoint, roughly round cells out of a network by breadth-first search. */
final class BfsCells {
  private BfsCells() {}

  /**
   * Grows a cell from each open seed that no earlier cell took, until it holds {@code size}
   * members. Only open nodes go into cells, but the search also passes through the others.
   */
  static List<int[]> around(int[] seeds, Selection members, boolean[] open, int size) {
    Graph graph = members.graph;
    boolean[] taken = new boolean[open.length];
    int[] queue = new int[open.length];
    int[] cell = new int[open.length];
    List<int[]> cells = new ArrayList<>();
    for (int seed : seeds) {
      if (taken[seed] || !open[seed]) {
        continue;
      }
      taken[seed] = true;
      queue[0] = seed;
      cell[0] = seed;
      int queued = 1;
      int nodes = 1;
      int held = members.has(seed) ? 1 : 0;
      for (int head = 0; head < queued && held < size; head++) {
        int v = queue[head];
        for (int arc = graph.firstArc(v); arc < graph.endArc(v) && held < size; arc++) {
          int next = graph.head(arc);
          if (!taken[next]) {
            taken[next] = true;
            queue[queued++] = next;
            if (open[next]) {
              cell[nodes++] = next;
              held += members.has(next) ? 1 : 0;
            }
          }
        }
      }
      if (held > 0) {
        cells.add(Arrays.copyOf(cell, nodes));
      }
    }
    return cells;
  }
}
