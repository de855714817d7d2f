package io.backbone.internal.solver;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofNumbering;
import io.backbone.internal.solver.reduce.Components;
import io.backbone.internal.solver.reduce.CoverKernel;
import io.backbone.internal.solver.reduce.CutSplit;
import io.backbone.internal.solver.reduce.Reducer;
import io.backbone.internal.solver.reduce.Subcover;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model cut down to the pieces of its kernel, and the way back from them to nodes. */
final class ReducedProblem {
  final Cover whole;
  final List<Piece> pieces = new ArrayList<>();
  final long scale;
  final CutStage cuts;

  private final Remainder remainder;
  private final @Nullable WarmStart start;
  private final CoverKernel kernel;
  private final List<Subcover> parts;

  ReducedProblem(Remainder remainder, long seed) {
    this.remainder = remainder;
    whole = remainder.cover();
    scale = remainder.scale();
    start = remainder.start();
    kernel = Reducer.reduce(whole);
    parts = Components.of(kernel.cover());
    boolean warm = start != null && !parts.isEmpty();
    boolean[] chosen =
        start != null && warm
            ? kernel.project(start.chosen())
            : new boolean[kernel.cover().candidates];
    List<Estimate> estimates = start != null && warm ? inPieces(start.witness()) : null;
    Rng seeds = new Rng(seed);
    for (Subcover part : parts) {
      pieces.add(
          new Piece(
              part,
              part.take(chosen),
              estimates == null ? Estimate.none(part.cover()) : estimates.get(pieces.size()),
              start == null ? null : start.nearChange(),
              seeds.nextLong()));
    }
    cuts = new CutStage(this, start != null && warm ? start.proof() : null, seeds.nextLong());
  }

  /** An estimate of the whole as a start for each piece. */
  List<Estimate> inPieces(Estimate estimate) {
    return CutSplit.among(kernel.project(estimate), parts);
  }

  /** Gives each piece its part of a relaxation of the whole, and of a cheaper cover if any. */
  void guidePieces(Estimate estimate, boolean @Nullable [] cheaper) {
    List<Estimate> estimates = inPieces(estimate);
    boolean[] chosen = cheaper == null ? null : kernel.project(cheaper);
    for (int i = 0; i < estimates.size(); i++) {
      Piece piece = pieces.get(i);
      piece.guide(estimates.get(i), 0);
      piece.takeBranched(chosen == null ? null : piece.part.take(chosen), 0);
    }
  }

  int kernelSize() {
    return kernel.cover().size();
  }

  boolean[] outdone() {
    return kernel.outdone();
  }

  /** At most so many nodes cover the elements of this piece. */
  long reachOf(Cover piece) {
    Graph graph = remainder.model().graph();
    long reach = Arrays.stream(piece.elementNode).mapToLong(v -> graph.degree(v) + 1L).sum();
    return Math.min(reach, graph.nodeCount());
  }

  long givenCost() {
    return remainder.givenCost();
  }

  /** The share of a fresh solve's work that this one is due. */
  double share() {
    return start == null ? 1 : EffortTable.warmShare(start.changed());
  }

  /** What every set pays outside the pieces. */
  long fixedCost() {
    return remainder.givenCost() + kernel.takenCost();
  }

  long cost() {
    return fixedCost() + pieces.stream().mapToLong(Piece::cost).sum();
  }

  long lowerBound() {
    return fixedCost() + pieces.stream().mapToLong(Piece::bound).sum();
  }

  Control.Progress progress() {
    return Control.Progress.of(remainder.model(), cost(), lowerBound());
  }

  /** The pieces' best sets as one set of nodes. */
  boolean[] members() {
    boolean[] chosen = new boolean[kernel.cover().candidates];
    for (Piece piece : pieces) {
      piece.part.put(piece.chosen(), chosen);
    }
    return remainder.members(kernel.lift(chosen));
  }

  /**
   * The pieces' prices on the original graph. With demands above 1 they do not lift exactly, and
   * are only the start of a relaxation of the whole.
   */
  NodePrices prices(EffortTable effort) {
    if (whole.hasSingleDemands()) {
      return remainder.nodePrices(liftedPrices().prices(), liftedShares());
    }
    Estimate lifted = liftedEstimate();
    LpRelaxation relaxation =
        new LpRelaxation(
            whole, lifted.shares(), (start == null ? lifted : start.witness()).prices());
    long work = effort.relaxationWork(whole, share());
    relaxation.improve(cost() - remainder.givenCost(), effort.lpTolerance(), new Budget(work));
    return remainder.nodePrices(
        Prices.settle(whole, relaxation.prices(), scale), relaxation.shares());
  }

  /** The pieces' relaxations without cuts, as a start for one of the whole. */
  Estimate liftedEstimate() {
    return liftedPrices().estimate(liftedShares(), scale);
  }

  private CutProof liftedPrices() {
    return liftProofs(pieces.stream().map(Piece::prices).toList());
  }

  private double[] liftedShares() {
    return liftShares(pieces.stream().map(Piece::shares).toList());
  }

  /** A proof and a fractional set for each piece, as a proof on the network. */
  NodeProof lift(List<CutProof> proofs, List<double[]> shares) {
    double[] lifted = liftShares(shares);
    // The bound is worked out anew on the whole, so that no claim rests on the lifting.
    CuttingPlanes onWhole =
        new CuttingPlanes(whole, liftProofs(proofs).estimate(lifted, scale), scale);
    onWhole.settleOnce(new Budget(0));
    return onNodes(onWhole.proof(), lifted);
  }

  /** A proof of the whole, on the network. */
  NodeProof onNodes(CutProof proof, double[] shares) {
    return ProofNumbering.toNodes(remainder.model(), whole, proof, scale, shares);
  }

  private CutProof liftProofs(List<CutProof> proofs) {
    long[] prices = new long[kernel.cover().elements];
    List<Cut> joined = new ArrayList<>();
    long[] cutPrices = new long[proofs.stream().mapToInt(proof -> proof.cuts().size()).sum()];
    long bound = 0;
    for (int i = 0; i < proofs.size(); i++) {
      CutProof proof = proofs.get(i);
      Subcover part = parts.get(i);
      for (int e = 0; e < part.elements().length; e++) {
        prices[part.elements()[e]] = proof.prices()[e];
      }
      int first = joined.size();
      System.arraycopy(proof.cutPrices(), 0, cutPrices, first, proof.cuts().size());
      for (Cut cut : proof.cuts()) {
        joined.add(cut.renumbered(part.elements(), part.candidates()).shifted(first));
      }
      bound += proof.scaledBound();
    }
    return kernel.lift(new CutProof(prices, joined, cutPrices, bound), scale);
  }

  private double[] liftShares(List<double[]> byPiece) {
    double[] shares = new double[kernel.cover().candidates];
    for (int i = 0; i < byPiece.size(); i++) {
      int[] candidates = parts.get(i).candidates();
      for (int c = 0; c < candidates.length; c++) {
        shares[candidates[c]] = byPiece.get(i)[c];
      }
    }
    return kernel.liftShares(shares);
  }
}
