package io.backbone.internal.engine;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps a snapshot's current members, and adds the few nodes that serve the most. */
public final class Additions {
  private Additions() {}

  /**
   * Solves with the current members pinned, under a cap that has room for them, the gateways and
   * {@code most} more. No slack gives up service.
   *
   * @throws InputException if the current members cannot all be kept
   */
  public static CheckedResult solve(Snapshot snapshot, int most, Settings base, Control control) {
    if (most < 1) {
      throw InputException.impossible("add must be a whole number of at least 1, not " + most);
    }
    Settings asked = snapshot.overrides().applyTo(base);
    NetworkGraph asSent = snapshot.network();
    NetworkGraph counted = CountedLinks.of(asSent, asked, new LastResult(null, asSent)).network();
    if (asked.maxMembers() > 0) {
      throw InputException.impossible(
          "add cannot be combined with %s: each sets the number of members"
              .formatted(asked.describe(Option.MAX_MEMBERS)));
    }
    int additions = Math.min(most, Math.max(1, asSent.nodeCount()));
    int cap = given(counted) + additions;
    Snapshot pinned =
        new Snapshot(
            snapshot.networkId(),
            snapshot.timestamp(),
            asSent.withPinned(asSent::isCurrentMember),
            Overrides.NONE);
    Settings capped = asked.with(Option.MAX_MEMBERS, cap).with(Option.SLACK, 0.0);
    CheckedResult outcome;
    try {
      outcome = Engine.solve(pinned, null, capped, control);
    } catch (InputException e) {
      throw e.at("add %d pins the current members under max-members %d".formatted(most, cap));
    }
    String digest = withCosts(counted, outcome.result().costs()).digest();
    SolveResult result = Engine.checked(snapshot, outcome.result().ofAdditions(additions, digest));
    return new CheckedResult(result, outcome.memory(), outcome.solveNanos());
  }

  private static NetworkGraph withCosts(
      NetworkGraph network, @Nullable Map<String, Double> inIdOrder) {
    return inIdOrder == null
        ? network
        : network.withCosts(inIdOrder.values().stream().mapToDouble(cost -> cost).toArray());
  }

  private static int given(NetworkGraph network) {
    for (int v = 0; v < network.nodeCount(); v++) {
      if (network.isCurrentMember(v) && network.role(v) == NodeRole.EXCLUDED) {
        throw InputException.impossible(
            "add keeps every current member, but node %s is excluded"
                .formatted(UserText.quote(network.id(v))));
      }
    }
    return (int)
        IntStream.range(0, network.nodeCount())
            .filter(v -> network.isCurrentMember(v) || network.role(v) == NodeRole.GATEWAY)
            .count();
  }
}
