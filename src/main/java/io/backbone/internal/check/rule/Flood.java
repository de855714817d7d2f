package io.backbone.internal.check.rule;

import io.backbone.internal.graph.Graph;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A proof's separator, and a flood from a node up to it. */
public final class Flood {
  /** Whether a path may come to a node as its so many-th hop. */
  interface Way {
    boolean isOpen(int node, int hops);
  }

  private final Graph graph;
  private final IntConsumer spend;
  private final int[] blockedAt;
  private final int[] floodedAt;
  private final int[] flooded;
  private final int[] hops;
  private int[] separator = {};
  private int separators;
  private int floods;
  private int size;

  /** {@code spend} is told of the steps taken. */
  public Flood(Graph graph, IntConsumer spend) {
    this.graph = graph;
    this.spend = spend;
    blockedAt = new int[graph.nodeCount()];
    floodedAt = new int[blockedAt.length];
    flooded = new int[blockedAt.length];
    hops = new int[blockedAt.length];
  }

  /** Turns to a separator of one node at least. */
  public Flood upTo(int[] nodes) {
    separator = nodes;
    separators++;
    Arrays.stream(nodes).forEach(v -> blockedAt[v] = separators);
    spend(nodes.length);
    return this;
  }

  int first() {
    return separator[0];
  }

  boolean holds(int node) {
    return blockedAt[node] == separators;
  }

  void spend(int steps) {
    spend.accept(steps);
  }

  /** Whether no goal can be reached from the start without passing the separator. */
  boolean encloses(int start, Way way, IntPredicate goal) {
    floods++;
    size = 1;
    flooded[0] = start;
    floodedAt[start] = floods;
    hops[start] = 0;
    for (int i = 0; i < size; i++) {
      int from = flooded[i];
      spend(graph.degree(from));
      for (int arc = graph.firstArc(from); arc < graph.endArc(from); arc++) {
        int to = graph.head(arc);
        if (floodedAt[to] == floods || !way.isOpen(to, hops[from] + 1)) {
          continue;
        }
        if (goal.test(to)) {
          return false;
        }
        if (!holds(to)) {
          floodedAt[to] = floods;
          hops[to] = hops[from] + 1;
          flooded[size++] = to;
        }
      }
    }
    return true;
  }

  /** The marked nodes of the separator, and of what it was last found to enclose. */
  long countWithEnclosed(boolean[] marked) {
    return IntStream.concat(Arrays.stream(separator), Arrays.stream(flooded, 0, size))
        .filter(v -> marked[v])
        .count();
  }
}
