package io.backbone.internal.solver.exact;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.reduce.CoverWindow;
import org.jspecify.annotations.Nullable;

/**
 * Solves a cover exactly by dynamic programming over a tree decomposition.
 *
 * <p>A candidate and the element of the same node share a vertex with three states (chosen,
 * covered, don't care); any other vertex has two, and a demand above 1 adds more. For n vertices
 * and width w the time is O(4<sup>w</sup> n) at worst and nearer 2<sup>w</sup> n after reductions.
 * The work and memory are known before a table is filled, so a refusal costs only the ordering.
 */
public final class TreeDp {
  /** No table of a greater width fits in memory, so with this the budget alone decides. */
  public static final int ANY_WIDTH = 22;

  private static final long MEMORY_BYTES = 96L << 20;

  /** The share of the tables' work that may go into looking for a better order. */
  private static final double ORDERING_SHARE = 0.25;

  private static final int MOST_ORDERS = 24;

  /** So many candidates of a cover in the plane are too wide already, unless it is a strip. */
  private static final int SAMPLE = 2000;

  /** Another rule for the order seldom saves more than this factor, so beyond it none is sought. */
  private static final double MOST_SAVING = 1000;

  /** The same for trying one rule again with other ties. */
  private static final double MOST_LUCK = 16;

  /** An optimal choice of candidates, and the width of the decomposition that found it. */
  public record Solved(boolean[] chosen, long cost, int width) {}

  private TreeDp() {}

  /** The optimum, or null if it would take more than the width, the budget or the memory cap. */
  public static @Nullable Solved solve(Cover cover, int maxWidth, Budget budget) {
    DpPlan plan = plan(cover, Math.min(maxWidth, ANY_WIDTH), budget);
    if (plan == null) {
      return null;
    }
    boolean[] chosen = new DpTables(plan).solve(budget);
    return chosen == null ? null : new Solved(chosen, cover.costOf(chosen), plan.width);
  }

  /** The optimum, or null if it would take more than this much work out of the budget. */
  public static @Nullable Solved solveWithin(Cover cover, long work, Budget budget) {
    Budget allowed = budget.another(Math.min(work, budget.left()));
    Solved solved = solve(cover, ANY_WIDTH, allowed);
    budget.spend(allowed.spent());
    return solved;
  }

  /** The cheapest plan that a fair search finds, if it is within all the limits. */
  private static @Nullable DpPlan plan(Cover cover, int maxWidth, Budget budget) {
    // The width that the budget could pay for, were every vertex to have just two states.
    int width = Math.min(maxWidth, 62 - Long.numberOfLeadingZeros(budget.left()));
    // Min-fill often takes a little off the width, so a near miss is worth knowing about.
    int lenient = width + 1 + width / 3;
    if (width < 0
        || isPlainlyTooLarge(cover, width, budget)
        || hasWideSample(cover, lenient, budget)) {
      return null;
    }
    DpVertices vertices = new DpVertices(cover);
    long start = budget.spent();
    DpPlan best =
        planOf(vertices, Elimination.minDegree(vertices, lenient, budget), lenient, budget);
    if (best == null) {
      return null;
    }
    long nextOrder = 2 * (budget.spent() - start);
    for (int tried = 0; tried < MOST_ORDERS; tried++) {
      double worth = ORDERING_SHARE * Math.min(best.work(), (double) budget.left());
      boolean paysOff = (double) (budget.spent() - start + nextOrder) < worth;
      boolean needed = tried == 0 && !isUsable(best, width, budget);
      boolean hopeless =
          best.work() > (tried < 2 ? MOST_SAVING : MOST_LUCK) * (double) budget.left();
      if (hopeless || !(paysOff || needed) || (tried > 2 && best.width > width)) {
        break;
      }
      int[] order =
          tried == 1
              ? Elimination.sweep(vertices, width, budget)
              : Elimination.minFill(vertices, width, tried == 0 ? null : new Rng(tried), budget);
      DpPlan other = planOf(vertices, order, width, budget);
      if (other != null && isBetter(other, best, width)) {
        best = other;
      }
    }
    return isUsable(best, width, budget) ? best : null;
  }

  private static boolean isPlainlyTooLarge(Cover cover, int width, Budget budget) {
    // A graph of width w has fewer than w edges a vertex, and an edge stands for two pairs at most.
    long vertices = (long) cover.candidates + cover.elements;
    if (cover.size() > (width + 1) * vertices || 100L * cover.candidates > budget.left()) {
      return true;
    }
    for (int e = 0; e < cover.elements; e++) {
      if (cover.demand[e] > DpDigit.MAX_DEMAND) {
        return true;
      }
    }
    budget.spend(vertices);
    return false;
  }

  /** An order fails only near its end, so a large cover is first tried on a part of itself. */
  private static boolean hasWideSample(Cover cover, int width, Budget budget) {
    if (cover.candidates < 2 * SAMPLE) {
      return false;
    }
    CoverWindow window = new CoverWindow(cover);
    window.free(cover.candidates / 2);
    window.growTo(SAMPLE);
    Cover sample = window.cut(new boolean[cover.candidates]).cover();
    return Elimination.minDegree(new DpVertices(sample), width, budget) == null;
  }

  private static @Nullable DpPlan planOf(
      DpVertices vertices, int @Nullable [] order, int width, Budget budget) {
    if (order == null) {
      return null;
    }
    budget.spend(100L * order.length + 2L * vertices.cover.size());
    return new DpPlan(vertices, order, width);
  }

  private static boolean isBetter(DpPlan plan, DpPlan other, int width) {
    return fits(plan, width) == fits(other, width) ? plan.work() < other.work() : fits(plan, width);
  }

  private static boolean fits(DpPlan plan, int width) {
    return plan.width <= width && plan.fits(MEMORY_BYTES);
  }

  private static boolean isUsable(DpPlan plan, int width, Budget budget) {
    return fits(plan, width) && plan.work() <= (double) budget.left();
  }
}
