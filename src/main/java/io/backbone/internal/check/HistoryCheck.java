package io.backbone.internal.check;

import io.backbone.internal.check.bound.BoundCheck;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.fault.NodeFinder;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.history.History;
import io.backbone.internal.problem.history.History.Neighbourhood;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * Checks one set for a whole history, with none of the solver's code.
 *
 * <p>The bound rests on the rows that the result lists. Each is shown to hold for every valid set,
 * and then they are the nodes of a network on which the prices are checked as any others are.
 */
public final class HistoryCheck {
  private final History history;
  private final NetworkGraph network;
  private final int redundancy;
  private final BigDecimal share;
  private final Faults faults = new Faults();

  /** By node, the snapshots that can serve it and that it can do without. */
  private final int[] spare;

  private HistoryCheck(History history, double share) {
    this.history = history;
    this.network = history.network();
    this.redundancy = history.settings().redundancy();
    this.share = BigDecimal.valueOf(share);
    spare = new int[network.nodeCount()];
    Arrays.setAll(spare, v -> Math.max(0, withChoice(v, 1) - asked(v)));
  }

  /** Checks every claim, under the history's settings. */
  public static List<Fault> faults(History history, SolveResult result, Across across) {
    HistoryCheck check = new HistoryCheck(history, across.share());
    boolean[] members = check.checkSet(result.dominatingSet());
    check.checkFigures(result, across);
    check.checkShortfalls(members, result, across);
    check.checkBound(members, result, across);
    return check.faults.list();
  }

  /** Checks a set that comes with no claims. */
  public static List<Fault> setFaults(History history, double share, Collection<String> set) {
    HistoryCheck check = new HistoryCheck(history, share);
    check.checkSet(set);
    return check.faults.list();
  }

  private boolean[] checkSet(Collection<String> set) {
    boolean[] members = NodeFinder.mark(network, set, "the set", faults);
    for (int v = 0; v < members.length; v++) {
      if (members[v] && !allowed(v)) {
        faults.add("excluded nodes are in the set", network.id(v));
      } else if (!members[v] && network.role(v).isAlwaysMember()) {
        faults.add("pinned nodes are not in the set", network.id(v));
      }
      if (served(v, members) < withChoice(v, 1) - spare[v]) {
        faults.add("nodes are served in too few of their snapshots", network.id(v));
      }
    }
    return members;
  }

  private void checkFigures(SolveResult result, Across across) {
    faults.expect("nodeCount", result.nodeCount(), network.nodeCount());
    faults.expect("linkCount", result.linkCount(), network.linkCount());
    faults.expect("snapshots", across.snapshots(), history.snapshots());
    faults.expect("from", across.from(), history.from());
    faults.expect("to", across.to(), history.to());
    if (!result.graphDigest().equals(history.digest())) {
      faults
          .in("graphDigest")
          .add("graphDigest is not this history's: the result is about other snapshots");
    }
    if (!result.leftOut().isEmpty()
        || !result.singlePointsOfFailure().isEmpty()
        || !result.heldLinks().isEmpty()
        || result.parts() != null
        || result.assignments() != null
        || result.certification().coverage() != null
        || result.certification().bakerFactor() != null) {
      faults.add("the result makes claims that hold only for a single snapshot");
    }
  }

  private void checkShortfalls(boolean[] members, SolveResult result, Across across) {
    expectList("uncovered", result.uncovered(), v -> withChoice(v, 1) < asked(v));
    expectList(
        "belowRedundancy",
        result.belowRedundancy(),
        v -> withChoice(v, 1) >= asked(v) && withChoice(v, redundancy) < asked(v));
    expectList(
        "isolatedMembers",
        result.isolatedMembers(),
        v -> members[v] && network.graph().degree(v) == 0);
    Map<String, Across.Presence> stated = new HashMap<>(across.sometimesUnserved());
    Faults wrong = faults.in("sometimesUnserved");
    for (int v = 0; v < members.length; v++) {
      Across.Presence actual = new Across.Presence(present(v), served(v, members));
      boolean listed = asked(v) > 0 && actual.served() < actual.present();
      if (!Objects.equals(stated.remove(network.id(v)), listed ? actual : null)) {
        wrong.add("sometimesUnserved is wrong about nodes", network.id(v));
      }
    }
    stated.keySet().forEach(id -> wrong.add("sometimesUnserved names unknown nodes", id));
  }

  private void expectList(String field, List<String> stated, IntPredicate belongs) {
    boolean[] listed = NodeFinder.mark(network, stated, field, faults);
    for (int v = 0; v < listed.length; v++) {
      if (listed[v] != belongs.test(v)) {
        faults.in(field).add(field + " is wrong about nodes", network.id(v));
      }
    }
  }

  private void checkBound(boolean[] members, SolveResult result, Across across) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int v = 0; v < members.length; v++) {
      int node = builder.node(network.id(v));
      builder.cost(node, network.cost(v));
      builder.role(node, network.role(v) == NodeRole.CANDIDATE ? NodeRole.SITE : network.role(v));
    }
    across.rows().forEach((name, row) -> addRow(name, row, builder));
    NetworkGraph rows = builder.build();
    Certification claim = result.certification();
    new BoundCheck(new RuleCheck(rows, history.settings()), faults).checkCost(claim, true);
    VerdictCheck.check(VerdictCheck.costOf(network, members), history.settings(), claim, faults);
    MeansCheck.check(rows, result, faults);
  }

  private void addRow(String name, Across.Blocker row, NetworkBuilder builder) {
    int owner = network.indexOf(row.node());
    int[] nodes = row.nodes().stream().mapToInt(network::indexOf).sorted().distinct().toArray();
    if (name.isEmpty() || network.indexOf(name) >= 0) {
      faults.add("rows have no name of their own", name);
    } else if (owner < 0 || !Arrays.stream(nodes).allMatch(v -> v >= 0 && allowed(v))) {
      faults.add("rows name nodes that are excluded or not in the history", name);
    } else if (blocked(owner, nodes) <= spare[owner]) {
      faults.add("rows ask for members that their node can do without", name);
    } else {
      int node = builder.node(name);
      builder.role(node, NodeRole.EXCLUDED);
      Arrays.stream(nodes).forEach(v -> builder.link(node, builder.node(network.id(v))));
    }
  }

  /** The snapshots that could serve the node, but cannot if the row lacks the members it asks. */
  private int blocked(int node, int[] row) {
    int asked = Math.max(1, Math.min(redundancy, row.length));
    return snapshots(node, near -> liesWithin(near, row) && count(near, this::allowed) >= asked);
  }

  private boolean liesWithin(Neighbourhood near, int[] row) {
    for (int v : near.nodes()) {
      if (Arrays.binarySearch(row, v) < 0 && allowed(v)) {
        return false;
      }
    }
    return true;
  }

  private int served(int node, boolean[] members) {
    return snapshots(
        node,
        near ->
            count(near, v -> members[v])
                >= Math.max(1, Math.min(redundancy, count(near, this::allowed))));
  }

  private int asked(int node) {
    BigDecimal exact = share.multiply(BigDecimal.valueOf(present(node)));
    return network.role(node) == NodeRole.SITE
        ? 0
        : exact.setScale(0, RoundingMode.CEILING).intValue();
  }

  private int present(int node) {
    return snapshots(node, near -> true);
  }

  /** The snapshots in which so many nodes in its reach may be chosen. */
  private int withChoice(int node, int least) {
    return snapshots(node, near -> count(near, this::allowed) >= least);
  }

  private int snapshots(int node, Predicate<Neighbourhood> wanted) {
    int snapshots = 0;
    for (Neighbourhood near : history.neighbourhoods().get(node)) {
      snapshots += wanted.test(near) ? near.snapshots() : 0;
    }
    return snapshots;
  }

  private static int count(Neighbourhood near, IntPredicate wanted) {
    int count = 0;
    for (int v : near.nodes()) {
      count += wanted.test(v) ? 1 : 0;
    }
    return count;
  }

  private boolean allowed(int node) {
    return network.role(node) != NodeRole.EXCLUDED;
  }
}
