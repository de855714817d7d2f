package io.backbone.internal.check;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.result.SolveResult;
import java.util.Map;

/**
 * Holds the costs that a result was solved with to the snapshot's own costs and batteries. The
 * level that a node was counted at depends on earlier readings, so each cost has a range.
 */
final class BatteryCostCheck {
  /** How far a level may lie above and below its reading, with the rounding to thousandths. */
  private static final double ABOVE = 0.026;

  private static final double BELOW = 0.051;
  private static final double MEMBERS_SHARE = 0.2;
  private static final double COST_STEP = 0.001;

  private BatteryCostCheck() {}

  /** The network with the result's costs, if it states any. */
  static NetworkGraph priced(NetworkGraph given, SolveResult result, Faults faults) {
    Map<String, Double> stated = result.costs();
    if ((stated != null) != result.settings().spareBatteries()) {
      (stated == null ? faults.in("costs") : faults)
          .add("costs must be stated when batteries are spared, and only then");
    }
    if (stated == null || !result.settings().spareBatteries()) {
      return given;
    }
    // A site that had to be kept was solved as a pinned node, which may be on mains.
    NetworkGraph own = SolvedGraph.withKeptMembers(given, result, new Faults());
    double[] costs = new double[own.nodeCount()];
    boolean spares = false;
    double dearest = Double.MIN_NORMAL;
    for (int v = 0; v < costs.length; v++) {
      spares |= !isFree(own, v) && own.get(Attribute.BATTERY, v) != null;
      dearest = isFree(own, v) ? dearest : Math.max(dearest, own.cost(v));
    }
    int named = 0;
    for (int v = 0; v < costs.length; v++) {
      Double cost = stated.get(own.id(v));
      Double charge = own.get(Attribute.BATTERY, v);
      named += cost == null ? 0 : 1;
      costs[v] =
          cost != null && cost >= 0 && cost <= NetworkGraph.MAX_COST ? cost + 0.0 : own.cost(v);
      if (cost == null) {
        faults.add("costs leaves out nodes", own.id(v));
      } else if (charge != null && charge < 0) {
        faults.add("the snapshot has batteries that are no charge", own.id(v));
      } else if (!(spares ? follows(cost, own, v, dearest) : cost == own.cost(v))) {
        faults.add("costs do not follow from the snapshot's batteries and costs", own.id(v));
      }
    }
    if (named < stated.size()) {
      faults.add("costs names nodes that are not in the graph");
    }
    return given.withCosts(costs);
  }

  private static boolean isFree(NetworkGraph own, int node) {
    return own.role(node) == NodeRole.EXCLUDED
        || (own.get(Attribute.BATTERY, node) == null && own.role(node) != NodeRole.SITE);
  }

  private static boolean follows(double cost, NetworkGraph own, int node, double dearest) {
    if (isFree(own, node)) {
      return cost == 0;
    }
    Double reading = own.get(Attribute.BATTERY, node);
    double charge = reading == null ? 1 : reading;
    double share = own.cost(node) / dearest;
    double least = Math.floor(MEMBERS_SHARE * costAt(Math.min(1, charge + ABOVE)));
    double most = Math.ceil(costAt(Math.max(0, charge - BELOW)));
    return cost >= Math.max(0, share * least - COST_STEP) && cost <= share * most + 2 * COST_STEP;
  }

  private static double costAt(double level) {
    return 10 * StrictMath.pow(1.05 / (level + 0.05), 6);
  }
}
