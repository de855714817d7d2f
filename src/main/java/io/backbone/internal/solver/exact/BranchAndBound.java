package io.backbone.internal.solver.exact;

import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.cut.Estimate;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Proves a set optimal, or finds a better one, or raises the lower bound as far as a budget allows.
 *
 * <p>Each pass is a depth-first search for a set below a target, with reductions, component
 * splitting, price bounds and reduced-cost fixing at every node. A pass that finds none proves the
 * target, and the next aims higher, so the bound rises steadily and a stop loses one pass at most.
 * Floating point only steers; whatever is pruned is pruned in whole numbers.
 */
public final class BranchAndBound {
  /** Pairs in the covers of all open nodes: some 150 MB. A pass that needs more ends the search. */
  private static final long MOST_OPEN_PAIRS = 6_000_000;

  private static final long ROOT_WORK_PER_PAIR = 1_000;

  /** The root's prices are good enough within this share of one member's cost. */
  private static final double ROOT_GAP = 0.05;

  /** Before a pass, the DP may take this many times the work done so far, to end it all. */
  private static final long DP_HEADROOM = 6;

  private final Cover cover;
  private final Budget budget;

  /** Every cost is a multiple of this, so bounds round up to one. */
  private final long grain;

  private BoundedSet answer;

  private BranchAndBound(Cover cover, BoundedSet known, Budget budget) {
    this.budget = budget;
    answer = known;
    grain = Whole.commonDivisor(cover.cost);
    this.cover = grain == 1 ? cover : inGrains(cover, grain);
  }

  /** Starts from a set that covers, which is left as it is. */
  public static BoundedSet solve(Cover cover, boolean[] known, Budget budget) {
    return solve(cover, new BoundedSet(known, cover.costOf(known), 0), null, budget);
  }

  /**
   * Starts from a set that covers and a proved bound. The answer is optimal unless the budget ended
   * first or the cover is far too large to search.
   *
   * @param root a solved relaxation, whose cuts then prune every node
   */
  public static BoundedSet solve(
      Cover cover, BoundedSet known, @Nullable Estimate root, Budget budget) {
    BranchAndBound search = new BranchAndBound(cover, known, budget);
    search.run(root);
    return search.answer;
  }

  private void run(@Nullable Estimate root) {
    if (cover.elements == 0) {
      acceptOptimum(new boolean[cover.candidates]);
    }
    if (isDone() || solveByDp(ROOT_WORK_PER_PAIR * cover.size())) {
      return;
    }
    if (DenseSearch.suits(cover, cost())) {
      runDensePasses();
      return;
    }
    runPasses(root == null ? relax() : root.times(1 / (double) grain));
  }

  private Estimate relax() {
    LpRelaxation relaxation = new LpRelaxation(cover);
    Budget allowed = budget.another(Math.min(ROOT_WORK_PER_PAIR * cover.size(), budget.left() / 2));
    relaxation.improve(cost(), ROOT_GAP / members(), allowed);
    budget.spend(allowed.spent());
    long scale = Prices.scaleFor(cover, BranchNode.FINEST_SCALE);
    prove(Prices.bound(cover, Prices.settle(cover, relaxation.prices(), scale), scale));
    return new Estimate(relaxation.shares(), relaxation.prices());
  }

  private void runDensePasses() {
    while (!isDone()) {
      boolean[] chosen = DenseSearch.optimumBetween(cover, floor(), floor() + 1, budget);
      if (chosen != null) {
        acceptOptimum(chosen);
      } else if (!budget.isOver()) {
        prove(floor() + 1);
      }
    }
  }

  private void runPasses(Estimate estimate) {
    long step = Math.max(1, Math.min(cost() - floor(), memberCost()) / 4);
    long lastWork = 0;
    long allWork = ROOT_WORK_PER_PAIR * cover.size();
    while (!isDone() && !solveByDp(DP_HEADROOM * allWork)) {
      long before = budget.spent();
      long target = cost() - floor() <= step + step / 2 ? cost() : floor() + step;
      SearchNode pass = new SplitNode(cover, estimate, floor(), target, budget);
      if (!search(pass)) {
        return;
      }
      if (pass.best != null) {
        acceptOptimum(pass.best);
      }
      prove(pass.limit);
      // Passes that grow fast make the earlier ones cheap by comparison.
      long work = budget.spent() - before;
      if (lastWork > 0 && work < 3 * lastWork) {
        step *= 2;
      } else if (lastWork > 0 && work > 20 * lastWork) {
        step = (step + 1) / 2;
      }
      lastWork = work;
      allWork += work;
    }
  }

  private long memberCost() {
    return cost() / members();
  }

  private boolean solveByDp(long work) {
    TreeDp.Solved solved = TreeDp.solveWithin(cover, work, budget);
    if (solved != null) {
      acceptOptimum(solved.chosen());
    }
    return solved != null;
  }

  private boolean isDone() {
    return answer.isOptimal() || budget.isOver();
  }

  private void acceptOptimum(boolean[] chosen) {
    long cost = cover.costOf(chosen) * grain;
    answer = answer.with(new BoundedSet(chosen, cost, cost));
  }

  /** False if it ended early, and so proves nothing. */
  private boolean search(SearchNode root) {
    Deque<SearchNode> open = new ArrayDeque<>();
    open.push(root);
    long pairs = root.cover.size();
    while (!open.isEmpty()) {
      SearchNode child = open.element().nextChild();
      if (budget.isOver() || pairs > MOST_OPEN_PAIRS) {
        return false;
      }
      if (child != null) {
        open.push(child);
        pairs += child.cover.size();
      } else {
        SearchNode solved = open.pop();
        pairs -= solved.cover.size();
        if (!open.isEmpty()) {
          open.element().accept(solved);
        }
      }
    }
    return true;
  }

  private long cost() {
    return answer.cost() / grain;
  }

  private long floor() {
    return Whole.ceilDiv(answer.lowerBound(), grain);
  }

  private int members() {
    return Indexed.count(answer.chosen());
  }

  private void prove(long grains) {
    answer = new BoundedSet(answer.chosen(), answer.cost(), Math.max(grains, floor()) * grain);
  }

  private static Cover inGrains(Cover cover, long grain) {
    long[] cost = new long[cover.candidates];
    for (int c = 0; c < cost.length; c++) {
      cost[c] = cover.cost[c] / grain;
    }
    return new Cover(
        cost,
        cover.demand,
        cover.coverersStart,
        cover.coverers.clone(),
        cover.candidateNode,
        cover.elementNode);
  }
}
