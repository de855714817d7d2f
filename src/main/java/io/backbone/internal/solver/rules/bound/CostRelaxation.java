package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The linear relaxation of a problem's necessary rows, and of the moats that its shares violate.
 */
public final class CostRelaxation implements Relaxation {
  private static final int ROUNDS_BETWEEN_MOATS = 30;

  /** A moat is forgotten when it has had no price so many times running. */
  private static final int MOST_IDLE = 3;

  /** It ends when the bound has not risen by this share in so many passes. */
  private static final double LEAST_RISE = 0.001;

  private static final int MOST_STALLS = 4;

  private static final class Pooled {
    final Row row;
    final boolean moat;
    double price;
    int idle;

    Pooled(Row row, boolean moat) {
      this.row = row;
      this.moat = moat;
    }
  }

  private final Problem problem;
  private final Moats moats;
  private final long[] cost;
  private final List<Pooled> pool = new ArrayList<>();
  private final Set<Long> known = new HashSet<>();
  private double[] shares;
  private long passWork;

  /** The highest prices of the last bound. */
  private PricedRows highest = PricedRows.NONE;

  public CostRelaxation(Problem problem, Rng rng) {
    this.problem = problem;
    shares = new double[problem.fixed.length];
    moats = new Moats(problem, rng);
    cost = Arrays.stream(problem.model.units().byNode()).map(each -> Math.max(1, each)).toArray();
    problem.rows.stream().filter(Row::isCheckable).forEach(row -> pool.add(new Pooled(row, false)));
    passWork = ROUNDS_BETWEEN_MOATS * LpRelaxation.workPerRound(problem.cover);
  }

  /** Finds the prices that are published. Rows that cannot be checked are used from then on. */
  public PricedRows prove(long enough, Budget budget) {
    bound(problem.fixed, problem.openNodes(), enough, budget);
    problem.rows.stream()
        .filter(row -> row.basis() == Row.Basis.RULE)
        .forEach(row -> pool.add(new Pooled(row, false)));
    return highest;
  }

  @Override
  public long bound(boolean[] in, boolean[] free, long enough, Budget budget) {
    boolean[] given = in.clone();
    for (int v : problem.open) {
      given[v] |= free[v] && problem.model.cost(v) == 0;
    }
    long givenCost = problem.model.costOf(given);
    long bound = givenCost;
    double most = -1;
    for (int stalls = 0; stalls < MOST_STALLS; ) {
      PricedRows priced = relax(given, free, budget);
      if (priced == null) {
        return IMPOSSIBLE;
      }
      double proved = (double) priced.scaledGain() / (double) priced.scale();
      bound = Math.max(bound, givenCost + Whole.ceilDiv(priced.scaledGain(), priced.scale()));
      stalls = proved > most * (1 + LEAST_RISE) ? 0 : stalls + 1;
      highest = proved > most ? priced : highest;
      most = Math.max(most, proved);
      if (bound >= enough || budget.isOver()) {
        break;
      }
      addMoats(budget);
    }
    return bound;
  }

  /** One pass of the relaxation; null if a row cannot be met. */
  private @Nullable PricedRows relax(boolean[] given, boolean[] free, Budget budget) {
    List<Pooled> unmet = new ArrayList<>();
    List<Row> rows = new ArrayList<>();
    for (Pooled priced : pool) {
      Row left = priced.row.after(given, free);
      if (left.demand() > left.nodes().length) {
        return null;
      }
      priced.idle++;
      if (left.demand() > 0) {
        unmet.add(priced);
        rows.add(left);
      }
    }
    Cover cover = Row.cover(rows, cost);
    LpRelaxation relaxation =
        new LpRelaxation(cover, shares, unmet.stream().mapToDouble(row -> row.price).toArray());
    passWork = ROUNDS_BETWEEN_MOATS * LpRelaxation.workPerRound(cover);
    Budget rounds = budget.another(Math.min(passWork, budget.left()));
    relaxation.improve((lower, upper) -> upper - lower < 1e-4 * upper, rounds);
    budget.spend(rounds.spent() + passWork / 4 + pool.size());
    double[] prices = relaxation.prices();
    for (int r = 0; r < prices.length; r++) {
      unmet.get(r).price = prices[r];
      unmet.get(r).idle = prices[r] > 0 ? 0 : unmet.get(r).idle;
    }
    shares = relaxation.shares();
    Arrays.setAll(shares, v -> given[v] ? 1 : free[v] ? shares[v] : 0);
    return PricedRows.settled(unmet.stream().map(priced -> priced.row).toList(), cover, prices);
  }

  private void addMoats(Budget budget) {
    pool.removeIf(
        priced -> priced.moat && priced.idle >= MOST_IDLE && known.remove(priced.row.digest()));
    Budget share = budget.another(Math.min(passWork, budget.left() / 3));
    for (Row row : moats.violated(shares, owner -> problem.survivable ? 2 : 1, share)) {
      if (known.add(row.digest())) {
        pool.add(new Pooled(row, true));
      }
    }
    budget.spend(share.spent());
  }

  @Override
  public double[] shares() {
    return shares;
  }

  @Override
  public long value(boolean[] members) {
    return meets(members, true) ? problem.model.costOf(members) : IMPOSSIBLE;
  }

  @Override
  public boolean isValid(boolean[] members) {
    return meets(members, false);
  }

  private boolean meets(boolean[] members, boolean necessaryOnly) {
    if (!problem.survivable) {
      return problem.leftOut(members) == 0;
    }
    int[] have = problem.cover.coverage(members);
    for (int r = 0; r < have.length; r++) {
      Row row = problem.rows.get(r);
      if (have[r] < row.demand() && (row.isNecessary() || !necessaryOnly)) {
        return false;
      }
    }
    return problem.isLinked(members);
  }

  @Override
  public long stepWork() {
    return 3 * passWork;
  }
}
