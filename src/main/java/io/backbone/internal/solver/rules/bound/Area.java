package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.cover.Rng;

/** An area that the tree must enter: all that can cover some nodes, of which one has a demand. */
final class Area {
  final int[] nodes;
  final int[] area;

  /** The links with both ends in the area. */
  final int[] inner;

  Area(int[] nodes, int[] area, int[] inner) {
    this.nodes = nodes;
    this.area = area;
    this.inner = inner;
  }

  int size() {
    return area.length + inner.length;
  }

  long digest() {
    long sum = 0;
    for (int v : area) {
      sum += Rng.mix(~v);
    }
    return sum;
  }
}
