package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.RowFinder;
import io.backbone.internal.solver.rules.model.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds rows that a fractional set does not meet. An area grows from a node through the largest
 * shares, and every path out of it must cross its <i>moat</i>: the nodes around it.
 */
final class Moats implements RowFinder {
  /** Where a rule lets one node's paths run. */
  interface Terrain {
    /** The members that a moat must hold. */
    int demand();

    /** What a link adds to a path: 0 where there is no limit. */
    int hop();

    /** Turns to a node's paths, and says whether it has any that must cross moats. */
    boolean begin(int owner);

    /** Where paths end: an area that held this node would not need to be left. */
    boolean isShore(int node);

    boolean mayPass(int node, int hops);

    /** Whether an area and its moat leave nothing beyond them to be reached. */
    default boolean isFlooded(IntList seen) {
      return false;
    }
  }

  private static final int LARGEST_AREA = 40;
  private static final int LARGEST_MOAT = 200;
  private static final double LEAST_SHARE = 0.01;
  private static final double LEAST_VIOLATION = 0.02;

  private final Scope scope;
  private final Graph graph;
  private final Terrain terrain;
  private final Rng rng;

  private final long[] seenAt;
  private final long[] insideAt;
  private final int[] hops;
  private final IntList seen = new IntList();
  private final IntList spreading = new IntList();
  private double[] shares = new double[0];
  private long clock;

  private double weight;
  private long work;
  private int nextOwner;

  Moats(Scope scope, Terrain terrain, Rng rng) {
    this.scope = scope;
    this.graph = scope.reach().graph();
    this.terrain = terrain;
    this.rng = rng;
    seenAt = new long[graph.nodeCount()];
    insideAt = new long[graph.nodeCount()];
    hops = new int[graph.nodeCount()];
  }

  /** Goes on round the nodes, once at most. */
  @Override
  public List<Row> violated(double[] fractional, double[] served, Budget budget) {
    shares = fractional;
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < hops.length && !budget.isOver(); i++) {
      nextOwner = (nextOwner + 1) % hops.length;
      int owner = nextOwner;
      if (scope.owed()[owner] && terrain.begin(owner)) {
        int[] area = lightestArea(owner, terrain.demand() * served[owner] - LEAST_VIOLATION);
        int[] moat = area.length == 0 ? area : moatOf(area);
        if (moat.length > 0) {
          rows.add(Row.of(owner, moat, terrain.demand(), Row.Reason.SEPARATOR));
        }
      }
      budget.spend(work);
      work = 0;
    }
    return rows;
  }

  /** The area with the lightest moat that is met, in the order of its growth; or none. */
  private int[] lightestArea(int owner, double below) {
    IntList area = new IntList();
    int bestSize = 0;
    double bestWeight = below;
    begin(owner);
    for (int v = owner; v >= 0 && below > 0 && area.size() < LARGEST_AREA; v = heaviest()) {
      takeIn(v);
      area.add(v);
      if (terrain.isFlooded(seen) || seen.size() - area.size() > LARGEST_MOAT) {
        break;
      }
      if (weight < bestWeight - 1e-3) {
        bestWeight = weight;
        bestSize = area.size();
      }
    }
    return Arrays.copyOf(area.toArray(), bestSize);
  }

  /** The nodes around the area, without those that lead nowhere new. */
  private int[] moatOf(int[] area) {
    begin(area[0]);
    for (int v : area) {
      takeIn(v);
    }
    return Arrays.stream(seen.toArray())
        .filter(v -> insideAt[v] != clock && (terrain.isShore(v) || leadsOn(v)))
        .sorted()
        .toArray();
  }

  private void begin(int owner) {
    clock++;

    seen.clear();
    seen.add(owner);
    seenAt[owner] = clock;
    hops[owner] = 0;
    weight = shares[owner];
    work += 10;
  }

  /** The node of the moat with the largest share, give or take; -1 if none is worth taking in. */
  private int heaviest() {
    int choice = -1;
    double most = LEAST_SHARE;
    for (int i = 0; i < seen.size(); i++) {
      int v = seen.get(i);
      if (insideAt[v] == clock || shares[v] <= most) {
        continue;
      }
      if (terrain.isShore(v) && terrain.demand() == 1) {
        return -1;
      }
      double share = shares[v] * (1 - rng.below(256) / 1024.0);
      if (share > most && !terrain.isShore(v)) {
        most = share;
        choice = v;
      }
    }
    work += seen.size();
    return choice;
  }

  private void takeIn(int node) {
    insideAt[node] = clock;
    weight -= shares[node];
    spreading.add(node);
    while (!spreading.isEmpty()) {
      int v = spreading.removeLast();
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        int next = graph.head(arc);
        if (!isProgress(v, next)) {
          continue;
        }
        hops[next] = hops[v] + terrain.hop();
        if (insideAt[next] == clock) {
          spreading.add(next);
        } else if (seenAt[next] != clock) {
          seenAt[next] = clock;
          seen.add(next);
          weight += shares[next];
        }
      }
      work += 2L * graph.degree(v);
    }
  }

  private boolean leadsOn(int node) {
    work += graph.degree(node);
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      if (isProgress(node, graph.head(arc))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a path may go on to this neighbour, and gets there sooner than any known. */
  private boolean isProgress(int from, int to) {
    int length = hops[from] + terrain.hop();
    return (seenAt[to] != clock || hops[to] > length) && terrain.mayPass(to, length);
  }
}
