package io.backbone.internal.engine;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Witness;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.NodePrices;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.cover.CostUnits;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.proof.NodeCoverage;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** States the solver's bounds in the costs' own measure, and draws the verdicts from them. */
final class Certifier {
  /** Readers compare fractional costs with about half of this as their tolerance. */
  private static final double CLEAR_GAP = 2e-6;

  private Certifier() {}

  /** {@code covered} counts the nodes that the set serves. */
  static Certification certify(
      Model model, Solution solution, Settings settings, Control.Goal goal, int covered) {
    NodeCoverage coverage = solution.coverage();
    NetworkGraph network = model.network();
    CostUnits units = model.units();
    boolean whole = hasWholeCosts(network);
    double cost = costOf(network, solution.members(), whole);
    NodePrices prices = solution.prices();
    NodeProof proof = worthPublishing(network, solution, settings, goal);

    Set<BoundSource> means = solution.provedBy();
    BigDecimal lowerBound = BigDecimal.valueOf(solution.lowerBound());
    BigDecimal checkable = proof == null ? prices.bound() : proof.bound();
    if ((proof == null ? prices.boundInUnits() : proof.boundInUnits()) >= solution.lowerBound()) {
      means = EnumSet.of(proof == null ? BoundSource.WITNESS : BoundSource.PROOF);
      // A reader can round up to a whole unit only if no cost was cut to fit the unit.
      lowerBound = whole || isExact(network, units) ? lowerBound : checkable.min(lowerBound);
    }
    double bound = clearOfVerdicts(lowerBound.movePointLeft(units.decimals()).doubleValue(), cost);
    ToDoubleFunction<BigDecimal> stated =
        inUnits ->
            Math.min(
                bound,
                (whole
                        ? inUnits.setScale(0, RoundingMode.CEILING)
                        : inUnits.movePointLeft(units.decimals()))
                    .doubleValue());

    double factor = 1 + settings.epsilon();
    // Costs that were cut to fit the unit can leave the solver's proof of the factor a hair short.
    boolean exactUnits = units.toCost(model.costOf(solution.members())).doubleValue() == cost;
    boolean factorHolds = solution.bakerFactorHolds() && (exactUnits || cost <= factor * bound);
    return new Certification(
        cost,
        bound,
        bound > 0 ? Double.valueOf(cost / bound) : cost == 0 ? Double.valueOf(1) : null,
        cost <= bound,
        cost <= 2 * bound,
        means.stream().map(BoundSource::label).toList(),
        factorHolds ? factor : null,
        new Witness(
            stated.applyAsDouble(prices.bound()),
            priceUnit(units, prices.scale()),
            ProofById.prices(network, prices.prices())),
        solution.paper(),
        solution.dp(),
        proof == null
            ? null
            : ProofById.of(
                network,
                proof,
                stated.applyAsDouble(proof.bound()),
                priceUnit(units, proof.scale())),
        coverage == null ? null : ProofById.coverage(network, coverage, covered));
  }

  /**
   * The proof, if it shows more than the witness and has room. Those who ask for more work get more
   * room.
   */
  private static @Nullable NodeProof worthPublishing(
      NetworkGraph network, Solution solution, Settings settings, Control.Goal goal) {
    NodeProof proof = solution.proof();
    if (proof == null || proof.boundInUnits() <= solution.prices().boundInUnits()) {
      return null;
    }
    boolean anySize = goal.allowsAnyProof(settings.effort());
    return anySize || new ProofSize(network, solution.prices().prices()).fits(proof)
        ? proof.pruned()
        : null;
  }

  /** The price that stands for a cost of 1. */
  private static long priceUnit(CostUnits units, long scale) {
    return BigDecimal.valueOf(scale).movePointRight(units.decimals()).longValueExact();
  }

  private static boolean isExact(NetworkGraph network, CostUnits units) {
    for (int v = 0; v < network.nodeCount(); v++) {
      if (units.toCost(units.byNode()[v]).compareTo(BigDecimal.valueOf(network.cost(v))) != 0) {
        return false;
      }
    }
    return true;
  }

  /**
   * Lowers a bound that only just fails to prove a verdict, so that a reader with a tolerance comes
   * to the same verdict as one without. A lower bound is still true.
   */
  private static double clearOfVerdicts(double bound, double cost) {
    for (double needed : new double[] {cost, cost / 2}) {
      if (bound < needed && bound > needed - CLEAR_GAP && needed > 10 * CLEAR_GAP) {
        return needed - CLEAR_GAP;
      }
    }
    return bound;
  }

  private static boolean hasWholeCosts(NetworkGraph network) {
    for (int v = 0; v < network.nodeCount(); v++) {
      if (network.cost(v) != Math.rint(network.cost(v))) {
        return false;
      }
    }
    return true;
  }

  /** The double nearest to the exact sum. */
  private static double costOf(NetworkGraph network, boolean[] members, boolean whole) {
    long wholeSum = 0;
    BigDecimal sum = BigDecimal.ZERO;
    for (int v = 0; v < members.length; v++) {
      if (members[v] && whole) {
        wholeSum += (long) network.cost(v);
      } else if (members[v]) {
        sum = sum.add(BigDecimal.valueOf(network.cost(v)));
      }
    }
    return whole ? (double) wholeSum : sum.doubleValue();
  }
}
