package io.backbone.internal.solver.rules.capacity;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.IntList;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Seats clients with members one by one, moving others along augmenting paths to make room. */
final class Matching {
  /** Is told of each move; -1 stands for no member. */
  interface Listener {
    void moved(int client, int from, int to);
  }

  private final Graph graph;
  private final int[] capacity;

  /** The free seats of each member that serves, and -1 for any other node. */
  private final int[] room;

  private final int[] server;

  /** By member: the client by which a search came to it, and for one of room where that goes. */
  private final int[] mover;

  private final int[] onward;
  private final long[] metAt;
  private final IntList queue = new IntList();
  private final IntList met = new IntList();
  private long clock = 1;

  /** The mark of the members from which no path leads to room. */
  private long closed = 1;

  private Listener listener = (client, from, to) -> {};
  private long work;

  Matching(Graph graph, int[] capacity, IntPredicate serves) {
    this.graph = graph;
    this.capacity = capacity;
    room = new int[capacity.length];
    server = new int[capacity.length];
    mover = new int[capacity.length];
    onward = new int[capacity.length];
    metAt = new long[capacity.length];
    Arrays.setAll(room, v -> serves.test(v) ? capacity[v] : -1);
    Arrays.fill(server, -1);
  }

  void tell(Listener wanted) {
    listener = wanted;
  }

  int serverOf(int client) {
    return server[client];
  }

  /** Lets a member serve, or with no clients left no longer. */
  void setServing(int member, boolean serves) {
    room[member] = serves ? capacity[member] : -1;
    reopen();
  }

  void unseat(int client) {
    move(client, -1);
    reopen();
  }

  /** Forgets where searches have failed. */
  void reopen() {
    closed = ++clock;
  }

  boolean seat(int client) {
    return seat(client, Integer.MAX_VALUE);
  }

  /** Gives up after the clients of about so many members, and avoids those until room is freed. */
  boolean seat(int client, int sight) {
    long search = ++clock;
    queue.clear();
    met.clear();
    queue.add(client);
    for (int head = 0, next = 0; head < queue.size(); ) {
      int v = queue.get(head++);
      work += graph.degree(v);
      for (int arc = graph.firstArc(v), end = graph.endArc(v); arc < end; arc++) {
        int member = graph.head(arc);
        if (room[member] > 0) {
          shiftInto(member, v);
          return true;
        } else if (room[member] == 0 && metAt[member] != search && metAt[member] != closed) {
          metAt[member] = search;
          mover[member] = v;
          met.add(member);
        }
      }
      while (head == queue.size() && next < met.size() && next < sight) {
        enqueueClients(met.get(next++));
      }
    }
    for (int i = 0; i < met.size(); i++) {
      metAt[met.get(i)] = closed;
    }
    return false;
  }

  private void enqueueClients(int member) {
    for (int arc = graph.firstArc(member), end = graph.endArc(member); arc < end; arc++) {
      queue.addIf(server[graph.head(arc)] == member, graph.head(arc));
    }
    work += graph.degree(member);
  }

  private void shiftInto(int member, int client) {
    for (int to = member, v = client; to >= 0; v = to < 0 ? v : mover[to]) {
      int from = server[v];
      move(v, to);
      to = from;
    }
  }

  /** The clients that the last failed search met, the unseated one first. */
  int[] crowd() {
    return queue.toArray();
  }

  /** Hands a member's free seats, if need be along paths, to nodes that wait for one. */
  void fill(int member, IntPredicate waits, int sight) {
    boolean filled = true;
    while (filled && room[member] > 0) {
      filled = fillOne(member, waits, sight);
    }
  }

  private boolean fillOne(int member, IntPredicate waits, int sight) {
    long search = ++clock;
    met.clear();
    met.add(member);
    metAt[member] = search;
    for (int head = 0; head < met.size() && head < sight; head++) {
      int at = met.get(head);
      work += 2L * graph.degree(at);
      for (int arc = graph.firstArc(at), end = graph.endArc(at); arc < end; arc++) {
        int v = graph.head(arc);
        int other = server[v];
        if (other < 0 && waits.test(v)) {
          move(v, at);
          for (int full = at; full != member; full = onward[full]) {
            move(mover[full], onward[full]);
          }
          return true;
        } else if (other >= 0 && metAt[other] != search) {
          metAt[other] = search;
          mover[other] = v;
          onward[other] = at;
          met.add(other);
        }
      }
    }
    return false;
  }

  private void move(int client, int to) {
    int from = server[client];
    server[client] = to;
    if (from >= 0) {
      room[from]++;
    }
    if (to >= 0) {
      room[to]--;
    }
    listener.moved(client, from, to);
    work += 4;
  }

  /** The work done since the last call. */
  long takeWork() {
    long done = work;
    work = 0;
    return done;
  }
}
