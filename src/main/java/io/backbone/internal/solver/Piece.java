package io.backbone.internal.solver;

import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.exact.BoundedSet;
import io.backbone.internal.solver.exact.BranchAndBound;
import io.backbone.internal.solver.exact.TreeDp;
import io.backbone.internal.solver.reduce.CoverWindow;
import io.backbone.internal.solver.reduce.Subcover;
import io.backbone.internal.solver.search.ExactWindows;
import io.backbone.internal.solver.search.Greedy;
import io.backbone.internal.solver.search.GuidedSearch;
import io.backbone.internal.solver.search.LocalSearch;
import io.backbone.internal.solver.search.RegionSearch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One component of the kernel, with its best set and bound so far. {@link #relax} may run beside
 * the searches; nothing else that changes it may run beside anything.
 */
final class Piece {
  /** A search around the changes frees this many candidates for each one near a change. */
  private static final int WINDOW_GROWTH = 6;

  /** With so few members, branch and bound raises the bound at once even far from a proof. */
  private static final int FEW_MEMBERS = 9;

  final Subcover part;
  final Cover cover;

  private final boolean @Nullable [] nearChange;
  private final LpRelaxation relaxation;
  private final Estimate start;
  private final Rng seeds;
  private boolean[] chosen;
  private long cost;
  private CutProof prices;
  private @Nullable Estimate guide;
  private int rounds;
  private boolean hasPrices;
  private boolean relaxedEnough;
  private volatile long bound = 1;
  private BoundSource proof = BoundSource.REDUCTIONS;
  private DpReport dp = DpReport.NONE;

  /**
   * Starts from any set and estimate.
   *
   * @param nearChange by node, or null if there is no last snapshot
   */
  Piece(Subcover part, boolean[] set, Estimate start, boolean @Nullable [] nearChange, long seed) {
    this.part = part;
    this.start = start;
    this.nearChange = nearChange;
    cover = part.cover();
    seeds = new Rng(seed);
    chosen = set;
    relaxation = new LpRelaxation(cover, start.shares(), start.prices());
    prices = new CutProof(new long[cover.elements], 0);
    Greedy.mend(cover, chosen);
    cost = cover.costOf(chosen);
  }

  boolean isOpen() {
    return bound < cost;
  }

  /** Each further member between bound and cost makes a proof ten or twenty times the work. */
  boolean isNearProof(int members) {
    int size = memberCount();
    return size <= FEW_MEMBERS || (double) (cost - bound) <= members * (double) cost / size;
  }

  int memberCount() {
    return Indexed.count(chosen);
  }

  void solveByDp(Budget budget) {
    TreeDp.Solved solved = isOpen() ? TreeDp.solve(cover, TreeDp.ANY_WIDTH, budget) : null;
    if (solved != null) {
      offer(solved.chosen());
      raiseBound(solved.cost(), BoundSource.DP);
      dp = new DpReport(1, solved.width());
    }
  }

  void branchAndBound(Budget budget) {
    if (isOpen() && !budget.isOver()) {
      BoundedSet known = new BoundedSet(chosen, cost, bound);
      BoundedSet found = BranchAndBound.solve(cover, known, guide, budget);
      offer(found.chosen());
      raiseBound(found.lowerBound(), BoundSource.BRANCH_AND_BOUND);
    }
  }

  /** Improves the prices, which the witness needs even when the piece is solved. */
  void relax(LpRelaxation.Enough enough, long scale, Budget budget) {
    if (relaxedEnough || (budget.isOver() && hasPrices)) {
      return;
    }
    hasPrices = true;
    relaxedEnough = relaxation.improve(enough, budget);
    Prices settled = Prices.settle(cover, List.of(), relaxation.prices(), scale);
    if (settled.scaledBound() > prices.scaledBound()) {
      prices = new CutProof(settled.prices(), settled.scaledBound());
      raiseBound(prices.bound(scale), BoundSource.COMPONENT_PRICES);
    }
  }

  /** Takes the relaxation with cuts to search and branch by, and the bound that it proves. */
  void guide(Estimate withCuts, long proved) {
    guide = withCuts;
    raiseBound(proved, BoundSource.CUTS);
  }

  /** Takes what a tree of branches proved, and any set that it found, which need not cover. */
  void takeBranched(boolean @Nullable [] found, long proved) {
    if (found != null) {
      boolean[] set = found.clone();
      Greedy.mend(cover, set);
      offer(set);
    }
    raiseBound(proved, BoundSource.BRANCH_AND_BOUND);
  }

  /** Searches near the relaxation with cuts, if there is one. */
  void searchByGuide(Budget budget) {
    if (guide != null && isOpen() && !budget.isOver()) {
      offer(GuidedSearch.near(cover, guide.shares(), chosen, seeds.nextLong(), budget));
    }
  }

  /**
   * Local search from the best set; after a snapshot that changed little, only near the changes.
   */
  void search(Budget budget, Workers workers) {
    long seed = seeds.nextLong();
    CoverWindow window =
        nearChange == null || !isOpen()
            ? null
            : CoverWindow.near(cover, nearChange, WINDOW_GROWTH, 0.5);
    if (window == null) {
      searchOn(seed, budget, workers);
      return;
    }
    Subcover near = window.cut(chosen);
    boolean[] patched = chosen.clone();
    near.put(LocalSearch.improve(near.cover(), near.take(chosen), seed, budget), patched);
    offer(patched);
  }

  /**
   * One round of an open-ended search: from the best set, afresh or by the guide in turns, and by
   * exact windows.
   */
  void searchFurther(Budget budget) {
    long work = budget.left();
    if (isOpen()) {
      searchFrom(chosen, seeds.nextLong(), budget.another(work / 2));
      if (guide != null && rounds++ % 2 == 0) {
        searchByGuide(budget.another(work / 3));
      } else {
        searchFrom(Greedy.solve(cover), seeds.nextLong(), budget.another(work / 3));
      }
      boolean[] swept = chosen.clone();
      new ExactWindows(cover, seeds.nextLong()).sweep(swept, budget.another(work / 6));
      offer(swept);
    }
  }

  private void searchOn(long seed, Budget budget, Workers workers) {
    boolean[] byRegion = RegionSearch.improve(cover, chosen, seed, budget, workers::run);
    if (byRegion == null) {
      searchFrom(chosen, seed, budget);
    } else {
      offer(byRegion);
    }
  }

  private void searchFrom(boolean[] from, long seed, Budget budget) {
    LocalSearch search = new LocalSearch(cover, chosen, () -> bound);
    search.run(from, seed, budget);
    offer(search.best());
  }

  /** Only a strictly cheaper set is taken, so it does not matter when the bound became known. */
  private void offer(boolean[] set) {
    long setCost = cover.costOf(set);
    if (setCost < cost) {
      chosen = set;
      cost = setCost;
    }
  }

  private void raiseBound(long proved, BoundSource means) {
    if (proved > bound) {
      proof = means;
      bound = proved;
    }
  }

  boolean[] chosen() {
    return chosen;
  }

  long cost() {
    return cost;
  }

  long bound() {
    return bound;
  }

  BoundSource proof() {
    return proof;
  }

  DpReport dp() {
    return dp;
  }

  /** The relaxation without cuts. */
  Estimate estimate() {
    return new Estimate(relaxation.shares(), relaxation.prices());
  }

  /** The last snapshot's relaxation with cuts, moved as the one without has moved since. */
  Estimate following(Estimate carried) {
    return carried.movedAs(start, estimate());
  }

  /** The best prices without cuts. */
  CutProof prices() {
    return prices;
  }

  double[] shares() {
    return relaxation.shares();
  }
}
