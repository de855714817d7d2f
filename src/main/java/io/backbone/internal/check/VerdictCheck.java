package io.backbone.internal.check;

import io.backbone.internal.check.bound.ExactSum;
import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Proof;

/** Checks the cost, and the verdicts that must follow from it and the lower bound. */
final class VerdictCheck {
  private static final double RATIO_TOLERANCE = 1e-9;

  private VerdictCheck() {}

  /** The double nearest to the exact sum. */
  static double costOf(NetworkGraph network, boolean[] members) {
    ExactSum sum = new ExactSum();
    for (int v = 0; v < members.length; v++) {
      if (members[v]) {
        sum.addCost(network.cost(v));
      }
    }
    return sum.value().doubleValue();
  }

  static void check(double cost, Settings settings, Certification claim, Faults faults) {
    double bound = claim.lowerBound();
    faults.expect("cost", claim.cost(), cost);
    if (!(bound >= 0 && bound <= cost)) {
      faults.add("lowerBound is " + bound + ", which is not between 0 and the cost " + cost);
    }
    if (claim.witness().bound() > bound) {
      faults.add("lowerBound is " + bound + ", below the witness's " + claim.witness().bound());
    }
    Proof proof = claim.proof();
    if (proof != null && proof.bound() > bound) {
      faults.add("lowerBound is " + bound + ", below the proof's " + proof.bound());
    }
    faults.expect("optimal", claim.optimal(), cost <= bound);
    faults.expect("twoApproximation", claim.twoApproximation(), cost <= 2 * bound);
    checkRatio(claim, cost, faults);
    Double factor = claim.bakerFactor();
    if (factor != null && (settings.connected() || settings.rooted() || settings.survivable())) {
      faults.add("bakerFactor is stated, but Baker's ratio does not hold for connected sets");
    } else if (factor != null && !claim.paper().planar()) {
      faults.in("planar").add("bakerFactor is stated, but the kernel is said not to be planar");
    } else if (factor != null && !isClose(factor, 1 + settings.epsilon())) {
      faults.expect("bakerFactor", factor, 1 + settings.epsilon());
    }
  }

  private static void checkRatio(Certification claim, double cost, Faults faults) {
    Double stated = claim.ratio();
    if (claim.lowerBound() > 0) {
      if (stated == null || !isClose(stated, cost / claim.lowerBound())) {
        faults.expect("ratio", stated, cost / claim.lowerBound());
      }
    } else {
      faults.expect("ratio", stated, cost == 0 ? Double.valueOf(1) : null);
    }
  }

  private static boolean isClose(double stated, double actual) {
    return Math.abs(stated / actual - 1) <= RATIO_TOLERANCE;
  }
}
