package io.backbone.internal.solver.rules.capacity;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.RowFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds crowds for which a fractional set has too little room (Hall's condition). A member makes
 * room for itself, and for as many of the crowd as it has in reach and has capacity for.
 *
 * <p>Each member pours its seats over its neighbours, the worst supplied first. Once that has
 * levelled out, the crowds are the connected parts of the nodes below some level.
 */
final class Crowds implements RowFinder {
  private static final double LEAST_SHARE = 0.003;
  private static final int SWEEPS = 3;
  private static final int HALVINGS = 8;
  private static final double[] LEVELS = {Double.MAX_VALUE, 1.08, 1.0, 0.92};
  private static final double LEAST_VIOLATION = 0.05;

  private final Reach reach;
  private final Graph graph;
  private final int[] capacity;
  private final boolean[] clients;

  /** By arc: how much of a seat its node gives the neighbour. */
  private final double[] poured;

  /** By client: its seats, its own share, and how far it is left out. */
  private final double[] supply;

  private final int[] heard;

  Crowds(Reach reach, int[] capacity, boolean[] clients) {
    this.reach = reach;
    this.graph = reach.graph();
    this.capacity = capacity;
    this.clients = clients;
    poured = new double[2 * graph.linkCount()];
    supply = new double[clients.length];
    heard = new int[clients.length];
  }

  @Override
  public List<Row> violated(double[] shares, double[] served, Budget budget) {
    Arrays.setAll(supply, v -> clients[v] ? shares[v] + 1 - served[v] : Double.POSITIVE_INFINITY);
    for (int v = 0; v < supply.length; v++) {
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        poured[arc] = Math.min(poured[arc], shares[v]);
        supply[graph.head(arc)] += poured[arc];
      }
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int v = 0; v < supply.length; v++) {
        if (shares[v] >= LEAST_SHARE) {
          budget.spend(pour(v, shares[v]));
        }
      }
    }
    List<Row> rows = new ArrayList<>();
    for (double level : LEVELS) {
      boolean[] waiting = Indexed.marked(supply.length, v -> supply[v] < level);
      boolean[] passed = new boolean[supply.length];
      for (int v = 0; v < supply.length; v++) {
        if (waiting[v]) {
          Row row = rowOf(crowdFrom(v, waiting, passed, shares));
          double needed = Arrays.stream(row.owners()).mapToDouble(each -> served[each]).sum();
          if (row.sum(shares) < needed - LEAST_VIOLATION && row.owners().length > 1) {
            rows.add(row);
          }
        }
      }
      budget.spend(supply.length + 2L * poured.length);
    }
    return rows;
  }

  /** Returns the work. */
  private long pour(int member, double share) {
    int first = graph.firstArc(member);
    int end = graph.endArc(member);
    double low = Double.POSITIVE_INFINITY;
    for (int arc = first; arc < end; arc++) {
      low = Math.min(low, supply[graph.head(arc)] -= poured[arc]);
    }
    double high = Math.min(low, 2) + 2;
    boolean scarce = capacity[member] < end - first && low < high;
    for (int i = 0; scarce && i < HALVINGS; i++) {
      double level = (low + high) / 2;
      double needed = 0;
      for (int arc = first; arc < end; arc++) {
        needed += Math.max(0, Math.min(share, level - supply[graph.head(arc)]));
      }
      high = needed > capacity[member] * share ? level : high;
      low = needed > capacity[member] * share ? low : level;
    }
    for (int arc = first; arc < end; arc++) {
      poured[arc] = scarce ? Math.max(0, Math.min(share, low - supply[graph.head(arc)])) : share;
      supply[graph.head(arc)] += poured[arc];
    }
    return (long) (scarce ? HALVINGS + 2 : 2) * (end - first);
  }

  /** Takes from the waiting nodes those that compete with the first for some member's seats. */
  private int[] crowdFrom(int first, boolean[] waiting, boolean[] passed, double[] shares) {
    IntList crowd = new IntList();
    crowd.add(first);
    waiting[first] = false;
    for (int head = 0; head < crowd.size(); head++) {
      for (int member :
          reach.around(crowd.get(head), v -> !passed[v] && shares[v] >= LEAST_SHARE)) {
        passed[member] = true;
        for (int rival : reach.around(member, v -> waiting[v])) {
          waiting[rival] = false;
          crowd.add(rival);
        }
      }
    }
    int[] sorted = crowd.toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  private Row rowOf(int[] crowd) {
    IntList members = new IntList();
    for (int v : crowd) {
      for (int member : reach.inReach(v, reach::allowed)) {
        members.addIf(heard[member] == 0, member);
        // The lowest bit says that the member is itself in the crowd.
        heard[member] += member == v ? 1 : 2;
      }
    }
    int[] nodes = members.toArray();
    long[] weights = new long[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      weights[i] = heard[nodes[i]] % 2L + Math.min(capacity[nodes[i]], heard[nodes[i]] / 2);
      heard[nodes[i]] = 0;
    }
    return new Row(crowd, nodes, weights, crowd.length, Row.Reason.CROWD, Row.Counted.MEMBERS);
  }
}
