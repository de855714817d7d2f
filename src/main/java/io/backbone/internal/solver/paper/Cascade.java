package io.backbone.internal.solver.paper;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Model;

/**
 * The paper's Algorithm 2: removes isolated and pendant nodes from a residual graph, and forces the
 * nodes that cover them. Linear time.
 *
 * <p>On the network's own links every step keeps an optimal set within reach, whatever the costs,
 * roles and demands: a pendant for which no exchange is safe stays. On a forest nothing is
 * promised.
 */
final class Cascade {
  final Model model;

  /** Given nodes and forced ones. */
  final boolean[] taken;

  final boolean[] forced;

  /** Each node's demand less its taken coverers in the network; below zero it has some to spare. */
  final int[] need;

  /** The nodes of the residual. */
  final boolean[] present;

  int presentCount;
  int forcedCount;

  private Graph links;
  private long arcs;
  private final int[] degree;

  /** The first arc of a node that may lead to something still worth covering. */
  private final int[] outerArc;

  /** One more than the last forced node that each node was found next to. */
  private final int[] nextTo;

  private final int[] queue;
  private final boolean[] queued;
  private int head;
  private int waiting;

  /** Takes the given and the isolated nodes, which the paper does not count as forced. */
  Cascade(Model model) {
    this.model = model;
    links = model.graph();
    int count = model.nodeCount();
    taken = model.given();
    forced = new boolean[count];
    need = new int[count];
    present = new boolean[count];
    degree = new int[count];
    outerArc = new int[count];
    nextTo = new int[count];
    queue = new int[count];
    queued = new boolean[count];
    for (int v = 0; v < count; v++) {
      need[v] += model.demand(v);
      present[v] = links.degree(v) > 0;
      presentCount += present[v] ? 1 : 0;
      if (taken[v] || (!present[v] && model.allowed(v) && model.demand(v) > 0)) {
        take(v);
      }
    }
  }

  /** The links of the residual, and of the nodes that have left it. */
  Graph links() {
    return links;
  }

  int presentLinks() {
    return (int) (arcs / 2);
  }

  boolean isOpen(int node) {
    return !taken[node] && model.allowed(node);
  }

  /** Runs to a fixed point on links that join present nodes only. */
  void run(Graph residual) {
    links = residual;
    arcs = 2L * residual.linkCount();
    for (int v = 0; v < degree.length; v++) {
      degree[v] = links.degree(v);
      outerArc[v] = links.firstArc(v);
    }
    for (int v = 0; v < degree.length; v++) {
      if (present[v] && taken[v] && need[v] <= 0) {
        remove(v);
      } else if (present[v]) {
        review(v);
      }
    }
    while (waiting > 0) {
      int v = queue[head];
      head = head + 1 == queue.length ? 0 : head + 1;
      waiting--;
      queued[v] = false;
      if (present[v] && degree[v] == 0) {
        reduceIsolated(v);
      } else if (present[v]) {
        reducePendant(v, onlyNeighbour(v));
      }
    }
  }

  /** Rule 0. */
  private void reduceIsolated(int v) {
    if (need[v] > 0 && isOpen(v)) {
      force(v);
    }
    if (present[v]) {
      remove(v);
    }
  }

  /** Rule 1. Whatever the pendant could still cover, its neighbour covers too. */
  private void reducePendant(int v, int u) {
    boolean replaceable = !isOpen(v) || (isOpen(u) && model.cost(u) <= model.cost(v));
    if (need[v] <= 0) {
      if (!isOpen(v) || need[u] <= 0 || (need[u] == 1 && replaceable)) {
        remove(v);
      }
    } else if (isOpen(u) && (replaceable || need[v] > 1)) {
      force(u);
    } else if (isOpen(v) && !isOpen(u)) {
      force(v);
      review(v);
    } else if (!isOpen(v)) {
      remove(v); // The forest has cut it off from its coverers.
    }
  }

  private void force(int u) {
    take(u);
    forced[u] = true;
    forcedCount++;
    for (int arc = links.firstArc(u); arc < links.endArc(u); arc++) {
      nextTo[links.head(arc)] = u + 1;
    }
    if (need[u] <= 0) {
      remove(u);
    }
    for (int arc = links.firstArc(u); arc < links.endArc(u); arc++) {
      int w = links.head(arc);
      if (present[w] && need[w] <= 0 && !hasOuterNeighbour(w, u)) {
        remove(w);
      } else if (present[w]) {
        review(w);
      }
    }
  }

  /** A neighbour once found covered is never looked at again, which keeps the time linear. */
  private boolean hasOuterNeighbour(int w, int u) {
    for (; outerArc[w] < links.endArc(w); outerArc[w]++) {
      int x = links.head(outerArc[w]);
      if (present[x] && (nextTo[x] != u + 1 || need[x] > 0)) {
        return true;
      }
    }
    return false;
  }

  private void take(int u) {
    taken[u] = true;
    LiftedSet.addToReach(model.graph(), u, need, -1);
  }

  private void remove(int v) {
    present[v] = false;
    presentCount--;
    arcs -= 2L * degree[v];
    for (int arc = links.firstArc(v), left = degree[v]; left > 0; arc++) {
      int w = links.head(arc);
      if (present[w]) {
        left--;
        degree[w]--;
        review(w);
      }
    }
  }

  private int onlyNeighbour(int v) {
    int arc = links.firstArc(v);
    while (!present[links.head(arc)]) {
      arc++;
    }
    return links.head(arc);
  }

  private void review(int v) {
    if (degree[v] <= 1 && !queued[v]) {
      queued[v] = true;
      int at = head + waiting++;
      queue[at < queue.length ? at : at - queue.length] = v;
    }
  }
}
