package io.backbone.internal.check;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Checks that the means named in {@code provedBy} exist, apply, and can account for the bound. */
final class MeansCheck {
  private MeansCheck() {}

  static void check(NetworkGraph network, SolveResult result, Faults faults) {
    Certification claim = result.certification();
    for (String label : claim.provedBy()) {
      BoundSource means = named(label);
      if (means == null) {
        faults.add("provedBy names an unknown means: " + UserText.quote(label));
      } else {
        checkApplies(means, network, result.settings(), claim, faults);
      }
    }
    if (claim.lowerBound() > claim.statedBound()
        && claim.provedBy().stream().allMatch(BoundSource::isCheckable)
        && claim.lowerBound() > checkedBound(network, claim)
        && claim.lowerBound()
            > claim.statedBound()
                + (result.formatVersion().isBefore(FormatVersion.V3)
                    ? unitOfCutCosts(network)
                    : 0)) {
      faults
          .in("provedBy")
          .add(
              "lowerBound is %s, but the means in provedBy prove only %s"
                  .formatted(claim.lowerBound(), claim.statedBound()));
    }
  }

  /**
   * Every set costs a whole number of the costs' last digit, so a stated bound rounds up to one.
   */
  static double checkedBound(NetworkGraph network, Certification claim) {
    double stated = claim.statedBound();
    if (!(stated >= 0 && stated < claim.lowerBound())) {
      return Math.min(claim.lowerBound(), Math.max(0, stated));
    }
    return Math.min(
        claim.lowerBound(),
        BigDecimal.valueOf(stated).setScale(decimals(network), RoundingMode.CEILING).doubleValue());
  }

  /**
   * Release 0.1.0 cut costs with very many digits to a coarser unit, and rounded the witness's
   * bound up to that. This is at least that unit, or 0 if no cost was cut.
   */
  private static double unitOfCutCosts(NetworkGraph network) {
    double largest = 0;
    double total = 0;
    for (int v = 0; v < network.nodeCount(); v++) {
      largest = Math.max(largest, network.cost(v));
      total += network.cost(v);
    }
    double unit = Math.max(1e-9, Math.max(largest * 1e-11, total * 1e-16));
    int decimals = decimals(network);
    return decimals > 0 && Math.pow(10, -decimals) < unit ? unit : 0;
  }

  private static int decimals(NetworkGraph network) {
    int decimals = 0;
    for (int v = 0; v < network.nodeCount(); v++) {
      double cost = network.cost(v);
      if (cost != Math.rint(cost)) {
        decimals = Math.max(decimals, BigDecimal.valueOf(cost).stripTrailingZeros().scale());
      }
    }
    return decimals;
  }

  private static void checkApplies(
      BoundSource means,
      NetworkGraph network,
      Settings settings,
      Certification claim,
      Faults faults) {
    String names = "provedBy names " + means.label() + ", but ";
    if (means == BoundSource.PROOF && claim.proof() == null) {
      faults.add(names + "there is none");
    } else if (means == BoundSource.DP && claim.dp().pieces() == 0) {
      faults.in("pieces").add(names + "the DP solved no piece");
    } else if (means == BoundSource.CONNECTIVITY
        && !(settings.connected() || settings.rooted() || settings.survivable())) {
      faults.add(names + "the set need not be connected");
    } else if (means == BoundSource.CAPACITY && !settings.hasCapacities(network)) {
      faults.add(names + "no node has one");
    } else if (means == BoundSource.BAKER
        && settings.pipeline() != PipelineKind.PAPER
        && !claim.paper().planar()) {
      faults.in("planar").add(names + "the kernel is said not to be planar");
    }
  }

  private static @Nullable BoundSource named(String label) {
    for (BoundSource means : BoundSource.values()) {
      if (means.label().equals(label)) {
        return means;
      }
    }
    return null;
  }
}
