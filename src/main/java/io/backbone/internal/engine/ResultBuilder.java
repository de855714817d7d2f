package io.backbone.internal.engine;

import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.rules.Rules;
import io.backbone.internal.solver.rules.path.Connection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts a solution in the terms of its snapshot: IDs, changes and shortfalls. */
record ResultBuilder(
    Snapshot snapshot, Settings settings, CountedLinks counted, String digest, LastResult history) {

  /** {@code leftOut} and {@code servers} are by node. */
  SolveResult describe(
      Rules rules,
      Solution solution,
      boolean[] leftOut,
      int @Nullable [] servers,
      Control.Goal goal) {
    NetworkGraph network = counted.network();
    boolean[] members = solution.members();
    List<String> set = new ArrayList<>();
    List<String> removed = history.formerMembers(members);
    List<String> added = new ArrayList<>();
    List<String> isolated = new ArrayList<>();
    List<String> uncovered = new ArrayList<>();
    List<String> belowRedundancy = new ArrayList<>();
    List<String> unserved = new ArrayList<>();
    int covered = 0;
    for (int v = 0; v < members.length; v++) {
      String id = network.id(v);
      int demand = rules.demand(v);
      addIf(members[v], id, set);
      addIf(members[v] && !history.wasMember(v), id, added);
      addIf(members[v] && network.graph().degree(v) == 0, id, isolated);
      addIf(demand == 0 && network.role(v) != NodeRole.SITE, id, uncovered);
      addIf(demand > 0 && demand < settings.redundancy(), id, belowRedundancy);
      addIf(leftOut[v], id, unserved);
      covered += settings.maxMembers() > 0 && demand > 0 && !leftOut[v] ? 1 : 0;
    }
    List<String> singlePointsOfFailure = List.of();
    if (settings.survivable()) {
      boolean[] single = rules.singlePointsOfFailure();
      singlePointsOfFailure = ids(v -> single[v]);
    }
    return new SolveResult(
        snapshot.networkId(),
        snapshot.timestamp(),
        network.nodeCount(),
        network.linkCount(),
        digest,
        settings,
        set,
        added,
        removed,
        history.churn(members),
        uncovered,
        belowRedundancy,
        settings.connected() ? Connection.parts(network.graph(), members) : null,
        counted.held(),
        servers == null ? null : assignments(servers),
        unserved,
        singlePointsOfFailure,
        names(
            servers != null
                ? List.of(ids(v -> true))
                : List.of(
                    set, removed, uncovered, belowRedundancy, unserved, singlePointsOfFailure)),
        Certifier.certify(rules.model(), solution, settings, goal, covered),
        servers == null || settings.redundancy() == 1 ? null : backups(members, servers),
        isolated,
        network.provenance(),
        FormatVersion.CURRENT,
        settings.spareBatteries() ? costs(rules.model().network()) : null);
  }

  private static void addIf(boolean belongs, String id, List<String> list) {
    if (belongs) {
      list.add(id);
    }
  }

  private static Map<String, Double> costs(NetworkGraph solved) {
    Map<String, Double> byId = new LinkedHashMap<>();
    for (int v = 0; v < solved.nodeCount(); v++) {
      byId.put(solved.id(v), solved.cost(v));
    }
    return byId;
  }

  private Map<String, String> assignments(int[] servers) {
    NetworkGraph network = counted.network();
    Map<String, String> byId = new LinkedHashMap<>();
    for (int v = 0; v < servers.length; v++) {
      if (servers[v] >= 0) {
        byId.put(network.id(v), network.id(servers[v]));
      }
    }
    return byId;
  }

  /** In ID order, so that they change only when members or links do. */
  private Map<String, List<String>> backups(boolean[] members, int[] servers) {
    NetworkGraph network = counted.network();
    Graph graph = network.graph();
    Map<String, List<String>> byId = new LinkedHashMap<>();
    for (int v = 0; v < servers.length; v++) {
      int server = servers[v];
      List<String> others =
          IntStream.range(graph.firstArc(v), graph.endArc(v))
              .map(graph::head)
              .filter(u -> server >= 0 && members[u] && u != server)
              .mapToObj(network::id)
              .toList();
      if (!others.isEmpty()) {
        byId.put(network.id(v), others);
      }
    }
    return byId;
  }

  private Map<String, String> names(List<List<String>> lists) {
    NetworkGraph network = counted.network();
    if (!network.hasNames()) {
      return Map.of();
    }
    Map<String, String> names = new TreeMap<>(NetworkGraph.ID_ORDER);
    for (List<String> list : lists) {
      for (String id : list) {
        int node = network.indexOf(id);
        String name = node < 0 ? null : network.name(node);
        if (name != null && !name.equals(id)) {
          names.put(id, name);
        }
      }
    }
    return names;
  }

  private List<String> ids(IntPredicate wanted) {
    NetworkGraph network = counted.network();
    List<String> ids = new ArrayList<>();
    for (int v = 0; v < network.nodeCount(); v++) {
      if (wanted.test(v)) {
        ids.add(network.id(v));
      }
    }
    return ids;
  }
}
