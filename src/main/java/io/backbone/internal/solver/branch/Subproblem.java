package io.backbone.internal.solver.branch;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.cut.Pace;
import io.backbone.internal.solver.search.Greedy;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link BranchTree}: the covers that hold some candidates and lack some others.
 *
 * <p>Its own cover keeps the whole one's numbers, so that cuts pass down unchanged. A candidate
 * that is out covers nothing, and one that is in is the only coverer of a further element.
 */
final class Subproblem {
  /** Rounds go on while each closes a seventh of the gap. After that a branch gains more. */
  private static final Pace PACE = new Pace(80, 1, 8, 1, 0.15);

  /** The most work on one, in steps of its relaxation. */
  static final int MOST_STEPS = 1000;

  private static final int SETUP_STEPS = 12;
  private static final int LAST_TRIES = 3;

  /** So far past the goal, in cost units, prices prove it with few digits. */
  private static final double MARGIN = 0.03;

  final @Nullable Subproblem parent;

  /** The candidate that its parent branched on, and whether it is in. */
  final int pivot;

  final boolean holdsPivot;

  /** What its relaxation proves, in cost units and not rounded. */
  double relaxed;

  /** What it or an ancestor has a leaf for. */
  long bound;

  /** Null unless it proves more than its parent does. */
  @Nullable Leaf leaf;

  @Nullable Subproblem without;
  @Nullable Subproblem with;

  /** Null once it is closed or has children. */
  @Nullable Open open;

  /**
   * What it takes to branch.
   *
   * @param promise of each candidate as the pivot
   * @param rounded a cover near the fractional set
   */
  record Open(Estimate estimate, double[] promise, boolean[] rounded) {}

  Subproblem(@Nullable Subproblem parent, int pivot, boolean holdsPivot) {
    this.parent = parent;
    this.pivot = pivot;
    this.holdsPivot = holdsPivot;
    bound = parent == null ? 0 : parent.bound;
  }

  /** Goes on from its parent's relaxation, with cuts of its own, until it proves {@code cost}. */
  void solve(Cover whole, Estimate from, long scale, long cost, Rng rng, Budget budget) {
    Cover cover = restrict(whole);
    double[] shares = from.shares().clone();
    shares[pivot] = holdsPivot ? 1 : 0;
    double[] prices = Arrays.copyOf(from.prices(), cover.elements);
    CuttingPlanes planes =
        new CuttingPlanes(
            cover, new Estimate(shares, prices, from.cuts(), from.cutPrices()), scale);
    budget.spend(SETUP_STEPS * planes.workPerStep());
    double goal = (double) (cost - 1) + MARGIN;
    planes.solve(goal, PACE.steps(), budget);
    budget.share(MOST_STEPS * planes.workPerStep(), part -> planes.improve(goal, PACE, rng, part));
    // Where only the prices lag behind, a few more steps save two children.
    for (int i = 0;
        i < LAST_TRIES && planes.proved() < goal && planes.fractionalCost() > goal;
        i++) {
      planes.solve(goal, PACE.steps(), budget);
    }
    take(whole, cover, planes, scale, cost, budget);
  }

  /** Takes a solved relaxation of its own cover. */
  void take(Cover whole, Cover own, CuttingPlanes planes, long scale, long cost, Budget budget) {
    relaxed = planes.proved();
    leaf = Leaf.of(own, planes.proof(), scale, bound, cost, budget);
    bound = leaf == null ? bound : leaf.bound();
    if (bound < cost) {
      double[] shares = planes.shares();
      boolean[] rounded = new boolean[shares.length];
      for (int c = 0; c < rounded.length; c++) {
        rounded[c] = shares[c] > 0.5;
      }
      Greedy.complete(whole, rounded);
      Greedy.prune(whole, rounded);
      open = new Open(planes.estimate(), PseudoCosts.promise(own, shares), rounded);
    }
  }

  private Cover restrict(Cover whole) {
    boolean[] out = new boolean[whole.candidates];
    IntList in = new IntList();
    for (Subproblem node = this; node.parent != null; node = node.parent) {
      out[node.pivot] = !node.holdsPivot;
      in.addIf(node.holdsPivot, node.pivot);
    }
    int elements = whole.elements + in.size();
    int[] start = new int[elements + 1];
    int[] demand = Arrays.copyOf(whole.demand, elements);
    IntList coverers = new IntList(whole.size() + in.size() + 1);
    for (int e = 0; e < elements; e++) {
      if (e < whole.elements) {
        for (int i = whole.coverersStart[e]; i < whole.coverersStart[e + 1]; i++) {
          coverers.addIf(!out[whole.coverers[i]], whole.coverers[i]);
        }
      } else {
        coverers.add(in.removeLast());
        demand[e] = 1;
      }
      start[e + 1] = coverers.size();
    }
    return new Cover(
        whole.cost,
        demand,
        start,
        coverers.toArray(),
        whole.candidateNode,
        Arrays.copyOf(whole.elementNode, elements));
  }
}
