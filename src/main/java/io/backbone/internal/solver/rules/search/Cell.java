package io.backbone.internal.solver.rules.search;

import io.backbone.internal.solver.cover.IndexSet;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.model.Selection;

/** The nodes that a search may move for now, and the way back to the best set that it has met. */
final class Cell {
  private final Selection set;
  private final IndexSet members;
  private final boolean[] inside;
  private final boolean[] noted;
  private final boolean[] differs;
  private final IntList moved = new IntList();
  private final IntList reached = new IntList();
  private final long[] metAt;
  private long clock;
  private int[] nodes = {};
  private Aim aim = Aim.lightest(new long[0], Aim.Limits.ofMembers(0), any -> true);
  private long weight;
  private int changes;
  private long bestValue;
  private int bestUnmet;
  private int mostChanges;
  private boolean enough;

  Cell(Selection set) {
    this.set = set;
    int count = set.graph.nodeCount();
    members = new IndexSet(count);
    inside = new boolean[count];
    noted = new boolean[count];
    differs = new boolean[count];
    metAt = new long[count];
  }

  void open(int[] cell, int sight, Aim wanted) {
    for (int v : nodes) {
      inside[v] = false;
    }
    members.clear();
    nodes = cell;
    aim = wanted;
    weight = 0;
    for (int v : cell) {
      inside[v] = true;
      if (set.has(v)) {
        members.add(v);
        weight += aim.weight()[v];
      }
    }
    changes = 0;
    mostChanges = aim.change() == null ? 0 : -1;
    bestValue = value();
    bestUnmet = set.rows.unmetCount();
    enough = cell.length == 0 || aim.enough().test(set);
    set.focus(cell, sight);
    set.spend(4L * cell.length);
  }

  boolean holds(int node) {
    return inside[node];
  }

  int randomNode(Rng rng) {
    return nodes[rng.below(nodes.length)];
  }

  int memberCount() {
    return members.size();
  }

  int member(int index) {
    return members.at(index);
  }

  long meanWeight() {
    return weight / Math.max(1, members.size());
  }

  private long value() {
    return weight + aim.perUnserved() * set.rows.unserved();
  }

  /** How much lower the value is than that of the best set. */
  long lead() {
    return bestValue - value();
  }

  boolean isEnough() {
    return enough;
  }

  void flip(int node) {
    int sign = set.has(node) ? -1 : 1;
    if (sign > 0) {
      set.add(node);
      members.add(node);
    } else {
      set.drop(node);
      members.remove(node);
    }
    int[] change = aim.change();
    changes += change == null ? 0 : sign * change[node];
    weight += sign * aim.weight()[node];
    differs[node] = !differs[node];
    moved.addIf(!noted[node], node);
    noted[node] = true;
  }

  void keepIfNoWorse() {
    if (lead() >= 0 && changes <= mostChanges && aim.limits().hold(set)) {
      bestValue = value();
      bestUnmet = set.rows.unmetCount();
      mostChanges = changes;
      enough = aim.enough().test(set);
      forgetMoves();
    }
  }

  void returnToBest() {
    // Adding first, so that no member is cut off on the way.
    for (boolean adding : new boolean[] {true, false}) {
      for (int i = 0; i < moved.size(); i++) {
        if (differs[moved.get(i)] && set.has(moved.get(i)) != adding) {
          flip(moved.get(i));
        }
      }
    }
    forgetMoves();
    set.catchUpTo(bestUnmet);
  }

  private void forgetMoves() {
    while (!moved.isEmpty()) {
      int v = moved.removeLast();
      noted[v] = false;
      differs[v] = false;
    }
  }

  /** Whether the members next to an outsider are not linked among themselves. */
  boolean closesCycle(int outsider) {
    int count = set.nearCount(outsider);
    if (count < 2) {
      return false;
    }
    long unreached = ++clock;
    for (int i = 1; i < count; i++) {
      metAt[set.near(outsider, i)] = unreached;
    }
    reached.clear();
    reached.add(set.near(outsider, 0));
    for (int head = 0; head < reached.size() && reached.size() < count; head++) {
      int v = reached.get(head);
      for (int i = 0; i < set.nearCount(v); i++) {
        int next = set.near(v, i);
        if (metAt[next] == unreached) {
          metAt[next] = 0;
          reached.add(next);
        }
      }
    }
    set.spend(6L * count);
    return reached.size() < count;
  }
}
