package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.RowFinder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works on a problem's proof, from nothing or from the last snapshot's. It bounds the cost or,
 * under a cap, the nodes left out. The same calls with the same budgets give the same proof.
 */
public final class Prover {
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

  private final Problem problem;
  private final Tree tree;
  private final long[] cost;
  private final double unit;
  private final List<RowFinder> finders;
  private final long scale;
  private final double staleness;
  private Relaxation relaxation;
  private WholePrices best;
  private int rounds;

  private Prover(
      Problem problem, Tree tree, long[] cost, double unit, @Nullable NodeProof last, Rng rng) {
    this.problem = problem;
    this.tree = tree;
    this.cost = cost;
    this.unit = unit;
    finders = Relaxation.findersOf(problem, rng);
    scale = scaleFor(cost, problem.scope.isCapped() ? 1 : unit);
    relaxation = blank();
    boolean warm = last != null && Proofs.resume(relaxation, last);
    if (!warm) {
      relaxation.firstPoint().startAfresh();
    }
    best = new WholePrices(relaxation.program, scale);
    staleness = warm ? gap() : 1;
    rounds = warm ? FIRST_WIDE_ROUND - 1 : 0;
    if (warm && staleness > SUSPECT_GAP) {
      Relaxation fresh = blank();
      fresh.firstPoint().startAfresh();
      takeIfBetter(fresh);
    }
  }

  /**
   * Null if a step would take more than {@code mostStepWork}.
   *
   * @param cost by node, of any sign
   * @param last the last snapshot's proof, carried to this one; only a start
   */
  public static @Nullable Prover ofCost(
      Problem problem, long[] cost, @Nullable NodeProof last, long mostStepWork, Rng rng) {
    NodeProof.Tree lastTree = last == null ? null : last.tree();
    Tree tree = new Tree(problem, lastTree == null ? new int[0] : lastTree.anchors());
    return tree.stepWork() > mostStepWork
        ? null
        : new Prover(problem, tree, cost, typicalCost(problem, cost), last, rng);
  }

  /** The same under a cap, where a usual member serves so many nodes. */
  public static @Nullable Prover ofLeftOut(
      Problem problem, double usualService, long mostStepWork, Rng rng) {
    Tree tree = new Tree(problem, new int[0]);
    return tree.stepWork() > mostStepWork
        ? null
        : new Prover(problem, tree, new long[problem.nodeCount()], usualService, null, rng);
  }

  /** The mean size of the cost of a node's cheapest coverer that has one; prices are about that. */
  private static double typicalCost(Problem problem, long[] cost) {
    Model model = problem.model;
    Graph graph = problem.graph;
    double total = 0;
    int count = 0;
    for (int v = 0; v < cost.length; v++) {
      long cheapest = Long.MAX_VALUE;
      for (int arc = graph.firstArc(v); model.demand(v) > 0 && arc <= graph.endArc(v); arc++) {
        int u = arc < graph.endArc(v) ? graph.head(arc) : v;
        if (cost[u] != 0 && Math.abs(cost[u]) < cheapest && model.allowed(u) && !model.pinned(u)) {
          cheapest = Math.abs(cost[u]);
        }
      }
      if (cheapest < Long.MAX_VALUE) {
        total += (double) cheapest;
        count++;
      }
    }
    return Math.max(1, total / Math.max(1, count));
  }

  private static long scaleFor(long[] cost, double typicalCost) {
    double costliest = (double) Arrays.stream(cost).max().orElse(0);
    long scale = 1;
    while (typicalCost * (double) scale < FINENESS
        && 10 * costliest * (double) scale < LARGEST_PRICE) {
      scale *= 10;
    }
    return scale;
  }

  private Relaxation blank() {
    return new Relaxation(new Program(problem, tree, cost, unit), finders);
  }

  /**
   * Goes on from the proof of a plain cover, cuts included, if it proves more than the present one.
   *
   * @param shares the fractional cover, by node
   */
  public void offer(NodeProof cover, double[] shares) {
    Relaxation other = blank();
    Proofs.startFromCover(other, cover, shares);
    takeIfBetter(other);
  }

  private void takeIfBetter(Relaxation other) {
    WholePrices offered = new WholePrices(other.program, scale);
    if (offered.estimate() > best.estimate()) {
      relaxation = other;
      best = offered;
      rounds = 0;
    }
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
    for (int v = 0; v < cost.length; v++) {
      fractional += relaxation.share(v) * (double) cost[v];
    }
    return Math.min(1, Math.abs(fractional - best.estimate()) / Math.max(1, fractional));
  }

  /** Whether rules add rows, which hold for one graph only and so are sought anew each time. */
  public boolean seeksRows() {
    return !finders.isEmpty();
  }

  public long stepWork() {
    return relaxation.program.stepWork();
  }

  /** Steps until the budget is over or the prices prove {@code known}. */
  public void improve(long known, Budget budget) {
    while (best.bound() < known && relaxation.stepsWithin(budget) > 0) {
      boolean wide = rounds >= FIRST_WIDE_ROUND;
      if (rounds % 2 == 1 && (wide || seeksRows()) && relaxation.hasRoundIn(budget)) {
        boolean grown = rounds >= FIRST_GROWING_ROUND && rounds % 4 == 3;
        budget.share(budget.left() / 4, part -> relaxation.renew(wide, grown, part));
      }
      round(budget);
    }
  }

  private void round(Budget budget) {
    relaxation.round(budget);
    rounds++;
    WholePrices prices = new WholePrices(relaxation.program, scale);
    best = prices.estimate() >= best.estimate() ? prices : best;
  }

  /** No valid set has a lower value. */
  public long bound() {
    return Math.max(best.bound(), problem.scope.isCapped() ? 0 : Long.MIN_VALUE);
  }

  /** The fractional set, by node. */
  public double[] shares() {
    return relaxation.program.shares.value;
  }

  Relaxation relaxation() {
    return relaxation;
  }

  /** The best proof so far, of any size. */
  public NodeProof proof() {
    return Proofs.of(relaxation.program, best);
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
