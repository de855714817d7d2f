package io.backbone.internal.solver.bound;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.RowSums;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Approaches the optimum of a cover's linear relaxation from both sides: shares (a fractional set)
 * and prices. Cuts, if there are any, are rows after those of the elements.
 *
 * <p>The method is primal-dual hybrid gradient with diagonal scaling, reflected and pulled towards
 * an anchor that is moved at each restart. A round is two passes over the cover. Nothing here is a
 * claim: {@link Prices} turns the estimate into one.
 */
public final class LpRelaxation {
  private static final int ROUNDS_BETWEEN_CHECKS = 10;

  /** A run between restarts lasts this share of all rounds so far, and at least so many. */
  private static final double RUN_SHARE = 0.36;

  private static final int SHORTEST_RUN = 20;

  private static final int SHORTEST_RUN_WITH_CUTS = 100;

  /** A cut that demands more than this many elements do is scaled down to that. */
  private static final double WEIGHTIEST_CUT = 3;

  /** How much longer the shares' steps are than the prices', until a restart knows better. */
  private static final double FIRST_BALANCE = 1.7;

  private static final double FIRST_BALANCE_WITH_CUTS = 3.5;

  private final Cover cover;
  private final CutRow[] cuts;
  private final long workPerRound;
  private final int shortestRun;
  private final double mostShare;
  private final double unit;

  /** The row after the elements stays 0, as does the share after the last: {@link RowSums} pads. */
  private final int firstCut;

  private final double[] sums;
  private final double[] demand;
  private final double[] cost;
  private final double[] shareStep;
  private final double[] priceStep;
  private final double[] shares;
  private final double[] prices;
  private final double[] reflectedShares;
  private final double[] runningShares;
  private final double[] runningPrices;
  private final double[] anchorShares;
  private final double[] anchorPrices;

  /** What the cuts' running prices put on each candidate. */
  private final double[] cutLoad;

  private double balance;
  private int rounds;
  private int sinceRestart;

  /** Starts from nothing. */
  public LpRelaxation(Cover cover) {
    this(cover, new double[cover.candidates], new double[cover.elements]);
  }

  /** Starts from earlier shares, and earlier prices in cost units. */
  public LpRelaxation(Cover cover, double[] startShares, double[] startPrices) {
    this(cover, List.of(), startShares, startPrices);
  }

  /** The same with cuts, whose prices follow the elements'. */
  public LpRelaxation(Cover cover, List<CutRow> cuts, double[] startShares, double[] startPrices) {
    this.cover = cover;
    this.cuts = cuts.toArray(new CutRow[0]);
    shortestRun = cuts.isEmpty() ? SHORTEST_RUN : SHORTEST_RUN_WITH_CUTS;
    balance = cuts.isEmpty() ? FIRST_BALANCE : FIRST_BALANCE_WITH_CUTS;
    workPerRound = workPerRound(cover, cuts);
    // A share held at 1 shows in the prices as an overload, which single demands must do without.
    mostShare = !cuts.isEmpty() && cover.hasSingleDemands() ? 2 : 1;
    unit = typicalCost(cover);
    cost = new double[cover.candidates];
    firstCut = cover.elements + 1;
    sums = new double[Math.max(cover.candidates, cover.elements) + 1];
    demand = new double[cover.elements];
    shareStep = new double[cover.candidates];
    shares = new double[cover.candidates + 1];
    cutLoad = new double[cover.candidates];
    priceStep = new double[firstCut + cuts.size()];
    priceStep[cover.elements] = 1;
    prices = new double[priceStep.length];
    double demanded = 0;
    for (int e = 0; e < cover.elements; e++) {
      priceStep[e] = 1.0 / cover.covererCount(e);
      prices[e] = startPrices[e] / unit;
      demand[e] = cover.demand[e];
      demanded += demand[e];
    }
    for (int row = firstCut; row < prices.length; row++) {
      CutRow cut = cuts.get(row - firstCut);
      // Otherwise a few long cuts would shorten all the shares' steps.
      double scaling = Math.min(1, WEIGHTIEST_CUT * demanded / cover.elements / cut.least());
      priceStep[row] = scaling / (double) cut.totalWeight();
      prices[row] = startPrices[row - 1] / unit;
      cut.addLoad(scaling, shareStep);
      cut.addLoad(prices[row], cutLoad);
    }
    for (int c = 0; c < cost.length; c++) {
      cost[c] = (double) cover.cost[c] / unit;
      shareStep[c] = 1.0 / Math.max(1, cover.coverCount(c) + shareStep[c]);
      shares[c] = Math.min(1, startShares[c]);
    }
    reflectedShares = new double[shares.length];
    runningShares = shares.clone();
    runningPrices = prices.clone();
    anchorShares = shares.clone();
    anchorPrices = prices.clone();
  }

  /** The mean cost of an element's cheapest coverer, which sets the size of the prices. */
  private static double typicalCost(Cover cover) {
    if (cover.hasEqualCosts()) {
      return cover.candidates == 0 ? 1 : (double) cover.cost[0];
    }
    double total = 0;
    for (int e = 0; e < cover.elements; e++) {
      total += (double) cheapestCoverer(cover, e);
    }
    return Math.max(1, total / Math.max(1, cover.elements));
  }

  private static long cheapestCoverer(Cover cover, int element) {
    long cheapest = Long.MAX_VALUE;
    for (int i = cover.coverersStart[element]; i < cover.coverersStart[element + 1]; i++) {
      cheapest = Math.min(cheapest, cover.cost[cover.coverers[i]]);
    }
    return cheapest;
  }

  /** Decides from estimates of the optimum, in cost units, whether to stop. */
  public interface Enough {
    boolean test(double lower, double upper);
  }

  /**
   * Runs until the budget is over, the prices prove {@code knownCost}, or more rounds would add
   * less than {@code tolerance} of the bound.
   */
  public void improve(long knownCost, double tolerance, Budget budget) {
    improve(
        (lower, upper) ->
            roundedUp(lower) >= (double) knownCost || upper - lower <= tolerance * upper,
        budget);
  }

  /** The whole cost that an estimate would prove, allowing for what rounding the prices loses. */
  public static double roundedUp(double estimate) {
    return Math.ceil(estimate - 1e-3);
  }

  /** Runs until the budget is over or it is enough, and says whether it was. */
  public boolean improve(Enough enough, Budget budget) {
    return run(() -> enough.test(lowerEstimate() * unit, upperEstimate() * unit), budget);
  }

  /** Runs until the budget is over or the prices seem to prove the goal, and says if they do. */
  public boolean improveTo(double goal, Budget budget) {
    return run(() -> lowerEstimate() * unit >= goal, budget);
  }

  private boolean run(BooleanSupplier enough, Budget budget) {
    int nextCheck = rounds + ROUNDS_BETWEEN_CHECKS;
    while (!budget.isOver()) {
      round();
      budget.spend(workPerRound);
      if (sinceRestart >= Math.max(shortestRun, RUN_SHARE * rounds)) {
        restart();
      }
      if (rounds >= nextCheck) {
        nextCheck = rounds + Math.max(ROUNDS_BETWEEN_CHECKS, rounds / 8);
        if (enough.getAsBoolean()) {
          return true;
        }
      }
    }
    return false;
  }

  public static long workPerRound(Cover cover) {
    return 2L * cover.size() + 4L * (cover.candidates + cover.elements);
  }

  public static long workPerRound(Cover cover, List<CutRow> cuts) {
    long work = workPerRound(cover);
    for (CutRow cut : cuts) {
      work += 2L * cut.candidates().length + 8;
    }
    return work;
  }

  private void round() {
    rounds++;
    sinceRestart++;
    double keep = sinceRestart / (sinceRestart + 1.0);
    cover.overCovers().sum(runningPrices, sums);
    moveShares(keep, 1 - keep);
    cover.overCoverers().sum(reflectedShares, sums);
    movePrices(keep, 1 - keep);
    if (cuts.length > 0) {
      priceCuts(keep, 1 - keep);
    }
  }

  // The loops below are short and have no branch, so that the compiler makes vector code of them.
  private void moveShares(double keep, double pull) {
    double stride = balance;
    double most = mostShare;
    for (int c = 0; c < cost.length; c++) {
      sums[c] = runningShares[c] + stride * shareStep[c] * (sums[c] + cutLoad[c] - cost[c]);
    }
    for (int c = 0; c < cost.length; c++) {
      shares[c] = 0.5 * (Math.abs(sums[c]) - Math.abs(sums[c] - most) + most);
    }
    for (int c = 0; c < cost.length; c++) {
      double reflected = 2 * shares[c] - runningShares[c];
      reflectedShares[c] = reflected;
      runningShares[c] = keep * reflected + pull * anchorShares[c];
    }
  }

  private void movePrices(double keep, double pull) {
    double stride = 1 / balance;
    for (int e = 0; e < demand.length; e++) {
      double moved = runningPrices[e] + stride * priceStep[e] * (demand[e] - sums[e]);
      prices[e] = 0.5 * (moved + Math.abs(moved));
    }
    for (int e = 0; e < demand.length; e++) {
      runningPrices[e] = keep * (2 * prices[e] - runningPrices[e]) + pull * anchorPrices[e];
    }
  }

  /** Cuts are few and long, so they are kept by row alone, and spread their load as they go. */
  private void priceCuts(double keep, double pull) {
    Arrays.fill(cutLoad, 0);
    for (int i = 0; i < cuts.length; i++) {
      int row = firstCut + i;
      double moved = runningPrices[row] - priceStep[row] / balance * cuts[i].slack(reflectedShares);
      prices[row] = Math.max(0, moved);
      runningPrices[row] = keep * (2 * prices[row] - runningPrices[row]) + pull * anchorPrices[row];
      if (runningPrices[row] != 0) {
        cuts[i].addLoad(runningPrices[row], cutLoad);
      }
    }
  }

  private void loadCuts(double[] load) {
    Arrays.fill(load, 0);
    for (int i = 0; i < cuts.length; i++) {
      if (prices[firstCut + i] > 0) {
        cuts[i].addLoad(prices[firstCut + i], load);
      }
    }
  }

  /** Moves the anchor here, and gives the longer steps to the side that has moved further. */
  private void restart() {
    double sharesMoved = distance(shares, anchorShares, shareStep);
    double pricesMoved = distance(prices, anchorPrices, priceStep);
    if (sharesMoved > 1e-9 && pricesMoved > 1e-9) {
      balance = Math.sqrt(balance * sharesMoved / pricesMoved);
    }
    System.arraycopy(shares, 0, anchorShares, 0, shares.length);
    System.arraycopy(shares, 0, runningShares, 0, shares.length);
    System.arraycopy(prices, 0, anchorPrices, 0, prices.length);
    System.arraycopy(prices, 0, runningPrices, 0, prices.length);
    loadCuts(cutLoad);
    sinceRestart = 0;
  }

  private static double distance(double[] now, double[] before, double[] step) {
    double sum = 0;
    for (int i = 0; i < step.length; i++) {
      sum += (now[i] - before[i]) * (now[i] - before[i]) / step[i];
    }
    return Math.sqrt(sum);
  }

  private double lowerEstimate() {
    double total = 0;
    for (int e = 0; e < cover.elements; e++) {
      total += cover.demand[e] * prices[e];
    }
    for (int i = 0; i < cuts.length; i++) {
      total += cuts[i].least() * prices[firstCut + i];
    }
    double[] byCuts = reflectedShares; // free between rounds
    loadCuts(byCuts);
    cover.overCovers().sum(prices, sums);
    for (int c = 0; c < cost.length; c++) {
      total -= Math.max(0, sums[c] + byCuts[c] - cost[c]);
    }
    return total;
  }

  /** The cost of the shares, topped up where they fall short or scaled up; cuts aside. */
  private double upperEstimate() {
    double total = 0;
    for (int c = 0; c < cost.length; c++) {
      total += cost[c] * shares[c];
    }
    boolean equalCosts = cover.hasEqualCosts();
    double topUp = 0;
    double leastCovered = 1;
    cover.overCoverers().sum(shares, sums);
    for (int e = 0; e < demand.length; e++) {
      double cheapest = equalCosts ? 1 : (double) cheapestCoverer(cover, e) / unit;
      topUp += Math.max(0, demand[e] - sums[e]) * Math.max(cheapest, prices[e]);
      leastCovered = Math.min(leastCovered, sums[e] / demand[e]);
    }
    return leastCovered > 0 ? Math.min(total + topUp, total / leastCovered) : total + topUp;
  }

  /** The fractional set so far. */
  public double[] shares() {
    return Arrays.copyOf(shares, cover.candidates);
  }

  /** The prices so far, in cost units. */
  public double[] prices() {
    double[] inUnits = new double[prices.length - 1];
    for (int row = 0; row < inUnits.length; row++) {
      inUnits[row] = prices[row < cover.elements ? row : row + 1] * unit;
    }
    return inUnits;
  }
}
