package io.backbone.internal.solver.reduce;

import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.CutPool;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.cut.Pace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts on a large cover, region by region, on any number of threads.
 *
 * <p>Each row belongs to one region. A candidate on a border has its cost split: each region gets
 * what its own prices put on it, and a part of what is left. Whatever prices the regions then find
 * add up to prices of the whole. A cut across a border keeps its price until other borders are
 * drawn.
 */
public final class RegionCuts {
  /** The least work that pays, in steps of a region's relaxation. */
  public static final int LEAST_STEPS = 150;

  /** Borders are drawn anew after about so many steps. */
  private static final int STEPS_PER_PASS = 700;

  /** What it takes to cut a region out and put it back. */
  private static final int SETUP_STEPS = 15;

  private static final int REGION_SIZE = 3000;

  /** Borders cost a tenth of the gain, which only a cover that outgrows the cache makes up for. */
  private static final int FEWEST_REGIONS = 5;

  private static final double WIDEST_BORDERS = 0.4;
  private static final int ACROSS = -1;

  /** A region's elements and cuts, and what it has made of them. */
  private static final class Region {
    final IntList elements = new IntList();
    final IntList cuts = new IntList();
    long work;
    @Nullable Subcover part;
    @Nullable CuttingPlanes planes;
  }

  private final Cover cover;
  private final long scale;
  private final CutProof proof;
  private final long[] room;
  private final double[] shares;
  private final List<Region> regions = new ArrayList<>();

  /** Each element's and each cut's place in its region. */
  private final int[] elementPlace;

  private final int[] cutPlace;

  private RegionCuts(
      Cover cover, CuttingPlanes planes, long scale, int count, int[] elementRegion) {
    this.cover = cover;
    this.scale = scale;
    proof = planes.proof();
    room = planes.room();
    shares = planes.shares();
    while (regions.size() < count) {
      regions.add(new Region());
    }
    elementPlace = new int[cover.elements];
    for (int e = 0; e < cover.elements; e++) {

      Region region = regions.get(elementRegion[e]);
      elementPlace[e] = region.elements.size();
      region.elements.add(e);
      region.work += cover.covererCount(e);
    }
    int[] cutRegion = new int[proof.cuts().size()];
    cutPlace = new int[cutRegion.length];
    for (int i = 0; i < cutRegion.length; i++) {
      Cut cut = proof.cuts().get(i);
      cutRegion[i] =
          common(Indexed.pick(elementRegion, cut.elements()), Indexed.pick(cutRegion, cut.cuts()));
      if (cutRegion[i] != ACROSS) {
        cutPlace[i] = regions.get(cutRegion[i]).cuts.size();
        regions.get(cutRegion[i]).cuts.add(i);
      }
    }
  }

  private static int common(int[] some, int[] others) {
    int first = some.length > 0 ? some[0] : others.length > 0 ? others[0] : ACROSS;
    for (int[] regions : List.of(some, others)) {
      for (int region : regions) {
        first = region == first ? first : ACROSS;
      }
    }
    return first;
  }

  /**
   * The relaxation after the budget's work, or null if the cover has no regions. Where that is too
   * little for all regions, some get none.
   *
   * @param workers runs tasks, and returns when all have ended
   */
  public static @Nullable CuttingPlanes improve(
      Cover cover,
      CuttingPlanes start,
      long scale,
      Pace pace,
      Rng rng,
      Budget budget,
      Consumer<List<Runnable>> workers) {
    int count = cover.candidates / REGION_SIZE;
    if (count < FEWEST_REGIONS) {
      return null;
    }
    CuttingPlanes best = start;
    long step = LpRelaxation.workPerRound(cover);
    long passWork = Math.max(STEPS_PER_PASS, 8L * pace.steps()) * step;
    for (long left = Math.max(1, budget.left() / passWork); left > 0 && !budget.isOver(); left--) {
      Regions borders = new Regions(cover, count, rng);
      if (best == start && borders.borderShare() > WIDEST_BORDERS) {
        return null;
      }
      best.settleOnce(budget);
      int[] regionOf = new int[cover.elements];
      Arrays.setAll(
          regionOf,
          e ->
              borders.regionOf(cover.coverers[cover.coverersStart[e] + cover.covererCount(e) / 2]));
      RegionCuts pass = new RegionCuts(cover, best, scale, borders.count(), regionOf);
      pass.run(budget.left() / left, pace, rng, budget, workers);
      CuttingPlanes joined = new CuttingPlanes(cover, pass.joined(), scale);
      joined.settleOnce(budget);
      best = joined.proved() > best.proved() ? joined : best;
    }
    return best;
  }

  /** The relaxation from this start, after some work on these elements and their cuts alone. */
  public static CuttingPlanes improveAmong(
      Cover cover, int[] elements, Estimate start, long scale, Consumer<CuttingPlanes> work) {
    CuttingPlanes before = new CuttingPlanes(cover, start, scale);
    before.settleOnce(new Budget(0));
    int[] regionOf = new int[cover.elements];
    for (int e : elements) {
      regionOf[e] = 1;
    }
    RegionCuts pass = new RegionCuts(cover, before, scale, 2, regionOf);
    work.accept(pass.open(pass.regions.get(1)));
    CuttingPlanes joined = new CuttingPlanes(cover, pass.joined(), scale);
    joined.settleOnce(new Budget(0));
    return joined;
  }

  private void run(long work, Pace pace, Rng rng, Budget budget, Consumer<List<Runnable>> workers) {
    long least = LEAST_STEPS * LpRelaxation.workPerRound(cover);
    double perPair = (double) Math.max(work, least) / cover.size();
    List<Runnable> tasks = new ArrayList<>();
    long given = 0;
    for (Region region : regions) {
      if (given < work && region.work > 0) {
        long due = (long) (perPair * (double) region.work);
        Budget own = budget.another(due);
        Rng ownRng = new Rng(rng.nextLong());
        tasks.add(() -> cut(region, pace, ownRng, own));
        given += due;
      }
    }
    workers.accept(tasks);
    budget.spend(given);
  }

  private void cut(Region region, Pace pace, Rng rng, Budget budget) {
    if (!budget.isOver()) {
      CuttingPlanes planes = open(region);
      budget.spend(SETUP_STEPS * planes.workPerStep());
      planes.improve(Double.MAX_VALUE, pace.withoutEnd(), rng, budget);
    }
  }

  /** Its costs are in multiples of 1/scale, and so its own scale is 1. */
  private CuttingPlanes open(Region region) {
    int[] elements = region.elements.toArray();
    int[] localIndex = new int[cover.candidates];
    Arrays.fill(localIndex, -1);
    IntList candidates = new IntList(2 * elements.length);
    for (int e : elements) {
      for (int i = cover.coverersStart[e]; i < cover.coverersStart[e + 1]; i++) {
        if (localIndex[cover.coverers[i]] < 0) {
          localIndex[cover.coverers[i]] = candidates.size();
          candidates.add(cover.coverers[i]);
        }
      }
    }
    Subcover part =
        Subcover.cut(
            cover,
            candidates.toArray(),
            localIndex,
            elements,
            Indexed.pick(cover.demand, elements));
    List<Cut> cuts = new ArrayList<>();
    double[] cutPrices = new double[region.cuts.size()];
    for (int i = 0; i < cutPrices.length; i++) {
      Cut cut = proof.cuts().get(region.cuts.get(i));
      cuts.add(cut.renumbered(elementPlace, localIndex).repositioned(cutPlace));
      cutPrices[i] = (double) proof.cutPrices()[region.cuts.get(i)];
    }
    double[] prices = new double[elements.length];
    Arrays.setAll(prices, e -> (double) proof.prices()[elements[e]]);
    Estimate start = new Estimate(Indexed.pick(shares, part.candidates()), prices, cuts, cutPrices);
    CuttingPlanes planes = new CuttingPlanes(withSplitCosts(part, start), start, 1);
    region.part = part;
    region.planes = planes;
    return planes;
  }

  private Cover withSplitCosts(Subcover part, Estimate start) {
    Cover own = part.cover();
    double[] load = new double[own.candidates];
    CutPool pool = new CutPool(own);
    for (int i = 0; i < start.cuts().size(); i++) {
      pool.add(start.cuts().get(i));
      pool.row(i).addLoad(start.cutPrices()[i], load);
    }
    long[] cost = new long[own.candidates];
    for (int c = 0; c < cost.length; c++) {
      for (int i = own.coversStart[c]; i < own.coversStart[c + 1]; i++) {
        load[c] += start.prices()[own.covers[i]];
      }
      int outer = part.candidates()[c];
      double left = (double) room[outer];
      double portion =
          left >= 0
              ? (double) own.coverCount(c) / cover.coverCount(outer)
              : load[c] / ((double) (own.cost[c] * scale) - left);
      cost[c] = Math.max(1, (long) (load[c] + portion * left));
    }
    return new Cover(
        cost, own.demand, own.coverersStart, own.coverers, own.candidateNode, own.elementNode);
  }

  /** The regions' prices and cuts, after the old cuts, of which those across keep their prices. */
  private Estimate joined() {
    long[] prices = proof.prices().clone();
    double[] joinedShares = shares.clone();
    List<Cut> cuts = new ArrayList<>(proof.cuts());
    long[] cutPrices = proof.cutPrices().clone();
    for (Region region : regions) {
      Subcover part = region.part;
      if (part == null || region.planes == null) {
        continue;
      }
      CutProof found = region.planes.proof();
      for (int e = 0; e < part.elements().length; e++) {
        prices[part.elements()[e]] = found.prices()[e];
      }
      for (int c = 0; c < part.candidates().length; c++) {
        int outer = part.candidates()[c];
        double portion = (double) part.cover().coverCount(c) / cover.coverCount(outer);
        joinedShares[outer] += portion * (region.planes.shares()[c] - shares[outer]);
      }
      for (int i = 0; i < region.cuts.size(); i++) {
        cutPrices[region.cuts.get(i)] = 0;
      }
      int first = cuts.size();
      for (Cut cut : found.cuts()) {
        cuts.add(cut.renumbered(part.elements(), part.candidates()).shifted(first));
      }
      cutPrices = Arrays.copyOf(cutPrices, cuts.size());
      System.arraycopy(found.cutPrices(), 0, cutPrices, first, found.cuts().size());
    }
    return new CutProof(prices, cuts, cutPrices, 0).estimate(joinedShares, scale);
  }
}
