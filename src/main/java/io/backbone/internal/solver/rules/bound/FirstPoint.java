package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.rules.model.Rooting;
import java.util.Arrays;

/** Gives a program a point to step from, where no earlier proof does. */
record FirstPoint(Program program, Steps steps) {
  private static final double FIRST_CAP_PRICE = 0.6;

  /**
   * Starts from prices that overload no node: in a tree a member earns those of its neighbours but
   * one at most. Under a cap, a member costs the unit.
   */
  void startAfresh() {
    for (int i = 0; i < program.singleEntries; i++) {
      program.entryPrices.value[i] = modestPrice(program.entries.get(i).area, -1);
    }
    for (int i = 0; i < program.rows.size() && program.tree.rooting == Rooting.NONE; i++) {
      program.rowPrices.value[i] = modestPrice(program.rows.get(i).nodes(), 1);
    }
    if (program.capped) {
      program.rowPrices.value[0] = FIRST_CAP_PRICE;
    }
    Arrays.setAll(program.shares.value, v -> 1.0 / (program.tree.graph.degree(v) + 1));
    hangEvenly();
  }

  private double modestPrice(int[] nodes, int beyondDegree) {
    double price = program.capped ? 1 / program.unit : Double.MAX_VALUE;
    for (int v : nodes) {
      double each = program.capped ? FIRST_CAP_PRICE : (double) program.cost[v] / program.unit;
      price = Math.min(price, each / Math.max(1, program.tree.graph.degree(v) + beyondDegree));
    }
    return nodes.length == 0 ? 0 : Math.max(0, price);
  }

  /** Lets each node's share hang from all its neighbours alike. */
  void hangEvenly() {
    for (int end = 0; end < program.tree.endNode.length; end++) {
      int v = program.tree.endNode[end];
      program.parents.value[end] = program.shares.value[v] / program.tree.graph.degree(v);
    }
    steps.deriveFreePrices();
  }
}
