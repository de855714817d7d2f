package io.backbone.internal.solver.assign;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.IntList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * Seats clients at the least cost in all, by shortest augmenting paths. A full member has a price,
 * and each client sits where its cost and that price together are least.
 */
final class Seats {
  private record Offer(long distance, boolean full, long number, int member, int client) {}

  private final Graph graph;
  private final LinkCosts costs;
  private final Routes routes;
  private final int[] room;
  private final int[] server;
  private final long[] price;
  private final long[] distance;
  private final int[] mover;
  private final int[] reachedAt;
  private final PriorityQueue<Offer> offers =
      new PriorityQueue<>(
          Comparator.comparingLong(Offer::distance)
              .thenComparing(Offer::full)
              .thenComparingLong(Offer::number));
  private final IntList reached = new IntList();
  private long number;
  private int search;

  Seats(Graph graph, LinkCosts costs, Routes routes, int[] capacity) {
    this.graph = graph;
    this.costs = costs;
    this.routes = routes;
    room = capacity.clone();
    server = new int[room.length];
    price = new long[room.length];
    distance = new long[room.length];
    mover = new int[room.length];
    reachedAt = new int[room.length];
    Arrays.fill(server, -1);
  }

  int serverOf(int client) {
    return server[client];
  }

  /** There must be a way to make room. */
  void seat(int client) {
    search++;
    offers.clear();
    reached.clear();
    offerSeats(client, 0);
    while (true) {
      Offer offer = offers.remove();
      int member = offer.member();
      if (reachedAt[member] == search) {
        continue;
      }
      reachedAt[member] = search;
      distance[member] = offer.distance();
      mover[member] = offer.client();
      if (room[member] > 0) {
        shiftInto(member);
        return;
      }
      reached.add(member);
      for (int arc = graph.firstArc(member); arc < graph.endArc(member); arc++) {
        if (server[graph.head(arc)] == member) {
          offerSeats(graph.head(arc), distance[member] - priced(graph.head(arc), member, arc));
        }
      }
    }
  }

  private void offerSeats(int client, long base) {
    for (int arc = graph.firstArc(client); arc < graph.endArc(client); arc++) {
      int member = graph.head(arc);
      if (routes.serves(member) && reachedAt[member] != search) {
        offers.add(
            new Offer(
                base + priced(client, member, arc), room[member] == 0, number++, member, client));
      }
    }
  }

  private long priced(int client, int member, int arc) {
    return routes.cost(member) + costs.felt(client, member, arc) + price[member];
  }

  private void shiftInto(int member) {
    for (int i = 0; i < reached.size(); i++) {
      price[reached.get(i)] += distance[member] - distance[reached.get(i)];
    }
    room[member]--;
    for (int to = member; to >= 0; ) {
      int client = mover[to];
      int from = server[client];
      server[client] = to;
      to = from;
    }
  }
}
