package io.backbone.internal.check.rule;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.message.Failures;

/** Checks that each node reaches a gateway through members, within the hop limit. */
record GatewayVerifier(Needs needs) implements Verifier {
  @Override
  public void check(boolean[] members, boolean[] owed, Failures failures, Faults faults) {
    if (GatewayHops.gateways(needs.network).length == 0) {
      faults.add("nodes are to be served from gateways, but there is none");
    }
    int limit = needs.settings.maxHops();
    String fault =
        "nodes reach no gateway through members" + (limit > 0 ? " within " + limit + " hops" : "");
    int[] hops = needs.hopsThrough(v -> members[v]);
    for (int v = 0; v < members.length; v++) {
      if (owed[v] && needs.isReachable(v) && hops[v] < 0) {
        failures.at(v, fault);
      }
    }
  }

  /** One, if the separator meets every path to a gateway that is short enough. */
  @Override
  public int demandOf(int node, Flood separator, Needs.Promise promise) {
    int limit = needs.settings.maxHops();
    Flood.Way inTime =
        (v, hops) ->
            needs.allowed(v)
                && needs.isReachable(v)
                && (limit == 0 || hops + needs.fewestHops[v] <= limit);
    return needs.fewestHops[node] > 0
            && separator.encloses(node, inTime, v -> needs.isGateway(v) && !separator.holds(v))
        ? 1
        : 0;
  }
}
