package io.backbone.internal.solver.rules.capacity;

import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.RowFinder;
import io.backbone.internal.solver.rules.model.Rule;
import io.backbone.internal.solver.rules.model.Scope;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each node that is no member is a client of one member in reach, which has only so many clients.
 * With gateways, that member must lead to one within the hop limit.
 */
public final class Capacity implements Rule {
  /** A greedy step looks for room among so many members. */
  private static final int SIGHT = 20;

  private final Scope scope;
  private final Reach reach;
  private final int[] capacity;
  private final Overflow overflow;

  /** The room that is left for the certain nodes. */
  private final int[] spare;

  /** Takes each node's capacity, at most its degree. */
  public Capacity(Scope scope, int[] capacity, Overflow overflow) {
    this.scope = scope;
    this.reach = scope.reach();
    this.capacity = capacity;
    this.overflow = overflow;
    spare =
        IntStream.range(0, capacity.length)
            .map(v -> overflow.full()[v] ? 0 : capacity[v])
            .toArray();
  }

  @Override
  public void judge(boolean[] members, boolean[] served) {
    seat(matching(members), members, served);
  }

  private void seat(Matching matching, boolean[] members, boolean[] served) {
    for (int v = 0; v < served.length; v++) {
      served[v] = served[v] && (!isClient(v, members) || matching.seat(v));
    }
  }

  private boolean isClient(int node, boolean[] members) {
    return !members[node] && scope.owesService(node);
  }

  private Matching matching(boolean[] members) {
    int[] hops = reach.hops(members);
    return new Matching(reach.graph(), capacity, v -> members[v] && hops[v] < reach.hopLimit());
  }

  @Override
  public List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (int v = 0; v < capacity.length; v++) {
      int node = v;
      if (scope.owesService(v)) {
        int[] servers =
            reach.inReach(
                v, u -> u == node ? reach.allowed(u) : reach.canRelay(u) && capacity[u] > 0);
        rows.add(Row.of(v, servers, 1, Row.Reason.CAUTION).counting(Row.Counted.SERVER));
      }
      if (overflow.full()[v]) {
        rows.add(Row.member(v, Row.Reason.FORCED));
      }
    }
    rows.removeIf(row -> row.nodes().length == 0);
    return rows;
  }

  @Override
  public Tracker follow(Selection set) {
    return new Seating(set, capacity);
  }

  /**
   * Makes a member of each node that finds no room, or of a neighbour of it or of its rivals. Where
   * that is not enough, as those have no short path to a gateway, takes ever more of their
   * surroundings.
   */
  @Override
  public void complete(boolean[] members, long[] weight) {
    for (int radius = 0; ; radius = 2 * radius + 1) {
      int[] hops = reach.isRooted() ? reach.hops(members) : new int[members.length];
      Matching matching = matching(members);
      boolean[] lacking =
          Indexed.marked(members.length, v -> isClient(v, members) && !matching.seat(v));
      for (int v = 0; v < members.length && radius == 0; v++) {
        if (lacking[v]) {
          lacking[v] = !makeRoom(v, matching, members, hops, weight);
        }
      }
      if (Indexed.count(lacking) == 0) {
        return;
      }
      for (int i = 0; i <= radius; i++) {
        int[] near = scope.model().coverage(lacking);
        IntStream.range(0, members.length).forEach(v -> lacking[v] = near[v] > 0);
      }
      // Only nodes that the set reaches, so that it stays linked.
      IntStream.range(0, members.length)
          .forEach(v -> members[v] |= lacking[v] && reach.allowed(v) && hops[v] < Reach.FAR);
    }
  }

  private boolean makeRoom(
      int client, Matching matching, boolean[] members, int[] hops, long[] weight) {
    matching.reopen();
    if (members[client] || matching.seat(client, SIGHT)) {
      return true;
    }
    int helper = bestHelper(matching, members, hops, weight);
    if (helper < 0) {
      return false;
    }
    members[helper] = true;
    if (matching.serverOf(helper) >= 0) {
      matching.unseat(helper);
    }
    matching.setServing(helper, hops[helper] < reach.hopLimit());
    return members[client] || matching.seat(client, SIGHT);
  }

  /**
   * Of the nodes in reach of the clients that the failed search met, the roomiest for its weight.
   */
  private int bestHelper(Matching matching, boolean[] members, int[] hops, long[] weight) {
    int best = -1;
    double bestPrice = Double.POSITIVE_INFINITY;
    int[] crowd = matching.crowd();
    for (int i = 0; i < crowd.length && best < 0; i++) {
      int client = crowd[i];
      for (int v :
          reach.inReach(client, u -> reach.allowed(u) && !members[u] && hops[u] < Reach.FAR)) {
        int waiting = reach.around(v, u -> isClient(u, members) && matching.serverOf(u) < 0).length;
        int room = hops[v] < reach.hopLimit() ? capacity[v] : 0;
        double price = (double) weight[v] / (1 + Math.min(room, waiting) + 0.1 * room);
        if ((v == client || room > 0) && price < bestPrice) {
          best = v;
          bestPrice = price;
        }
      }
    }
    return best;
  }

  @Override
  public RowFinder rowFinder(Rng rng) {

    return new Crowds(
        reach,
        spare,
        Indexed.marked(spare.length, v -> scope.owesService(v) && scope.certain()[v]));
  }

  @Override
  public boolean keepsDominance() {
    return false;
  }

  /** A bound also holds for sets whose clients sit with members that are too far from a gateway. */
  @Override
  public void judgeLeniently(boolean[] members, boolean[] served) {
    seat(new Matching(reach.graph(), spare, v -> members[v]), members, served);
  }

  @Override
  public double difficulty() {
    return 2.2;
  }
}
