package io.backbone.internal.solver.rules.capacity;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.rules.model.RowTally;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;
import java.util.function.IntPredicate;

/** Keeps as many clients seated as a search for room nearby can. */
final class Seating implements Tracker {
  /** Looking at a member's clients takes this many times as long as looking at its links. */
  private static final int SHORT_SIGHT = 15;

  private final Selection set;
  private final Graph graph;
  private final RowTally rows;
  private final Matching matching;

  /** Under a cap, a node that would be left out anyway must not take a seat. */
  private final boolean choosy;

  private final IntPredicate waits = this::waits;
  private final IntList evicted = new IntList();
  private int sight = Integer.MAX_VALUE;

  Seating(Selection set, int[] capacity) {
    this.set = set;
    graph = set.graph;
    rows = set.rows;
    choosy = set.problem.scope.isCapped();
    matching = new Matching(graph, capacity, set::relays);
    matching.tell(rows::reassign);
    for (int v = 0; v < capacity.length; v++) {
      if (set.has(v) && rows.needsServer(v)) {
        rows.reassign(v, -1, v);
      } else if (waits(v)) {
        matching.seat(v);
      }
    }
    matching.takeWork();
  }

  private boolean waits(int node) {
    return !set.has(node) && (choosy ? rows.deservesServer(node) : rows.needsServer(node));
  }

  @Override
  public void focus(int[] cell, int members) {
    sight = members / SHORT_SIGHT;
  }

  @Override
  public void joined(int node) {
    int had = matching.serverOf(node);
    if (had >= 0) {
      matching.unseat(node);
    }
    if (rows.needsServer(node)) {
      rows.reassign(node, -1, node);
    }
    if (had >= 0) {
      fill(had);
    }
    review(node);
  }

  @Override
  public void left(int node) {
    if (rows.needsServer(node)) {
      rows.reassign(node, node, -1);
      seat(node);
    }
    review(node);
  }

  @Override
  public void relayingChanged(int node) {
    evicted.clear();
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      if (matching.serverOf(graph.head(arc)) == node) {
        matching.unseat(graph.head(arc));
        evicted.add(graph.head(arc));
      }
    }
    set.spend(graph.degree(node));
    matching.setServing(node, set.relays(node));
    for (int i = 0; i < evicted.size(); i++) {
      seat(evicted.get(i));
    }
    fill(node);
  }

  /** The neighbours of a node that has moved may have come to deserve a seat, or ceased to. */
  private void review(int node) {
    for (int arc = graph.firstArc(node); choosy && arc < graph.endArc(node); arc++) {
      int next = graph.head(arc);
      int server = matching.serverOf(next);
      if (server < 0) {
        seat(next);
      } else if (!rows.deservesServer(next)) {
        matching.unseat(next);
        fill(server);
      }
    }
  }

  private void seat(int client) {
    if (matching.serverOf(client) < 0 && waits(client)) {
      matching.seat(client, sight);
      set.spend(matching.takeWork());
    }
  }

  private void fill(int member) {
    if (rows.unmetCount() > 0) {
      matching.fill(member, waits, sight);
      set.spend(matching.takeWork());
    }
  }

  @Override
  public void catchUp() {
    matching.reopen();
    // Under a cap most of those that wait have no seat to find, and the judge has the last word.
    for (int i = choosy ? -1 : rows.unmetCount() - 1; i >= 0; i--) {
      int client = rows.row(rows.unmet(i)).owner();
      if (matching.serverOf(client) < 0 && waits(client)) {
        matching.seat(client);
      }
    }
    set.spend(matching.takeWork());
  }

  @Override
  public boolean links() {
    return false;
  }
}
