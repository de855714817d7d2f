package io.backbone.internal.solver.battery;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.Rules;
import io.backbone.internal.solver.rules.model.Reach;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Adds members that no rule needs, but that take clients off weaker ones. A member's drain grows
 * with its load, which the cheapest set knows nothing of.
 */
public final class Relief {
  /** Being a member is taken to drain as much as so many clients do. */
  private static final double TO_JOIN = 8;

  /** A member stays for less, so that it does not come and go. */
  private static final double TO_STAY = 4;

  /** A change of membership must also save so many clients of the average member. */
  private static final double FOR_A_CHANGE = 12;

  private final Rules rules;
  private final Graph graph;
  private final long[] scarcity;
  private final int[] capacities;
  private final boolean[] members;
  private final int[] servers;

  /** By client, the scarcity of its server. */
  private final long[] burden;

  /** Takes a valid set with its assignments. */
  public Relief(Rules rules, long[] scarcity, boolean[] members, int[] servers) {
    this.rules = rules;
    this.graph = rules.model().graph();
    this.scarcity = scarcity;
    this.capacities = rules.capacities();
    this.members = members;
    this.servers = servers;
    burden = new long[members.length];
    Arrays.setAll(burden, v -> members[v] || servers[v] < 0 ? 0 : scarcity[servers[v]]);
  }

  /** The set with the members that are worth adding, still valid and within these limits. */
  public boolean[] added(IntPredicate wasMember, long mostCost, int mostMembers) {
    double average =
        IntStream.range(0, members.length)
            .filter(v -> members[v])
            .mapToLong(v -> scarcity[v])
            .average()
            .orElse(0);
    double[] needed = new double[members.length];
    for (int v = 0; v < needed.length; v++) {
      double toJoin =
          scarcity[v] == 0 ? 0 : TO_JOIN * (double) scarcity[v] + FOR_A_CHANGE * average;
      needed[v] = wasMember.test(v) ? TO_STAY * (double) scarcity[v] : toJoin;
    }
    double[] surplus = new double[members.length];
    Arrays.setAll(surplus, v -> saving(v) - needed[v]);
    int[] candidates = Indexed.sorted(eligible(v -> surplus[v] > 0), v -> -surplus[v]);

    boolean[] relieved = members.clone();
    long room = mostCost - rules.model().costOf(members);
    int seats = mostMembers - Indexed.count(members);
    for (int v : Indexed.sorted(candidates, u -> wasMember.test(u) ? 0 : 1)) {
      if (seats > 0 && rules.model().cost(v) <= room && saving(v) > needed[v]) {
        relieved[v] = true;
        room -= rules.model().cost(v);
        seats--;
        burden[v] = 0;
        clientsOf(v).forEach(client -> burden[client] = scarcity[v]);
      }
    }
    return Arrays.equals(relieved, members) || rules.allowsSuperset(relieved) ? relieved : members;
  }

  /** The served nodes that may be chosen, and that are near enough to a gateway to have clients. */
  private int[] eligible(IntPredicate wanted) {
    Reach reach = rules.reach();
    int[] hops = reach.hasHopLimit() ? reach.hops(members) : null;
    return IntStream.range(0, members.length)
        .filter(v -> !members[v] && servers[v] >= 0 && reach.allowed(v) && wanted.test(v))
        .filter(v -> hops == null || hops[v] < reach.hopLimit())
        .toArray();
  }

  /** Where members are linked, the node's own traffic still goes through its server. */
  private double saving(int node) {
    double saving = rules.linksMembers() ? 0 : (double) burden[node];
    return saving + (double) clientsOf(node).mapToLong(v -> burden[v] - scarcity[node]).sum();
  }

  private IntStream clientsOf(int node) {
    return IntStream.range(graph.firstArc(node), graph.endArc(node))
        .map(graph::head)
        .filter(v -> burden[v] > scarcity[node])
        .limit(capacities[node]);
  }
}
