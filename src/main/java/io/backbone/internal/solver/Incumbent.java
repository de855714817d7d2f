package io.backbone.internal.solver;

import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.paper.PaperStages;
import io.backbone.internal.solver.proof.NodeProof;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The cheapest set and the highest bound that any stage has found so far. */
public final class Incumbent {
  private final Model model;
  private final Set<BoundSource> provedBy = EnumSet.noneOf(BoundSource.class);
  private boolean[] best = new boolean[0];
  private long cost = Long.MAX_VALUE;
  private long bound;
  private DpReport dp = DpReport.NONE;
  private @Nullable NodeProof proof;

  public Incumbent(Model model) {
    this.model = model;
  }

  void add(ReducedProblem problem) {
    offer(problem.members());
    Set<BoundSource> means = EnumSet.of(BoundSource.REDUCTIONS);
    for (Piece piece : problem.pieces) {
      means.add(piece.proof());
      dp = dp.plus(piece.dp());
    }
    raiseBound(problem.lowerBound(), means);
  }

  void add(PaperStages.PaperSolution baker) {
    offer(baker.members());
    raiseBound(baker.lowerBound(), baker.proofs());
    dp = dp.plus(baker.dp());
  }

  /** The witness is named alone whenever it is enough, since anyone can check it. */
  public void add(NodePrices prices) {
    if (prices.boundInUnits() >= bound) {
      bound = prices.boundInUnits();
      provedBy.clear();
      provedBy.add(BoundSource.WITNESS);
    }
  }

  /** Keeps the proof with the highest bound, and the later of two equal ones. */
  public void add(NodeProof found) {
    if (proof == null || found.boundInUnits() >= proof.boundInUnits()) {
      proof = found;
    }
    raiseBound(
        found.boundInUnits(),
        EnumSet.of(
            BoundSource.ofProof(
                found.tree() != null || !found.separators().isEmpty(), !found.crowds().isEmpty())));
  }

  public @Nullable NodeProof proof() {
    return proof;
  }

  /** Only sets that keep further rules count from here on. A cover's bound still holds for them. */
  public void settle(boolean[] members, long proved, BoundSource means) {
    best = members;
    cost = model.costOf(members);
    raiseBound(proved, EnumSet.of(means));
  }

  void offer(boolean[] members) {
    long offered = model.costOf(members);
    if (offered < cost) {
      best = members;
      cost = offered;
    }
  }

  private void raiseBound(long proved, Set<BoundSource> means) {
    if (proved > bound) {
      bound = proved;
      provedBy.clear();
      provedBy.addAll(means);
    }
  }

  /** The highest cost that the bound proves to be within 1 + excess times the optimum. */
  long costWithin(double excess) {
    return plusFraction(bound, excess);
  }

  /** The most that a steadier set may cost: within the slack, and giving up no proved factor. */
  public static long steadyCost(long cost, long bound, Settings settings) {
    long cap = plusFraction(cost, settings.slack());
    for (double excess : new double[] {1, settings.epsilon()}) {
      if (cost <= plusFraction(bound, excess)) {
        cap = Math.min(cap, plusFraction(bound, excess));
      }
    }
    return cap;
  }

  /** Rounded down, in decimals, so that 20 plus 0.05 of it is 21. */
  public static long plusFraction(long units, double fraction) {
    return units + BigDecimal.valueOf(fraction).multiply(BigDecimal.valueOf(units)).longValue();
  }

  public boolean[] best() {
    return best;
  }

  public long cost() {
    return cost;
  }

  public long bound() {
    return bound;
  }

  public Set<BoundSource> provedBy() {
    return provedBy;
  }

  public DpReport dp() {
    return dp;
  }
}
