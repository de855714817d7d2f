package io.backbone.internal.solver.exact;

import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.reduce.CutSplit;
import io.backbone.internal.solver.reduce.Subcover;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A connected, reduced cover. It is bounded by prices and cuts, and solved outright if it is narrow
 * or dense; otherwise one candidate is taken in a first child and banned in a second.
 */
final class BranchNode extends SearchNode {
  static final long FINEST_SCALE = 1_000_000;
  private static final int ROUNDS_PER_BURST = 20;
  private static final int MOST_BURSTS = 4;
  private static final int SETUP_ROUNDS = 4;
  private static final long DP_WORK_PER_PAIR = 500;

  /** About how much the tree grows with each member's worth of gap between bound and limit. */
  private static final double GROWTH_PER_MEMBER = 8;

  /** Below this gap, in members, a branch or two costs less than even asking the DP. */
  private static final double LEAST_GAP_FOR_DP = 0.7;

  private static final double FIXED_SHARE_WORTH_REDUCING = 0.3;
  private static final int NO_PIVOT = -1;

  private final Budget budget;
  private final long scale;
  private Estimate estimate;

  // What whole-number prices prove, and each candidate's cost beyond them, in 1/scale.
  private long scaledBound;
  private long[] room = {};
  private double fractionalCost;

  private int childrenMade;
  private int pivot;
  private @Nullable PartialCover selection;
  private @Nullable Subcover rest;

  BranchNode(Cover cover, Estimate estimate, Budget budget) {
    super(cover);
    this.estimate = estimate;
    this.budget = budget;
    scale = Prices.scaleFor(cover, FINEST_SCALE);
  }

  boolean solveIfNarrow() {
    return solveByDp(DP_WORK_PER_PAIR * cover.size());
  }

  /** Raises the floor, for as long as it looks as if it could reach the limit. */
  void relax() {
    CuttingPlanes planes = new CuttingPlanes(cover, estimate, scale);
    budget.spend(SETUP_ROUNDS * planes.workPerStep());
    double goal = Math.nextUp((double) (limit - 1) + 1e-6);
    int burst = 0;
    do {
      planes.solve(goal, ROUNDS_PER_BURST, budget);
    } while (++burst < MOST_BURSTS && planes.proved() < goal && planes.fractionalCost() >= goal);
    estimate = planes.estimate();
    fractionalCost = planes.fractionalCost();
    room = planes.room();
    scaledBound = planes.proof().scaledBound();
    floor = Math.max(floor, roundUp(scaledBound));
  }

  private long roundUp(long scaled) {
    return Whole.ceilDiv(scaled, scale);
  }

  @Override
  @Nullable SearchNode nextChild() {
    if (floor >= limit || (childrenMade == 0 && solveOutright())) {
      return null;
    }
    while (childrenMade < 2) {
      SearchNode child = child(childrenMade++ == 0);
      if (child != null) {
        return child;
      }
    }
    return null;
  }

  private boolean solveOutright() {
    if (DenseSearch.suits(cover, limit)) {
      boolean[] chosen = DenseSearch.optimumBetween(cover, floor, limit, budget);
      if (chosen != null) {
        offer(chosen);
      }
      return true;
    }
    double members = 0;
    for (double share : estimate.shares()) {
      members += share;
    }
    double gap = (double) (limit - 1) - (double) scaledBound / (double) scale;
    double gapInMembers = gap * members / Math.max(1, fractionalCost);
    double treeSize = StrictMath.pow(GROWTH_PER_MEMBER, gapInMembers);
    return gapInMembers > LEAST_GAP_FOR_DP
        && solveByDp((long) (treeSize * (double) (DP_WORK_PER_PAIR * cover.size())));
  }

  private boolean solveByDp(long work) {
    TreeDp.Solved solved = TreeDp.solveWithin(cover, work, budget);
    if (solved != null) {
      floor = solved.cost();
      offer(solved.chosen());
    }
    return solved != null;
  }

  /** Null if the child could hold no set below the limit. */
  private @Nullable SearchNode child(boolean first) {
    PartialCover decided = new PartialCover(cover);
    if (first) {
      pivot = choosePivot();
    }
    for (int c = 0; c < room.length; c++) {
      if (c == pivot ? first : isFixed(c) && room[c] < 0) {
        decided.take(c);
      } else if (c == pivot || isFixed(c)) {
        decided.ban(c);
      }
    }
    childrenMade = pivot == NO_PIVOT ? 2 : childrenMade;
    Subcover left = decided.cost() < limit ? decided.rest(0, cover.elements) : null;
    if (left == null) {
      return null;
    }
    selection = decided;
    rest = left;
    return new SplitNode(
        left.cover(),
        CutSplit.among(estimate, List.of(left)).get(0),
        floor - decided.cost(),
        limit - decided.cost(),
        budget);
  }

  /** Whether going against the prices on this candidate would reach the limit. */
  private boolean isFixed(int candidate) {
    return roundUp(scaledBound + Math.abs(room[candidate])) >= limit;
  }

  /**
   * A candidate that the relaxation half takes and that covers much, so that both children's bounds
   * rise. None if so many are fixed that reducing again comes first.
   */
  private int choosePivot() {
    double[] shares = estimate.shares();
    int fixed = 0;
    int choice = NO_PIVOT;
    double highest = -1;
    for (int c = 0; c < room.length; c++) {
      double reach = cover.coverCount(c);
      double score = (shares[c] * shares[c] * (1 - shares[c]) + 1e-9) * reach * reach;
      if (isFixed(c)) {
        fixed++;
      } else if (score > highest) {
        highest = score;
        choice = c;
      }
    }
    return fixed > FIXED_SHARE_WORTH_REDUCING * room.length ? NO_PIVOT : choice;
  }

  @Override
  void accept(SearchNode child) {
    if (child.best != null && selection != null && rest != null) {
      selection.take(rest, child.best);
      offer(selection.taken());
    }
  }
}
