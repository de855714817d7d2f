package io.backbone.internal.solver.rules.path;

import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;

/**
 * Keeps the members of each region connected, or each linked to a gateway. It knows the cut members
 * of the cell in focus, from a small graph: the cell's members, and one <i>terminal</i> for each
 * part of the members outside that they touch. Without a focus it vetoes no leaving.
 */
final class CutMembers implements Tracker {
  /** The terminal that stands for all gateways. */
  private static final int GATEWAYS = 0;

  /** A flood is made once for a whole visit, and so can go this much further. */
  private static final int FAR_SIGHT = 8;

  private final Selection set;
  private final BlockForest regions;
  private final int[] membersOfRegion;

  /** By node: its vertex, which holds if it was given during this focus. */
  private final int[] vertexOf;

  private final int[] givenAt;
  private final IntList flood = new IntList();
  private boolean isFocused;
  private int focus;
  private long sight;
  private SmallGraph graph = new SmallGraph(0);

  CutMembers(Selection set, BlockForest regions) {
    this.set = set;
    this.regions = regions;
    int count = set.graph.nodeCount();
    membersOfRegion = new int[count];
    vertexOf = new int[count];
    givenAt = new int[count];
    for (int v : regions.order()) {
      membersOfRegion[regions.region(v)] += set.has(v) ? 1 : 0;
    }
  }

  @Override
  public void focus(int[] cell, int members) {
    if (cell.length == 0) {
      isFocused = false;
      return;
    }
    isFocused = true;
    focus++;
    sight = FAR_SIGHT * (long) members;
    graph = new SmallGraph(cell.length + 1);
    graph.add(GATEWAYS);
    for (int i = 0; i < cell.length; i++) {
      vertexOf[cell[i]] = i + 1;
      givenAt[cell[i]] = focus;
    }
    for (int v : cell) {
      if (set.has(v) && regions.region(v) >= 0) {
        enter(v);
      }
    }
    set.spend(4L * cell.length);
  }

  @Override
  public boolean mayJoin(int node) {
    int region = regions.region(node);
    return set.nearCount(node) > 0 || region < 0 || membersOfRegion[region] == 0;
  }

  @Override
  public void joined(int node) {
    if (regions.region(node) >= 0) {
      membersOfRegion[regions.region(node)]++;
      if (isFocused) {
        enter(node);
      }
    }
  }

  @Override
  public void left(int node) {
    if (regions.region(node) >= 0) {
      membersOfRegion[regions.region(node)]--;
      if (isFocused) {
        graph.remove(vertexOf[node]);
      }
    }
  }

  @Override
  public boolean holds(int member) {
    if (!isFocused) {
      return false;
    }
    if (!graph.knowsCuts()) {
      set.spend(graph.findCuts());
    }
    return graph.isCut(vertexOf[member]);
  }

  private void enter(int member) {
    int vertex = vertexOf[member];
    graph.add(vertex);
    for (int i = 0; i < set.nearCount(member); i++) {
      int next = set.near(member, i);
      int other = givenAt[next] == focus ? vertexOf[next] : terminalOf(next);
      if (graph.has(other)) {
        graph.link(vertex, other);
      }
    }
    graph.added(vertex);
    set.spend(3L * set.nearCount(member));
  }

  /** Parts that meet only out of sight get terminals of their own, which errs on the safe side. */
  private int terminalOf(int outsider) {
    int terminal = -1;
    flood.clear();
    flood.add(outsider);
    givenAt[outsider] = focus;
    vertexOf[outsider] = -1;
    for (int head = 0; head < flood.size() && head < sight && terminal < 0; head++) {
      int v = flood.get(head);
      terminal = regions.isSource(v) ? GATEWAYS : -1;
      for (int i = 0; i < set.nearCount(v); i++) {
        int next = set.near(v, i);
        if (givenAt[next] != focus) {
          givenAt[next] = focus;
          vertexOf[next] = -1;
          flood.add(next);
        } else if (vertexOf[next] == GATEWAYS || graph.isExtra(vertexOf[next])) {
          terminal = vertexOf[next];
        }
      }
      set.spend(2L + 2L * set.nearCount(v));
    }
    terminal = terminal < 0 ? graph.addExtra() : terminal;
    for (int i = 0; i < flood.size(); i++) {
      vertexOf[flood.get(i)] = terminal;
    }
    return terminal;
  }
}
