package io.backbone.internal.solver.cut;

import io.backbone.internal.solver.bound.CutRow;
import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cover's relaxation with cuts. Each round finds cuts that the fractional set violates, solves
 * again from the last prices, and drops the cuts that have gone idle.
 */
public final class CuttingPlanes {
  /**
   * Rows with more shares than this seldom cancel modulo 2, so their cuts are weak and slow to
   * price.
   */
  private static final int LONGEST_MEAN_ROW = 12;

  /** Settling the prices costs about as much as this many steps of the relaxation. */
  private static final int SETTLING_STEPS = 6;

  private final Cover cover;
  private final long scale;
  private final CutPool pool;
  private final boolean singleDemands;
  private double[] shares;
  private double[] prices;
  private @Nullable LpRelaxation relaxation;
  private List<CutPool.Entry> active = List.of();
  private List<CutRow> rows = List.of();
  private CutProof best;
  private long[] room = {};
  private boolean solved;

  /** Prices will be whole multiples of 1/scale of a cost unit. */
  public CuttingPlanes(Cover cover, Estimate start, long scale) {
    this.cover = cover;
    this.scale = scale;
    singleDemands = cover.hasSingleDemands();
    pool = new CutPool(cover);
    shares = start.shares();
    prices = start.prices().clone();
    best = new CutProof(new long[cover.elements], 0);
    for (int i = 0; i < start.cuts().size(); i++) {
      pool.add(start.cuts().get(i));
      CutPool.Entry entry = pool.entries.get(i);
      entry.price = start.cutPrices()[i];
    }
    for (int i = pool.size() - 1; i >= 0; i--) {
      CutPool.Entry entry = pool.entries.get(i);
      if (!entry.rounded || entry.price == 0) {
        dissolve(entry);
      }
    }
    rowsChanged();
  }

  /** Whether cuts are worth looking for, with this fractional set from the plain relaxation. */
  public static boolean suits(Cover cover, double[] shares) {
    long pairs = 0;
    for (int c = 0; c < shares.length; c++) {
      pairs += shares[c] >= ZeroHalf.LEAST_SHARE ? cover.coverCount(c) : 0;
    }
    return pairs <= (long) LONGEST_MEAN_ROW * cover.elements;
  }

  /** Takes a cut out of the relaxation. Its parts, at half its price each, prove nearly as much. */
  private void dissolve(CutPool.Entry entry) {
    for (int e : entry.cut.elements()) {
      prices[e] += entry.price / 2;
    }
    for (int earlier : entry.cut.cuts()) {
      pool.entries.get(earlier).price += entry.price / 2;
    }
    entry.price = 0;
    entry.active = false;
  }

  private void rowsChanged() {
    pool.compact();
    active = new ArrayList<>();
    rows = new ArrayList<>();
    for (CutPool.Entry entry : pool.entries) {
      if (entry.active) {
        active.add(entry);
        rows.add(entry.row);
      }
    }
    relaxation = null;
  }

  /**
   * Runs rounds until the prices prove the goal, the budget is over, or the pace's patience is.
   *
   * @param goal in cost units, and not rounded
   */
  public void improve(double goal, Pace pace, Rng rng, Budget budget) {
    settleOnce(budget);
    int poorRounds = 0;
    while (proved() < goal && budget.left() > pace.steps() * workPerStep() / 2) {
      double before = proved();
      Budget searching = budget.another(budget.left() / 2);
      int found = ZeroHalf.separate(cover, pool, shares, !singleDemands, pace, rng, searching);
      budget.spend(searching.spent());
      if (found > 0) {
        dropIdle();
      }
      // Too little for another round is better spent on this one.
      long round = searching.spent() + pace.steps() * workPerStep();
      boolean last = budget.left() < round + pace.steps() * workPerStep();
      solve(goal, last ? Integer.MAX_VALUE : pace.steps(), budget);
      poorRounds = proved() - before < pace.leastGain() * (goal - before) ? poorRounds + 1 : 0;
      if (poorRounds >= pace.patience()) {
        return;
      }
    }
  }

  private void dropIdle() {
    for (CutPool.Entry entry : active) {
      entry.active = entry.price > 0;
    }
    rowsChanged();
  }

  /** Up to so many steps of the relaxation with the cuts that it has, within the budget. */
  public void solve(double goal, int steps, Budget budget) {
    LpRelaxation lp = relaxation;
    if (lp == null) {
      lp = new LpRelaxation(cover, rows, shares, allPrices());
      relaxation = lp;
    }
    long step = workPerStep();
    Budget allowed = budget.another(Math.min(budget.left(), steps * step));
    // Settling loses a little of the estimate, so a near miss goes on.
    boolean reached;
    do {
      reached = lp.improveTo(goal, allowed);
      take(lp, allowed);
    } while (reached && proved() < goal);
    budget.spend(allowed.spent());
  }

  private void take(LpRelaxation lp, Budget budget) {
    shares = lp.shares();
    double[] all = lp.prices();
    prices = Arrays.copyOf(all, cover.elements);
    for (int i = 0; i < active.size(); i++) {
      active.get(i).price = all[cover.elements + i];
    }
    settle(budget);
  }

  private double[] allPrices() {
    double[] all = Arrays.copyOf(prices, cover.elements + active.size());
    for (int i = 0; i < active.size(); i++) {
      all[cover.elements + i] = active.get(i).price;
    }
    return all;
  }

  public long workPerStep() {
    return Math.max(1, LpRelaxation.workPerRound(cover, rows));
  }

  /** Makes sure that there is a {@link #proof}. */
  public void settleOnce(Budget budget) {
    if (!solved) {
      settle(budget);
    }
  }

  /** Turns the estimate into whole numbers, and keeps them if they are the best so far. */
  private void settle(Budget budget) {
    Prices settled = Prices.settle(cover, rows, allPrices(), scale);
    budget.spend(SETTLING_STEPS * workPerStep());
    if (!solved || settled.scaledBound() > best.scaledBound()) {
      best = proofOf(settled);
      room = settled.room();
    }
    solved = true;
  }

  private CutProof proofOf(Prices settled) {
    long[] all = settled.prices();
    long[] byPosition = new long[pool.size()];
    boolean[] priced = new boolean[pool.size()];
    int row = cover.elements;
    for (int i = 0; i < byPosition.length; i++) {
      byPosition[i] = pool.entries.get(i).active ? all[row++] : 0;
      priced[i] = byPosition[i] > 0;
    }
    int[] positions = pool.positionsKeeping(priced);
    List<Cut> cuts = new ArrayList<>();
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] >= 0) {
        byPosition[cuts.size()] = byPosition[i];
        cuts.add(pool.cut(i).repositioned(positions));
      }
    }
    return new CutProof(
        Arrays.copyOf(all, cover.elements),
        cuts,
        Arrays.copyOf(byPosition, cuts.size()),
        settled.scaledBound());
  }

  /** The worth below which cuts must go, for about this share of all their length to be left. */
  public static double leastWorthKept(List<CuttingPlanes> all, double share) {
    record Weighed(double worth, int length) {}
    List<Weighed> cuts = new ArrayList<>();
    double total = 0;
    for (CuttingPlanes planes : all) {
      double[] worth = planes.worth();
      for (int i = 0; i < worth.length; i++) {
        cuts.add(new Weighed(worth[i], planes.pool.cut(i).length()));
        total += worth[i] > 0 ? planes.pool.cut(i).length() : 0;
      }
    }
    cuts.sort(Comparator.comparingDouble(cut -> -cut.worth()));
    double left = share * total;
    for (Weighed cut : cuts) {
      left -= cut.length();
      if (left < 0) {
        return Math.nextUp(cut.worth());
      }
    }
    return Double.MIN_VALUE;
  }

  /** Each cut's price for its length. A part of another is worth as much, being written anyway. */
  private double[] worth() {
    double[] worth = new double[pool.size()];
    for (int i = worth.length - 1; i >= 0; i--) {
      CutPool.Entry entry = pool.entries.get(i);
      worth[i] = Math.max(worth[i], entry.price / entry.cut.length());
      for (int earlier : entry.cut.cuts()) {
        worth[earlier] = Math.max(worth[earlier], worth[i]);
      }
    }
    return worth;
  }

  /** Gives up the cuts that are worth less than this, and prices the rest again. */
  public void thin(double leastWorth, Budget budget) {
    double[] worth = worth();
    for (int i = worth.length - 1; i >= 0; i--) {
      CutPool.Entry entry = pool.entries.get(i);
      if (worth[i] >= leastWorth && entry.rounded) {
        entry.active = true;
      } else {
        dissolve(entry);
      }
    }
    rowsChanged();
    solved = false;
    solve(Double.MAX_VALUE, Integer.MAX_VALUE, budget);
  }

  /** What {@link #proof} proves, in cost units. */
  public double proved() {
    return (double) best.scaledBound() / (double) scale;
  }

  /** The best whole-number prices so far, with only the cuts that they need. */
  public CutProof proof() {
    return best;
  }

  /** Each candidate's cost less its load under {@link #proof}, in multiples of 1/scale. */
  public long[] room() {
    return room;
  }

  /** The fractional set so far. */
  public double[] shares() {
    return shares;
  }

  public double fractionalCost() {
    double total = 0;
    for (int c = 0; c < shares.length; c++) {
      total += shares[c] * (double) cover.cost[c];
    }
    return total;
  }

  /** The mean cost of the fractional set's members, in cost units. */
  public double memberCost() {
    return Math.max(1, fractionalCost() / Math.max(1, Arrays.stream(shares).sum()));
  }

  /** Where it stands now. */
  public Estimate estimate() {
    List<Cut> cuts = new ArrayList<>(pool.size());
    double[] cutPrices = new double[pool.size()];
    for (int i = 0; i < cutPrices.length; i++) {
      cuts.add(pool.cut(i));
      cutPrices[i] = pool.entries.get(i).price;
    }
    return new Estimate(shares, prices, cuts, cutPrices);
  }
}
