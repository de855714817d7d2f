package io.backbone.internal.solver.tree;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Works on a whole network's tree proof, from nothing or from the last snapshot's. The same calls
 * with the same budgets give the same proof.
 */
public final class TreeProver {
  /**
   * A typical cost is cut into at least this many parts, which loses about one of them a member.
   */
  private static final double FINENESS = 10_000;

  /** Larger prices would not be exact in every JSON reader. */
  private static final double LARGEST_PRICE = 1e15;

  /** Until these rounds, the fractional tree is too rough for wide entries, and for grown ones. */
  private static final int FIRST_WIDE_ROUND = 3;

  private static final int FIRST_GROWING_ROUND = 15;

  /** Prices that the last snapshot left are given up if they prove less than fresh ones. */
  private static final double SUSPECT_GAP = 0.3;

  /** After thinning, the remaining prices get so many tries at making up for the loss. */
  private static final int THINNING_ROUNDS = 3;

  private final TreeProblem problem;
  private final long scale;
  private TreeRelaxation relaxation;
  private TreePrices best;
  private final double staleness;
  private int rounds;

  /**
   * @param last the last snapshot's proof, carried to this one; only a start
   */
  public TreeProver(TreeProblem problem, @Nullable NodeProof last) {
    this.problem = problem;
    this.relaxation = new TreeRelaxation(new TreeProgram(problem));
    this.scale = scaleFor(problem, relaxation.program.unit);
    boolean warm = last != null && TreeProofs.resume(relaxation, last);
    if (!warm) {
      relaxation.steps.startAfresh();
    }
    this.best = new TreePrices(relaxation.program, scale);
    this.staleness = warm ? gap() : 1;
    this.rounds = warm ? FIRST_WIDE_ROUND - 1 : 0;
    if (warm && staleness > SUSPECT_GAP) {
      TreeRelaxation fresh = new TreeRelaxation(problem);
      TreePrices freshPrices = new TreePrices(fresh.program, scale);
      if (freshPrices.estimate() > best.estimate()) {
        relaxation = fresh;
        best = freshPrices;
        rounds = 0;
      }
    }
  }

  /**
   * Goes on from the proof of a plain cover, cuts included, if it proves more than the present one.
   *
   * @param shares the fractional cover, by node
   */
  public void offer(NodeProof cover, double[] shares) {
    TreeRelaxation other = new TreeRelaxation(problem);
    TreeProofs.startFromCover(other, cover, shares);
    TreePrices offered = new TreePrices(other.program, scale);
    if (offered.estimate() > best.estimate()) {
      relaxation = other;
      best = offered;
      rounds = 0;
    }
  }

  private static long scaleFor(TreeProblem problem, double typicalCost) {
    double costliest = (double) Arrays.stream(problem.cost).max().orElse(0);
    long scale = 1;
    while (typicalCost * (double) scale < FINENESS
        && 10 * costliest * (double) scale < LARGEST_PRICE) {
      scale *= 10;
    }
    return scale;
  }

  /**
   * How far the last snapshot's prices and fractional set were from agreeing on this one's optimum:
   * near 0 if little has changed, and 1 without them.
   */
  public double staleness() {
    return staleness;
  }

  private double gap() {
    double fractional = 0;
    for (int v = 0; v < problem.nodes; v++) {
      fractional += relaxation.share(v) * (double) problem.cost[v];
    }
    return Math.min(1, Math.abs(fractional - best.estimate()) / Math.max(1, fractional));
  }

  /** Steps until the budget is over or the prices prove {@code knownCost}. */
  public void improve(long knownCost, Budget budget) {
    while (best.bound() < knownCost && relaxation.stepsWithin(budget) > 0) {
      if (rounds >= FIRST_WIDE_ROUND && rounds % 2 == 1 && relaxation.hasRoundIn(budget)) {
        Budget search = budget.another(budget.left() / 4);
        relaxation.renewEntries(rounds >= FIRST_GROWING_ROUND && rounds % 4 == 3, search);
        budget.spend(search.spent());
      }
      round(budget);
    }
  }

  private void round(Budget budget) {
    relaxation.round(budget);
    rounds++;
    TreePrices prices = new TreePrices(relaxation.program, scale);
    best = prices.estimate() >= best.estimate() ? prices : best;
  }

  /** No valid set costs less, in cost units. */
  public long bound() {
    return best.bound();
  }

  /** The best proof so far, of any size. */
  public NodeProof proof() {
    return TreeProofs.of(relaxation.program, best);
  }

  /** The same, without as many of its lowest prices as it takes to fit. The budget mends it. */
  public NodeProof proof(ProofSize room, Budget budget) {
    NodeProof proof = proof();
    double load = room.load(proof);
    for (int tries = 0; load > 1 && best.thin(1 / load); tries++) {
      if (tries < THINNING_ROUNDS && relaxation.stepsWithin(budget) > 0) {
        relaxation.program.keepOnly(best);
        round(budget);
      }
      proof = proof();
      load = room.load(proof);
    }
    return proof;
  }
}
