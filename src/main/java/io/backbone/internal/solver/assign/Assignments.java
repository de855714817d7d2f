package io.backbone.internal.solver.assign;

import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.Rules;
import io.backbone.internal.solver.rules.model.Reach;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Chooses each node's server. A member serves itself or, with gateways, has a next hop. Any other
 * node takes the member with the best link, or with the best way to a gateway, that has room.
 */
public final class Assignments {
  private Assignments() {}

  /**
   * Each node's server, or -1 if it has none.
   *
   * @param had each node's last server, or -1
   * @param weights by node, how many times a link to it counts, so that weak members are spared
   */
  public static int[] choose(
      Rules rules, boolean[] members, boolean[] leftOut, IntUnaryOperator had, long[] weights) {
    Reach reach = rules.reach();
    LinkCosts costs = new LinkCosts(rules.model().network(), had, weights);
    boolean[] clients =
        Indexed.marked(members.length, v -> !members[v] && rules.demand(v) > 0 && !leftOut[v]);
    Routes routes = new Routes(reach, costs, members);
    if (reach.isRooted()) {
      routes.find(clients, rules.hasCapacities());
    }
    Seats seats = new Seats(reach.graph(), costs, routes, rules.capacities());
    for (int v = 0; v < clients.length; v++) {
      if (clients[v]) {
        seats.seat(v);
      }
    }
    int[] servers = new int[members.length];
    Arrays.setAll(servers, v -> members[v] ? routes.nextHop(v) : seats.serverOf(v));
    return servers;
  }
}
