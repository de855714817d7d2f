package io.backbone.internal.solver;

import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.bound.Relaxation;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.reduce.Components;
import io.backbone.internal.solver.reduce.Kernel;
import io.backbone.internal.solver.reduce.Part;
import io.backbone.internal.solver.reduce.Reducer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model cut down to the pieces of its kernel, and the way back from them to nodes. */
final class ReducedProblem {
  /** Prices are published in millionths of a cost of 1, where they fit. */
  private static final int PRICE_DECIMALS = 6;

  /** All that the given nodes leave to cover. */
  final Cover whole;

  final List<Piece> pieces = new ArrayList<>();
  final long scale;

  private final @Nullable Start start;
  private final Model model;
  private final Kernel kernel;
  private final long givenCost;

  ReducedProblem(Model model, @Nullable Previous previous, long seed) {
    this.model = model;
    boolean[] given = model.given();
    givenCost = model.costOf(given);
    whole = model.remainder(given);
    int decimals = Math.max(0, PRICE_DECIMALS - model.units().decimals());
    scale = Prices.scaleFor(whole, (long) StrictMath.pow(10, decimals));
    kernel = Reducer.reduce(whole);
    start = previous == null ? null : Start.of(model, whole, previous);
    Start kernelStart = start == null || kernel.cover().elements == 0 ? null : start.in(kernel);
    Rng seeds = new Rng(seed);
    for (Part part : Components.of(kernel.cover())) {
      pieces.add(new Piece(part, kernelStart, seeds.nextLong()));
    }
  }

  /** The share of a fresh solve's work that this one is due. */
  double share() {
    return start == null ? 1 : Allowance.warmShare(start.changed());
  }

  /** What every set pays outside the pieces. */
  long fixedCost() {
    return givenCost + kernel.takenCost();
  }

  long cost() {
    return fixedCost() + pieces.stream().mapToLong(Piece::cost).sum();
  }

  long lowerBound() {
    return fixedCost() + pieces.stream().mapToLong(Piece::bound).sum();
  }

  Control.Progress progress() {
    return Control.Progress.of(model, cost(), lowerBound());
  }

  /** The pieces' best sets as one set of nodes. */
  boolean[] members() {
    boolean[] chosen = new boolean[kernel.cover().candidates];
    for (Piece piece : pieces) {
      piece.part.put(piece.chosen(), chosen);
    }
    boolean[] members = model.given();
    whole.markNodes(kernel.lift(chosen), members);
    return members;
  }

  /**
   * The pieces' prices on the original graph. With demands above 1 they do not lift exactly, and
   * are only the start of a relaxation of the whole.
   */
  NodePrices prices(Allowance allowance) {
    long[] kernelPrices = new long[kernel.cover().elements];
    double[] kernelShares = new double[kernel.cover().candidates];
    for (Piece piece : pieces) {
      for (int e = 0; e < piece.cover.elements; e++) {
        kernelPrices[piece.part.elements()[e]] = piece.prices()[e];
      }
      double[] shares = piece.shares();
      for (int c = 0; c < shares.length; c++) {
        kernelShares[piece.part.candidates()[c]] = shares[c];
      }
    }
    long[] prices = kernel.liftPrices(kernelPrices, scale);
    double[] shares = kernel.liftShares(kernelShares);
    if (!whole.hasSingleDemands()) {
      double[] estimate = new double[prices.length];
      for (int e = 0; e < prices.length; e++) {
        estimate[e] = (double) prices[e] / (double) scale;
      }
      Relaxation relaxation =
          new Relaxation(whole, shares, start == null ? estimate : start.prices());
      long work = allowance.relaxationWork(whole, share());
      relaxation.improve(cost() - givenCost, allowance.tolerance(), new Budget(work));
      prices = Prices.settle(whole, relaxation.prices(), scale);
      shares = relaxation.shares();
    }
    return NodePrices.of(model.nodeCount(), givenCost, whole, prices, scale, shares);
  }
}
