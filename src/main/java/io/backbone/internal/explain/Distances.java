package io.backbone.internal.explain;

import io.backbone.internal.graph.Graph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Each node's distance from the nearest source by paths through members, kept up to date as members
 * come and go. A change costs only what it touches, and can be taken back.
 */
final class Distances {
  private static final int UNSERVED = Integer.MAX_VALUE;

  private record Before(int node, int depth, boolean member) {}

  private final Graph graph;
  private final int maxHops;
  private final boolean[] members;
  private final int[] depth;
  private final boolean[] wasServed;
  private final List<Before> trail = new ArrayList<>();
  private int lost;

  Distances(Graph graph, boolean[] members, int[] sources, int maxHops, boolean[] watched) {
    this.graph = graph;
    this.maxHops = maxHops;
    this.members = members.clone();
    depth = new int[members.length];
    wasServed = new boolean[members.length];
    Arrays.fill(depth, UNSERVED);
    PriorityQueue<Long> queue = new PriorityQueue<>();
    for (int source : sources) {
      reach(source, 0, queue);
    }
    spread(queue);
    trail.clear();
    for (int v = 0; v < depth.length; v++) {
      wasServed[v] = watched[v] && isServed(v);
    }
  }

  /** Between changes: whether the node counts as lost once it is not served. */
  void watch(int node, boolean wanted) {
    wasServed[node] = wanted && isServed(node);
  }

  boolean isMember(int node) {
    return members[node];
  }

  boolean isServed(int node) {
    return depth[node] != UNSERVED;
  }

  boolean isSource(int node) {
    return depth[node] == 0;
  }

  /** Whether every node that was served at the start still is. */
  boolean servesAll() {
    return lost == 0;
  }

  /** Those that are not, in order. */
  int[] lostNodes() {
    return trail.stream()
        .mapToInt(Before::node)
        .filter(v -> wasServed[v] && !isServed(v))
        .sorted()
        .distinct()
        .toArray();
  }

  void add(int node, boolean asSource) {
    set(node, depth[node], true);
    if (asSource || isServed(node)) {
      PriorityQueue<Long> queue = new PriorityQueue<>();
      reach(node, asSource ? 0 : depth[node], queue);
      spread(queue);
    }
  }

  /** The node stays in the network, but is neither a member nor a source. */
  void remove(int member) {
    int first = trail.size();
    Deque<Before> orphans = new ArrayDeque<>(List.of(new Before(member, depth[member], true)));
    set(member, UNSERVED, false);
    // In the order of their depths, so that all of a node's parents are settled before it is.
    while (!orphans.isEmpty()) {
      Before orphan = orphans.remove();
      for (int arc = graph.firstArc(orphan.node());
          orphan.member() && arc < graph.endArc(orphan.node());
          arc++) {
        int child = graph.head(arc);
        if (isServed(child)
            && depth[child] - 1 == orphan.depth()
            && nearestParent(child) >= depth[child]) {
          orphans.add(new Before(child, depth[child], members[child]));
          set(child, UNSERVED, members[child]);
        }
      }
    }
    PriorityQueue<Long> queue = new PriorityQueue<>();
    for (int i = first, end = trail.size(); i < end; i++) {
      int node = trail.get(i).node();
      int parent = nearestParent(node);
      if (parent < maxHops) {
        reach(node, parent + 1, queue);
      }
    }
    spread(queue);
  }

  int mark() {
    return trail.size();
  }

  void undoTo(int mark) {
    while (trail.size() > mark) {
      Before before = trail.remove(trail.size() - 1);
      write(before.node(), before.depth(), before.member());
    }
  }

  private int nearestParent(int node) {
    int nearest = UNSERVED;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      if (members[graph.head(arc)]) {
        nearest = Math.min(nearest, depth[graph.head(arc)]);
      }
    }
    return nearest;
  }

  private void reach(int node, int hops, PriorityQueue<Long> queue) {
    set(node, hops, members[node]);
    if (members[node] && hops < maxHops) {
      queue.add((long) hops << Integer.SIZE | node);
    }
  }

  private void spread(PriorityQueue<Long> queue) {
    while (!queue.isEmpty()) {
      int node = queue.remove().intValue();
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        if (depth[graph.head(arc)] > depth[node] + 1) {
          reach(graph.head(arc), depth[node] + 1, queue);
        }
      }
    }
  }

  private void set(int node, int hops, boolean member) {
    trail.add(new Before(node, depth[node], members[node]));
    write(node, hops, member);
  }

  private void write(int node, int hops, boolean member) {
    if (wasServed[node]) {
      lost += (hops == UNSERVED ? 1 : 0) - (isServed(node) ? 0 : 1);
    }
    depth[node] = hops;
    members[node] = member;
  }
}
