package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.proof.NodeCoverage;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Bounds the nodes that any set within the cap leaves out. Each node gets prices that add up to at
 * most 1: its own, and those of its moats. The nodes left out are then at least all the prices,
 * less the most that the members can {@linkplain Earnings earn}.
 *
 * <p>Prices move by exponentiated gradient steps. Each step is valued in whole numbers, so each is
 * a true bound. Those without moats can be checked from the result.
 */
public final class CoverageRelaxation implements Relaxation {
  private static final long SCALE = 1_000_000;
  private static final double FIRST_PRICE = 0.5;
  private static final double LEAST_PRICE = 1e-3;
  private static final double FIRST_MOAT_PRICE = 0.05;
  private static final double FIRST_RATE = 0.4;
  private static final double MOMENTUM = 0.7;

  /** Nodes this close to the least earnings of a member count as a part of one, at first. */
  private static final double FIRST_BLUR = 0.4;

  /** How fast the fractional set follows the steps. */
  private static final double SHARE_RATE = 0.08;

  private static final int MOST_STEPS = 2000;
  private static final int STEPS_BETWEEN_MOATS = 15;
  private static final int STEPS_FOR_A_DECISION = 40;

  private static final class Moat {
    final Row row;
    double price = FIRST_MOAT_PRICE;
    double trend;

    Moat(Row row) {
      this.row = row;
    }
  }

  private final Problem problem;
  private final Graph graph;
  private final int mostMembers;
  private final Earnings earnings;
  private final Moats finder;
  private final List<Moat> moats = new ArrayList<>();
  private final Set<Long> known = new HashSet<>();
  private final double[] price;
  private final double[] trend;
  private final double[] shares;

  /** By node: how much of it the fractional set serves. */
  private final double[] served;

  private final int servable;
  private long[] checkedPrices;
  private long checkedBound;
  private boolean useMoats;
  private boolean undecided;

  public CoverageRelaxation(Problem problem, int mostMembers, Rng rng) {
    this.problem = problem;
    this.graph = problem.model.graph();
    this.mostMembers = mostMembers;
    earnings = new Earnings(problem, mostMembers);
    finder = new Moats(problem, rng);
    price = new double[graph.nodeCount()];
    trend = new double[price.length];
    shares = new double[price.length];
    served = new double[price.length];
    checkedPrices = new long[price.length];
    Arrays.setAll(price, v -> problem.service.canServe(v) ? FIRST_PRICE : 0);
    servable = problem.servable();
  }

  /** Finds the prices that are published. Moats are used from then on. */
  public long checkableBound(boolean[] free, long enough, Budget budget) {
    undecided = true;
    long bound = bound(problem.fixed, free, enough, budget);
    undecided = false;
    useMoats = problem.service.isRooted();
    return bound;
  }

  public NodeCoverage coverage(long leastLeftOut) {
    return new NodeCoverage(
        (int) (servable - leastLeftOut), (int) (servable - checkedBound), SCALE, checkedPrices);
  }

  @Override
  public long bound(boolean[] in, boolean[] free, long enough, Budget budget) {
    int room = mostMembers - Indexed.count(in);
    if (room <= 0) {
      budget.spend(problem.size());
      return value(in);
    }
    long bound = 0;
    long start = budget.spent();
    double work = (double) Math.max(1, budget.left());
    for (int step = 0; step < MOST_STEPS && bound < enough && !budget.isOver(); step++) {
      double left =
          1 - Math.max((double) step / MOST_STEPS, (double) (budget.spent() - start) / work);
      bound = Math.max(bound, valuePrices(in, free));
      movePrices(earnings.softMembers(FIRST_BLUR * left * left), FIRST_RATE * left * left);
      budget.spend(earnings.takeWork());
      if (useMoats && step % STEPS_BETWEEN_MOATS == STEPS_BETWEEN_MOATS - 1 && left > 0.3) {
        addMoats(budget);
      }
    }
    return bound;
  }

  private long valuePrices(boolean[] in, boolean[] free) {
    long[] prices = new long[price.length];
    long[] fromMoats = new long[price.length];
    long total = 0;
    for (int v = 0; v < prices.length; v++) {
      prices[v] = (long) (price[v] * SCALE);
      total += prices[v];
    }
    for (Moat moat : moats) {
      long each = (long) (moat.price * SCALE);
      total += each;
      for (int v : moat.row.nodes()) {
        fromMoats[v] += each;
      }
      earnings.spend(2L * moat.row.nodes().length + 8);
    }
    long bound = Whole.ceilDiv(total - earnings.most(prices, fromMoats, in, free), SCALE);
    if (undecided && bound > checkedBound) {
      checkedBound = bound;
      checkedPrices = prices;
    }
    return bound;
  }

  /** Raises the prices of what the members do not serve, and lowers those served twice. */
  private void movePrices(double[] members, double rate) {
    double[] service = earnings.service(members);
    double[] sum = new double[price.length];
    for (int v = 0; v < price.length; v++) {
      shares[v] += SHARE_RATE * (members[v] - shares[v]);
      served[v] += SHARE_RATE * (service[v] - served[v]);
      if (price[v] > 0) {
        trend[v] = trendAfter(trend[v], service[v]);
        price[v] = Math.max(LEAST_PRICE, price[v] * (1 + rate * trend[v]));
        sum[v] = price[v];
      }
    }
    for (Moat moat : moats) {
      moat.trend = trendAfter(moat.trend, weight(moat, members));
      moat.price *= 1 + rate * moat.trend;
      sum[moat.row.owner()] += moat.price;
    }
    for (int v = 0; v < price.length; v++) {
      price[v] /= Math.max(1, sum[v]);
    }
    for (Moat moat : moats) {
      moat.price /= Math.max(1, sum[moat.row.owner()]);
    }
  }

  private static double trendAfter(double trend, double service) {
    return MOMENTUM * trend + (1 - MOMENTUM) * Math.max(-2, 1 - service);
  }

  private static double weight(Moat moat, double[] members) {
    double weight = 0;
    for (int v : moat.row.nodes()) {
      weight += members[v];
    }
    return weight;
  }

  private void addMoats(Budget budget) {
    moats.removeIf(moat -> moat.price < 5 * LEAST_PRICE && known.remove(key(moat.row)));
    double[] wanted = Arrays.stream(served).map(share -> Math.min(1, share)).toArray();
    for (Moat moat : moats) {
      wanted[moat.row.owner()] = Math.min(wanted[moat.row.owner()], weight(moat, shares));
    }
    double[] fractional = new double[shares.length];
    Arrays.setAll(fractional, v -> problem.fixed[v] ? 1 : shares[v]);
    Budget share = budget.another(budget.left() / 6);
    for (Row row : finder.violated(fractional, v -> wanted[v], share)) {
      if (known.add(key(row))) {
        moats.add(new Moat(row));
        price[row.owner()] *= 1 - FIRST_MOAT_PRICE;
      }
    }
    budget.spend(share.spent());
    movePrices(shares, 0);
  }

  private static long key(Row row) {
    return row.digest() + row.owner();
  }

  @Override
  public double[] shares() {
    return shares;
  }

  @Override
  public long value(boolean[] members) {
    return isValid(members) ? problem.leftOut(members) : IMPOSSIBLE;
  }

  @Override
  public boolean isValid(boolean[] members) {
    return Indexed.count(members) <= mostMembers && problem.isLinked(members);
  }

  @Override
  public long stepWork() {
    return STEPS_FOR_A_DECISION * (earnings.workOfPass() + 30L * moats.size());
  }
}
