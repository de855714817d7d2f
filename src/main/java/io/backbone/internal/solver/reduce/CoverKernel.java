package io.backbone.internal.solver.reduce;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the {@link Reducer} left. The whole cover's optimum is {@link #takenCost} plus the kernel's.
 *
 * <p>A folded candidate stands for more than its node, so only {@link #lift} turns a set of the
 * kernel into nodes.
 */
public final class CoverKernel {
  private final Cover whole;
  private final Subcover kept;
  private final ReductionTrail trail;
  private final long takenCost;

  CoverKernel(Cover whole, Subcover kept, ReductionTrail trail, long takenCost) {
    this.whole = whole;
    this.kept = kept;
    this.trail = trail;
    this.takenCost = takenCost;
  }

  public Cover cover() {
    return kept.cover();
  }

  public long takenCost() {
    return takenCost;
  }

  /** Candidates of the whole for which others, no costlier, can stand in nearly any set. */
  public boolean[] outdone() {
    boolean[] outdone = new boolean[whole.candidates];
    trail.markOutdone(outdone);
    return outdone;
  }

  /** A set that covers the kernel, as one that covers the whole for {@link #takenCost} more. */
  public boolean[] lift(boolean[] chosen) {
    return asSet(liftShares(asShares(chosen)));
  }

  /**
   * A proof that overloads no candidate of the kernel, as one of the whole. With single demands it
   * proves {@link #takenCost} more; with others it is only a start.
   */
  public CutProof lift(CutProof proof, long scale) {
    long[] prices = new long[whole.elements];
    for (int e = 0; e < proof.prices().length; e++) {
      prices[kept.elements()[e]] = proof.prices()[e];
    }
    List<Cut> cuts =
        proof.cuts().stream()
            .map(cut -> cut.renumbered(kept.elements(), kept.candidates()))
            .toList();
    CutUnfolding unfolding = new CutUnfolding(whole.elements, cuts, proof.cutPrices());
    trail.liftPrices(prices, whole.cost, scale, unfolding);
    return new CutProof(
        prices, unfolding.cuts(), proof.cutPrices(), proof.scaledBound() + takenCost * scale);
  }

  /** An estimate of the whole as a start for the kernel. */
  public Estimate project(Estimate estimate) {
    double[] prices = estimate.prices().clone();
    trail.projectPrices(prices);
    List<Cut> cuts = new ArrayList<>(estimate.cuts());
    if (!cuts.isEmpty()) {
      int[] elements = places(kept.elements(), whole.elements);
      int[] candidates = places(kept.candidates(), whole.candidates);
      trail.projectElements(elements);
      cuts.replaceAll(cut -> cut.renumbered(elements, candidates));
    }
    return new Estimate(
        projectShares(estimate.shares()),
        Indexed.pick(prices, kept.elements()),
        cuts,
        estimate.cutPrices());
  }

  private static int[] places(int[] kept, int count) {
    int[] places = new int[count];
    Arrays.fill(places, -1);
    for (int i = 0; i < kept.length; i++) {
      places[kept[i]] = i;
    }
    return places;
  }

  /** A set of the whole as a start for the kernel, which it need not cover. */
  public boolean[] project(boolean[] chosen) {
    return asSet(projectShares(asShares(chosen)));
  }

  /** A fractional set of the whole as a start for the kernel. */
  public double[] projectShares(double[] shares) {
    double[] moved = shares.clone();
    trail.projectShares(moved);
    return Indexed.pick(moved, kept.candidates());
  }

  /** A fractional set of the kernel as one of the whole. */
  public double[] liftShares(double[] shares) {
    double[] lifted = new double[whole.candidates];
    for (int c = 0; c < shares.length; c++) {
      lifted[kept.candidates()[c]] = shares[c];
    }
    trail.liftShares(lifted);
    return lifted;
  }

  private static double[] asShares(boolean[] chosen) {
    double[] shares = new double[chosen.length];
    for (int c = 0; c < shares.length; c++) {
      shares[c] = chosen[c] ? 1 : 0;
    }
    return shares;
  }

  private static boolean[] asSet(double[] shares) {
    boolean[] chosen = new boolean[shares.length];
    for (int c = 0; c < chosen.length; c++) {
      chosen[c] = shares[c] > 0;
    }
    return chosen;
  }
}
