package io.backbone.internal.solver;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.cut.Pace;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofNumbering;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.reduce.CoverKernel;
import io.backbone.internal.solver.reduce.CoverWindow;
import io.backbone.internal.solver.reduce.Reducer;
import io.backbone.internal.solver.reduce.RegionCuts;
import io.backbone.internal.solver.reduce.Subcover;
import io.backbone.internal.solver.search.Greedy;
import io.backbone.internal.solver.search.LocalSearch;
import org.jspecify.annotations.Nullable;

/**
 * A barely changed cover, solved only in a window around its changes. Elsewhere the last set,
 * prices and cuts stay, so the work follows the change but for a few passes over the whole.
 *
 * <p>It stands only if set and bound are about as close as they were.
 */
record LocalUpdate(
    boolean[] members, long cost, long bound, NodePrices witness, @Nullable NodeProof proof) {
  /** The window has this many candidates for each one near a change. */
  private static final int WINDOW_GROWTH = 3;

  /** With more than this share of the candidates in the window, solving the whole is no slower. */
  private static final double WIDEST_WINDOW = 0.06;

  /** The gap may widen by the last one over this, as a wide gap differs a little by chance. */
  private static final int GAP_DIVISOR = 12;

  /**
   * The search gets this many times that window. In less, the set would grow over a long stream.
   */
  private static final int SEARCH_GROWTH = 3;

  /**
   * One update in so many seeks new cuts. If all did, the proof would swell until it slows each.
   */
  private static final int CUTTING_ONE_IN = 4;

  private static final long SEARCH_PER_PAIR = 60;
  private static final int PRICING_STEPS = 60;
  private static final int CUTTING_STEPS = 100;

  private static final Pace CUTTING = new Pace(40, 1, 10, 1);

  /** Null if too much has changed, or if it proves too little. */
  static @Nullable LocalUpdate of(Remainder remainder, WarmStart start, long seed) {
    Cover cover = remainder.cover();
    CoverWindow window = CoverWindow.near(cover, start.nearChange(), WINDOW_GROWTH, WIDEST_WINDOW);
    if (window == null) {
      return null;
    }
    int[] elements = window.elements();
    window.growTo(SEARCH_GROWTH * window.size());
    boolean[] members = remainder.members(searched(window, remainder.mendedChoice(), seed));
    long cost = remainder.model().costOf(members);

    CuttingPlanes plain =
        RegionCuts.improveAmong(
            cover, elements, start.witness(), remainder.scale(), LocalUpdate::price);
    NodePrices witness = remainder.nodePrices(plain.proof().prices(), plain.shares());
    Estimate carried = start.proof();
    NodeProof proof = null;
    if (carried != null && witness.boundInUnits() < cost) {
      // The size draws the lot, which keeps the result repeatable.
      boolean cutting = new Rng(cover.size()).below(CUTTING_ONE_IN) == 0;
      CuttingPlanes cut =
          RegionCuts.improveAmong(
              cover,
              elements,
              carried,
              remainder.scale(),
              cutting ? planes -> cut(planes, seed) : LocalUpdate::price);
      proof =
          ProofNumbering.toNodes(
              remainder.model(), cover, cut.proof(), remainder.scale(), cut.shares());
    }
    long bound = Math.max(witness.boundInUnits(), proof == null ? 0 : proof.boundInUnits());
    boolean stands =
        cost - bound <= start.gap() + start.gap() / GAP_DIVISOR
            && (proof == null
                || new ProofSize(remainder.model().network(), witness.prices()).fits(proof));
    return stands ? new LocalUpdate(members, cost, bound, witness, proof) : null;
  }

  private static boolean[] searched(CoverWindow window, boolean[] chosen, long seed) {
    Subcover near = window.cut(chosen);
    CoverKernel kernel = Reducer.reduce(near.cover());
    Cover left = kernel.cover();
    boolean[] from = kernel.project(near.take(chosen));
    Greedy.mend(left, from);
    Budget budget = new Budget(SEARCH_PER_PAIR * EffortTable.searchSize(left));
    boolean[] found = kernel.lift(LocalSearch.improve(left, from, seed, budget));
    if (near.cover().costOf(found) < near.cover().costOf(near.take(chosen))) {
      near.put(found, chosen);
    }
    return chosen;
  }

  private static void price(CuttingPlanes planes) {
    planes.solve(Double.MAX_VALUE, PRICING_STEPS, new Budget(Long.MAX_VALUE));
  }

  private static void cut(CuttingPlanes planes, long seed) {
    price(planes);
    planes.improve(
        Double.MAX_VALUE, CUTTING, new Rng(seed), new Budget(CUTTING_STEPS * planes.workPerStep()));
  }
}
