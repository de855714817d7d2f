package io.backbone.internal.solver.rules.path;

import io.backbone.internal.solver.rules.model.Selection;

/**
 * The members that lately could not leave. They are asked again after a while, or a change nearby.
 */
final class Refusals {
  /** In members that join. */
  private static final int LASTS = 12;

  private final Selection set;
  private final long[] until;
  private long clock;

  Refusals(Selection set) {
    this.set = set;
    until = new long[set.graph.nodeCount()];
  }

  boolean has(int member) {
    return until[member] > clock;
  }

  void add(int member) {
    until[member] = clock + LASTS;
  }

  void clear() {
    clock += LASTS;
  }

  void joined(int node) {
    clock++;
    until[node] = 0;
    for (int i = 0; i < set.nearCount(node) && set.nearCount(node) > 1; i++) {
      int next = set.near(node, i);
      until[next] = 0;
      for (int j = 0; j < set.nearCount(next); j++) {
        until[set.near(next, j)] = 0;
      }
      set.spend(set.nearCount(next));
    }
  }
}
