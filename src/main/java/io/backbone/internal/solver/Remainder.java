package io.backbone.internal.solver;

import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.search.Greedy;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All that a model's given nodes leave to cover, and the way back from it to nodes.
 *
 * @param scale prices are whole multiples of one cost unit over this
 * @param start the last solve, if there was one
 */
record Remainder(Model model, Cover cover, long givenCost, long scale, @Nullable WarmStart start) {
  /** Prices are published in millionths of a cost of 1, where they fit. */
  private static final int PRICE_DECIMALS = 6;

  /** On more elements than this, a change hardly ever leaves the last proof standing. */
  private static final int LARGEST_CARRIED = 200;

  static Remainder of(Model model, @Nullable Previous previous) {
    boolean[] given = model.given();
    Cover cover = model.remainder(given);
    int decimals = Math.max(0, PRICE_DECIMALS - model.units().decimals());
    return new Remainder(
        model,
        cover,
        model.costOf(given),
        Prices.scaleFor(cover, (long) StrictMath.pow(10, decimals)),
        previous == null ? null : WarmStart.of(model, cover, previous));
  }

  /**
   * Tries the last best set and prices, mended. If they still meet, there is nothing to solve: the
   * set goes into the incumbent and the prices are returned.
   */
  @Nullable NodePrices carryOver(Incumbent incumbent) {
    if (start == null || cover.elements > LARGEST_CARRIED) {
      return null;
    }
    boolean[] chosen = mendedChoice();
    long cost = cover.costOf(chosen);
    long[] prices = Prices.settle(cover, start.witness().prices(), scale);
    NodePrices witness = nodePrices(prices, start.witness().shares());
    if (witness.boundInUnits() < givenCost + cost) {
      return null;
    }
    incumbent.offer(members(chosen));
    return witness;
  }

  /** The last best set, if any, completed to a valid one. */
  boolean[] mended() {
    return members(mendedChoice());
  }

  boolean[] mendedChoice() {
    boolean[] chosen = start == null ? new boolean[cover.candidates] : start.chosen().clone();
    Greedy.complete(cover, chosen);
    return chosen;
  }

  /** A valid set, less the members that it would not need beside all the given nodes. */
  boolean[] pruned(boolean[] members) {
    boolean[] chosen = cover.candidatesAmong(members);
    Greedy.prune(cover, chosen);
    return members(chosen);
  }

  boolean[] members(boolean[] chosen) {
    boolean[] members = model.given();
    cover.markNodes(chosen, members);
    return members;
  }

  NodePrices nodePrices(long[] prices, double[] shares) {
    return NodePrices.of(model.nodeCount(), givenCost, cover, prices, scale, shares);
  }

  /** The witness straight from the relaxation, with no reductions. */
  NodePrices witness(EffortTable effort, BooleanSupplier stop) {
    LpRelaxation relaxation =
        start == null
            ? new LpRelaxation(cover)
            : new LpRelaxation(cover, start.witness().shares(), start.witness().prices());
    double share = start == null ? 1 : EffortTable.warmShare(start.changed());
    relaxation.improve(
        Long.MAX_VALUE,
        effort.lpTolerance(),
        new Budget(effort.relaxationWork(cover, share), stop));
    return nodePrices(Prices.settle(cover, relaxation.prices(), scale), relaxation.shares());
  }
}
