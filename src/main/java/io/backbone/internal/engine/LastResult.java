package io.backbone.internal.engine;

import static io.backbone.internal.solver.proof.NodeProof.SHARE_STEPS;
import static io.backbone.internal.solver.proof.NodeProof.steps;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.battery.ChargeLevels;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.proof.NodeProof;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A network's last result, matched by ID to the nodes of the snapshot at hand. Before the first,
 * the snapshot's current members stand in for it.
 */
final class LastResult {
  /** 28 bits take four bytes to store. A collision only hides one node's change. */
  private static final int SIGNATURE_SHIFT = 36;

  private final Memory.@Nullable Last last;
  private final NetworkGraph network;
  private final int[] before;
  private final int[] now;

  LastResult(Memory.@Nullable Last last, NetworkGraph network) {
    this.last = last;
    this.network = network;
    String[] ids = last == null ? new String[0] : last.ids();
    before = new int[network.nodeCount()];
    now = new int[ids.length];
    Arrays.fill(before, -1);
    Arrays.fill(now, -1);
    int old = 0;
    int v = 0;
    while (old < now.length && v < before.length) {
      int order = NetworkGraph.compareIds(ids[old], network.id(v));
      if (order == 0) {
        before[v] = old;
        now[old] = v;
      }
      old += order <= 0 ? 1 : 0;
      v += order >= 0 ? 1 : 0;
    }
  }

  static int[] signatures(NetworkGraph network) {
    Graph graph = network.graph();
    long[] idHash = new long[graph.nodeCount()];
    Arrays.setAll(idHash, v -> Rng.mix(network.id(v).hashCode()));
    int[] signatures = new int[idHash.length];
    for (int v = 0; v < signatures.length; v++) {
      long sum = Double.doubleToLongBits(network.cost(v)) + network.role(v).name().hashCode();
      sum += network.capacity(v) + 1L;
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        sum += idHash[graph.head(arc)];
      }
      signatures[v] = (int) (Rng.mix(sum) >>> SIGNATURE_SHIFT);
    }
    return signatures;
  }

  /**
   * The solver's view, or null if there is no set to stay close to.
   *
   * @param sameSettings if false, every node counts as changed
   */
  @Nullable Previous forSolver(Model model, int[] signatures, boolean sameSettings) {
    if (last == null) {
      return startsFromCurrent() ? current() : null;
    }
    int count = before.length;
    Solution solution = last.solution();
    NodeProof proof = solution.proof();
    double units =
        BigDecimal.valueOf(solution.prices().scale())
                .movePointRight(model.units().decimals())
                .doubleValue()
            / (double) last.priceUnit();
    double[] costs = last.costs();
    Previous view =
        new Previous(
            new boolean[count],
            new boolean[count],
            new boolean[count],
            new boolean[count],
            new double[count],
            new double[count],
            new boolean[count],
            proof == null ? null : proof.carriedTo(now, count, units),
            gapOf(last));
    for (int v = 0; v < count; v++) {
      int old = before[v];
      view.changed()[v] = old < 0 || !sameSettings || last.signatures()[old] != signatures[v];
      if (old >= 0) {
        view.known()[v] = true;
        view.repriced()[v] =
            last.linkCount() >= 0 && model.network().cost(v) != (costs == null ? 1 : costs[old]);
        view.published()[v] = solution.members()[old];
        view.best()[v] = solution.best()[old];
        view.shares()[v] = (double) steps(solution.prices().shares()[old]) / SHARE_STEPS;
        view.prices()[v] = (double) solution.prices().prices()[old] / (double) last.priceUnit();
      }
    }
    return view;
  }

  private static double gapOf(Memory.Last last) {
    Solution solution = last.solution();
    double[] costs = last.costs();
    double cost = 0;
    for (int v = 0; v < solution.best().length; v++) {
      cost += !solution.best()[v] ? 0 : costs == null ? 1 : costs[v];
    }
    return cost
        - (double) solution.lowerBound()
            * (double) solution.prices().scale()
            / (double) last.priceUnit();
  }

  private boolean startsFromCurrent() {
    return last == null && network.has(Attribute.CURRENT_MEMBER);
  }

  private Previous current() {
    return Previous.deployed(Indexed.marked(before.length, network::isCurrentMember));
  }

  boolean wasMember(int node) {
    return last == null
        ? network.isCurrentMember(node)
        : before[node] >= 0 && last.solution().members()[before[node]];
  }

  /** The IDs of the last members that are not members now, whether or not they are still there. */
  List<String> formerMembers(boolean[] members) {
    List<String> former = new ArrayList<>();
    for (int v = 0; last == null && v < members.length; v++) {
      if (wasMember(v) && !members[v]) {
        former.add(network.id(v));
      }
    }
    for (int old = 0; last != null && old < now.length; old++) {
      if (last.solution().members()[old] && (now[old] < 0 || !members[now[old]])) {
        former.add(last.ids()[old]);
      }
    }
    return former;
  }

  /** Changes of membership among the nodes that are in both snapshots. */
  int churn(boolean[] members) {
    int changes = 0;
    for (int v = 0; v < members.length; v++) {
      changes += (before[v] >= 0 || startsFromCurrent()) && wasMember(v) != members[v] ? 1 : 0;
    }
    return changes;
  }

  /** The last levels of charge, by the nodes at hand. A node that had none is as one on mains. */
  ChargeLevels charges() {
    ChargeLevels had = last == null ? null : last.charges();
    ChargeLevels carried = new ChargeLevels(new int[before.length], new boolean[before.length]);
    Arrays.fill(carried.levels(), ChargeLevels.NO_BATTERY);
    for (int v = 0; had != null && v < before.length; v++) {
      if (before[v] >= 0) {
        carried.levels()[v] = had.levels()[before[v]];
        carried.discounted()[v] = had.discounted()[before[v]];
      }
    }
    return carried;
  }

  boolean wasAbout(NetworkGraph solved) {
    return last != null && last.problem().startsWith(solved.digest());
  }

  /** The member that served this node, or -1 if there was none or it has gone. */
  int serverOf(int node) {
    int[] servers = last == null ? null : last.servers();
    if (servers == null || before[node] < 0 || servers[before[node]] < 0) {
      return -1;
    }
    return now[servers[before[node]]];
  }

  /**
   * How many of the last links this graph lacks. Where they were not kept, how many fewer it has.
   */
  int linksLost(Graph graph, int[] signatures) {
    LastLinks links = last == null ? null : last.links();
    if (last == null || links == null) {
      return Math.max(0, linkCount() - graph.linkCount());
    }
    int lost = 0;
    for (int old = 0; old < now.length; old++) {
      boolean unchanged = now[old] >= 0 && last.signatures()[old] == signatures[now[old]];
      lost += unchanged ? 0 : links.lostAt(old, graph, now);
    }
    return lost;
  }

  /** The links that counted last time, or 0 if that is not known. */
  int linkCount() {
    LastLinks links = last == null ? null : last.links();
    return links != null ? links.count() : last == null ? 0 : Math.max(0, last.linkCount());
  }

  boolean linkCounted(int source, int target) {
    LastLinks links = last == null ? null : last.links();
    return links != null
        && before[source] >= 0
        && before[target] >= 0
        && links.has(before[source], before[target]);
  }
}
