package io.backbone.internal.check;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tests a bound on the solver's word against what is left of the set without its needless members.
 */
final class SpareCheck {
  private SpareCheck() {}

  static void check(RuleCheck rules, boolean[] members, SolveResult result, Faults faults) {
    NetworkGraph network = rules.needs.network;
    Certification claim = result.certification();
    if (claim.lowerBound() <= claim.statedBound()
        || result.settings().hasRules()
        || result.settings().hasCapacities(network)
        || (result.settings().connected()
            && !IntStream.range(0, members.length).allMatch(rules.needs::isNeedy))) {
      return;
    }
    int[] demands = rules.promiseToAll().demands();
    Graph graph = network.graph();
    int[] surplus = new int[members.length];
    Arrays.setAll(surplus, v -> -demands[v]);
    for (int v = 0; v < members.length; v++) {
      if (members[v]) {
        addAround(graph, v, 1, surplus);
      }
    }
    boolean[] left = members.clone();
    boolean shrunk = false;
    for (int v = 0; v < left.length; v++) {
      if (left[v]
          && !network.role(v).isAlwaysMember()
          && isSpare(graph, v, surplus, left, result.settings().connected())) {
        left[v] = false;
        shrunk = true;
        addAround(graph, v, -1, surplus);
      }
    }
    double cost = shrunk ? VerdictCheck.costOf(network, left) : Double.POSITIVE_INFINITY;
    if (cost < claim.lowerBound()) {
      faults.add(
          "lowerBound is %s, but without its needless members the set costs %s"
              .formatted(claim.lowerBound(), cost));
    }
  }

  /** Of a connected set only a leaf is tried, since it joins no others. */
  private static boolean isSpare(
      Graph graph, int member, int[] surplus, boolean[] members, boolean connected) {
    boolean spare = surplus[member] > 0;
    int memberNeighbours = 0;
    for (int arc = graph.firstArc(member); arc < graph.endArc(member) && spare; arc++) {
      spare = surplus[graph.head(arc)] > 0;
      memberNeighbours += members[graph.head(arc)] ? 1 : 0;
    }
    return spare && (!connected || memberNeighbours == 1);
  }

  private static void addAround(Graph graph, int node, int amount, int[] counts) {
    counts[node] += amount;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      counts[graph.head(arc)] += amount;
    }
  }
}
