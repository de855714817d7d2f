package io.backbone.internal.check.rule;

import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.Failures;

/** Checks who is chosen, and that each node has its members in reach. */
record CoverVerifier(Needs needs) implements Verifier {
  @Override
  public void check(boolean[] members, boolean[] owed, Failures failures, Faults faults) {
    NetworkGraph network = needs.network;
    Graph graph = needs.graph;
    int[] have = new int[members.length];
    for (int v = 0; v < members.length; v++) {
      for (int arc = graph.firstArc(v); members[v] && arc <= graph.endArc(v); arc++) {
        have[arc < graph.endArc(v) ? graph.head(arc) : v]++;
      }
      if (members[v] && !needs.allowed(v)) {
        faults.add("excluded nodes are in the set", network.id(v));
      } else if (!members[v] && network.role(v).isAlwaysMember()) {
        faults.in(Fault.ROLE).add("pinned nodes are not in the set", network.id(v));
      }
    }
    for (int v = 0; v < members.length; v++) {
      if (owed[v] && have[v] < needs.demands[v]) {
        failures.at(
            v, have[v] == 0 ? "nodes are not covered" : "nodes have too few members in reach");
      }
    }
  }
}
