package io.backbone.internal.engine;

import io.backbone.internal.graph.Graph;
import java.util.Arrays;

/**
 * The links that counted in a network's last result, each at its earlier end only. That is how they
 * are stored, and all that a comparison needs.
 */
final class LastLinks {
  private final int[] start;
  private final int[] later;

  private LastLinks(int[] start, int[] later) {
    this.start = start;
    this.later = later;
  }

  static LastLinks of(Graph graph) {
    int[] start = new int[graph.nodeCount() + 1];
    // The spare place takes the earlier neighbours of the last nodes, which saves a branch.
    int[] later = new int[graph.linkCount() + 1];
    int size = 0;
    for (int v = 0; v < graph.nodeCount(); v++) {
      for (int arc = graph.firstArc(v); arc != graph.endArc(v); arc++) {
        later[size] = graph.head(arc);
        size += (v - graph.head(arc)) >>> 31;
      }
      start[v + 1] = size;
    }
    return new LastLinks(start, later);
  }

  static LastLinks read(Varints.Reader in, int nodes) {
    int[] start = new int[nodes + 1];
    int[] later = new int[in.left()];
    int size = 0;
    for (int v = 0; v < nodes; v++) {
      int neighbour = v;
      for (int gap = in.below(nodes - v); gap > 0; gap = in.below(nodes - neighbour)) {
        neighbour += gap;
        later[size++] = neighbour;
      }
      start[v + 1] = size;
    }
    return new LastLinks(start, later);
  }

  /** For each node, the gaps up to its later neighbours, then 0. */
  void write(Varints.Writer out) {
    for (int v = 0; v + 1 < start.length; v++) {
      int before = v;
      for (int i = start[v]; i != start[v + 1]; i++) {
        out.number(later[i] - before);
        before = later[i];
      }
      out.number(0);
    }
  }

  int count() {
    return start[start.length - 1];
  }

  boolean has(int one, int other) {
    int earlier = Math.min(one, other);
    return Arrays.binarySearch(later, start[earlier], start[earlier + 1], Math.max(one, other))
        >= 0;
  }

  /** How many of a node's links a graph lacks, in which node {@code v} is {@code now[v]}, or -1. */
  int lostAt(int node, Graph graph, int[] now) {
    int lost = 0;
    for (int i = start[node]; i != start[node + 1]; i++) {
      int other = now[later[i]];
      lost += now[node] >= 0 && other >= 0 && graph.arc(now[node], other) >= 0 ? 0 : 1;
    }
    return lost;
  }
}
