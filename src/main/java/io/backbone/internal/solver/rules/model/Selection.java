package io.backbone.internal.solver.rules.model;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import java.util.Arrays;

/** A changing set of members, with the rows that it meets and the rules' trackers. */
public final class Selection {
  public final Problem problem;
  public final Graph graph;
  public final RowTally rows;

  private final boolean[] members;
  private final boolean[] relaying;

  /** Each node's neighbours among the members, from the offset of its first arc. */
  private final int[] near;

  private final int[] nearCount;
  private final long[] costs;
  private Tracker[] trackers = {};
  private int size;
  private long cost;
  private long work;

  /** Only the first members and the candidates may ever be members. */
  public Selection(Problem problem, boolean[] start, boolean[] candidates) {
    this.problem = problem;
    graph = problem.graph;
    members = new boolean[start.length];
    relaying = new boolean[start.length];
    near = new int[2 * graph.linkCount()];
    nearCount = new int[start.length];
    costs = problem.model.units().byNode();
    rows =
        new RowTally(
            Row.withoutImplied(problem.rows, start.length),
            Indexed.marked(start.length, v -> start[v] || candidates[v]),
            members,
            !problem.scope.isCapped());
    for (int v = 0; v < start.length; v++) {
      if (start[v]) {
        add(v);
      }
    }
    for (Rule rule : problem.rules) {
      Tracker tracker = rule.follow(this);
      if (tracker != null) {
        trackers = Arrays.copyOf(trackers, trackers.length + 1);
        trackers[trackers.length - 1] = tracker;
      }
    }
    takeWork();
  }

  public boolean has(int node) {
    return members[node];
  }

  /** Whether the node is a member that can pass traffic on. */
  public boolean relays(int node) {
    return relaying[node];
  }

  public int size() {
    return size;
  }

  public long cost() {
    return cost;
  }

  public int nearCount(int node) {
    return nearCount[node];
  }

  /** One of the node's neighbours among the members. */
  public int near(int node, int index) {
    return near[graph.firstArc(node) + index];
  }

  public boolean[] toArray() {
    return members.clone();
  }

  public boolean isLinked() {
    return Arrays.stream(trackers).anyMatch(Tracker::links);
  }

  public boolean mayAdd(int node) {
    for (Tracker tracker : trackers) {
      if (!tracker.mayJoin(node)) {
        return false;
      }
    }
    return true;
  }

  /** See {@link Tracker#holds}. */
  public boolean isHeld(int member) {
    for (Tracker tracker : trackers) {
      if (tracker.holds(member)) {
        return true;
      }
    }
    return false;
  }

  public boolean mayDrop(int member) {
    for (Tracker tracker : trackers) {
      if (!tracker.mayLeave(member)) {
        return false;
      }
    }
    return true;
  }

  public void add(int node) {
    members[node] = true;
    size++;
    cost += costs[node];
    for (int arc = graph.firstArc(node), end = graph.endArc(node); arc < end; arc++) {
      int next = graph.head(arc);
      near[graph.firstArc(next) + nearCount[next]++] = node;
    }
    work += graph.degree(node);
    rows.count(node, Row.Counted.MEMBERS);
    boolean relays = problem.reach.canRelay(node);
    for (Tracker tracker : trackers) {
      tracker.joined(node);
      relays &= tracker.letsRelay(node);
    }
    setRelaying(node, relays);
  }

  public void drop(int member) {
    members[member] = false;
    size--;
    cost -= costs[member];
    for (int arc = graph.firstArc(member), end = graph.endArc(member); arc < end; arc++) {
      int next = graph.head(arc);
      int last = graph.firstArc(next) + --nearCount[next];
      int slot = last;
      while (near[slot] != member) {
        slot--;
      }
      near[slot] = near[last];
    }
    work += 2L * graph.degree(member);
    rows.uncount(member, Row.Counted.MEMBERS);
    setRelaying(member, false);
    for (Tracker tracker : trackers) {
      tracker.left(member);
    }
  }

  /** Drops a member if the rules let it go and no more rows are then unmet. Says whether it did. */
  public boolean dropIfSpare(int member) {
    if (rows.loss(member) > 0 || !mayDrop(member)) {
      return false;
    }
    int unmet = rows.unmetCount();
    drop(member);
    if (rows.unmetCount() > unmet) {
      add(member);
      catchUpTo(unmet);
    }
    return !members[member];
  }

  public void setRelaying(int node, boolean relays) {
    if (relaying[node] == relays) {
      return;
    }
    relaying[node] = relays;
    if (relays) {
      rows.count(node, Row.Counted.RELAYS);
    } else {
      rows.uncount(node, Row.Counted.RELAYS);
    }
    for (Tracker tracker : trackers) {
      tracker.relayingChanged(node);
    }
  }

  /** See {@link Tracker#focus}. */
  public void focus(int[] cell, int sight) {
    for (Tracker tracker : trackers) {
      tracker.focus(cell, sight);
    }
  }

  /** After moves were taken back: sees to it that no more rows are unmet than were before them. */
  public void catchUpTo(int unmet) {
    for (int i = 0; i < trackers.length && rows.unmetCount() > unmet; i++) {
      trackers[i].catchUp();
    }
  }

  public void spend(long done) {
    work += done;
  }

  /** The work done since the last call. */
  public long takeWork() {
    long done = work + rows.work;
    work = 0;
    rows.work = 0;
    return done;
  }
}
