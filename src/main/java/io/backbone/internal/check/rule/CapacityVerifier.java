package io.backbone.internal.check.rule;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.message.Failures;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Checks that there is a seat for each client. It also works out how few must go without: with
 * every allowed node as a member only excluded nodes are clients, and no set seats more of those.
 */
final class CapacityVerifier implements Verifier {
  private final Needs needs;
  private final boolean[] roomless;

  /** The nodes that could be among those, and the members that they fill. */
  private final boolean[] crowded;

  private final boolean[] full;

  CapacityVerifier(Needs needs) {
    this.needs = needs;
    Seats seats = new Seats(v -> needs.relaysAt(v, 0));
    roomless = needs.marked(v -> needs.canServe(v) && !needs.allowed(v) && !seats.take(v));
    full = seats.hopeless;
    crowded = needs.marked(v -> roomless[v] || (seats.server[v] >= 0 && full[seats.server[v]]));
  }

  boolean isRoomless(int node) {
    return roomless[node];
  }

  boolean isCrowded(int node) {
    return crowded[node];
  }

  boolean isFull(int member) {
    return full[member];
  }

  @Override
  public void check(boolean[] members, boolean[] owed, Failures failures, Faults faults) {
    int[] hops = needs.hopsThrough(v -> members[v]);
    int limit = needs.settings.maxHops();
    Seats seats = new Seats(v -> members[v] && hops[v] >= 0 && (limit == 0 || hops[v] < limit));
    for (int v = 0; v < members.length; v++) {
      if (owed[v] && needs.canServe(v) && !members[v] && !seats.take(v)) {
        failures.at(v, "nodes find no member with room for them");
      }
    }
  }

  @Override
  public void force(boolean[] members) {
    IntStream.range(0, members.length).forEach(v -> members[v] |= full[v]);
  }

  /** A largest matching, by breadth-first search for augmenting paths. */
  private final class Seats {
    final int[] server = new int[needs.nodeCount()];

    /** The members from which no path leads to a free seat. */
    final boolean[] hopeless = new boolean[server.length];

    private final int[] free = new int[server.length];
    private final boolean[] serves;
    private final int[] cameBy = new int[server.length];
    private final int[] seenFor = new int[server.length];
    private final int[] seen = new int[server.length];
    private int size;

    Seats(IntPredicate servers) {
      serves = needs.marked(v -> servers.test(v) && needs.capacity(v) > 0);
      Arrays.setAll(free, needs::capacity);
      Arrays.fill(server, -1);
      Arrays.fill(seenFor, -1);
    }

    boolean take(int client) {
      Graph graph = needs.graph;
      size = 0;
      boolean taken = lookAround(client, client);
      for (int i = 0; i < size && !taken; i++) {
        for (int arc = graph.firstArc(seen[i]); arc < graph.endArc(seen[i]) && !taken; arc++) {
          taken = server[graph.head(arc)] == seen[i] && lookAround(graph.head(arc), client);
        }
      }
      for (int i = 0; i < size && !taken; i++) {
        hopeless[seen[i]] = true;
      }
      return taken;
    }

    private boolean lookAround(int mover, int client) {
      Graph graph = needs.graph;
      for (int arc = graph.firstArc(mover); arc < graph.endArc(mover); arc++) {
        int member = graph.head(arc);
        if (serves[member] && !hopeless[member] && seenFor[member] != client) {
          seenFor[member] = client;
          cameBy[member] = mover;
          seen[size++] = member;
          if (free[member] > 0) {
            free[member]--;
            for (int to = member; to >= 0; ) {
              int from = server[cameBy[to]];
              server[cameBy[to]] = to;
              to = from;
            }
            return true;
          }
        }
      }
      return false;
    }
  }
}
