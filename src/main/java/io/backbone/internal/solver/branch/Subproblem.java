package io.backbone.internal.solver.branch;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.cut.Pace;
import io.backbone.internal.solver.search.Greedy;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link BranchTree}: the covers that hold one of each of some groups of candidates,
 * and none of some others.
 *
 * <p>Its own cover keeps the whole one's numbers, so that cuts pass down unchanged. A candidate
 * that is out covers nothing, and a group with one in are the coverers of a further element.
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

  /** The candidates that its parent branched on, the pivot first; and whether any is in. */
  final int[] group;

  final boolean holdsOne;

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

  Subproblem(@Nullable Subproblem parent, int[] group, boolean holdsOne) {
    this.parent = parent;
    this.group = group;
    this.holdsOne = holdsOne;
    bound = parent == null ? 0 : parent.bound;
  }

  /** Goes on from its parent's relaxation, with cuts of its own, until it proves {@code cost}. */
  void solve(Cover whole, Estimate from, long scale, long cost, Rng rng, Budget budget) {
    Cover cover = restrict(whole);
    double[] shares = from.shares().clone();
    double share = shareIn(from);
    for (int c : group) {
      shares[c] = holdsOne && share > 0 ? shares[c] / share : 0;
    }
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

  /** What a fractional set has of its group. */
  double shareIn(Estimate estimate) {
    return Arrays.stream(Indexed.pick(estimate.shares(), group)).sum();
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
      Greedy.mend(whole, rounded);
      open = new Open(planes.estimate(), PseudoCosts.promise(own, shares), rounded);
    }
  }

  Cover restrict(Cover whole) {
    boolean[] out = new boolean[whole.candidates];
    Deque<int[]> in = new ArrayDeque<>();
    for (Subproblem node = this; node.parent != null; node = node.parent) {
      if (node.holdsOne) {
        in.push(node.group);
      } else {
        Arrays.stream(node.group).forEach(c -> out[c] = true);
      }
    }
    int elements = whole.elements + in.size();
    int[] start = new int[elements + 1];
    int[] demand = Arrays.copyOf(whole.demand, elements);
    IntList coverers = new IntList(whole.size() + whole.candidates);
    for (int e = 0; e < elements; e++) {
      if (e < whole.elements) {
        for (int i = whole.coverersStart[e]; i < whole.coverersStart[e + 1]; i++) {
          coverers.addIf(!out[whole.coverers[i]], whole.coverers[i]);
        }
      } else {
        Arrays.stream(in.pop()).filter(c -> !out[c]).sorted().forEach(coverers::add);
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
