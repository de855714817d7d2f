package io.backbone.internal.engine;

import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Network;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.Result;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.connected.ConnectedSolver;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.rules.RuleSolver;
import io.backbone.internal.solver.rules.model.Service;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Puts a solution in the terms of its snapshot: IDs, changes and shortfalls. */
record ResultBuilder(
    Snapshot snapshot, Settings settings, CountedLinks counted, String digest, LastResult history) {

  Result describe(Model model, Solution solution, int @Nullable [] servers, Control.Goal goal) {
    Network network = counted.network();
    boolean[] members = solution.members();
    Service service = new Service(model, settings);
    List<String> set = ids(v -> members[v]);
    List<String> removed = history.formerMembers(members);
    List<String> uncovered = ids(v -> !service.canServe(v));
    List<String> belowRedundancy =
        ids(v -> model.demand(v) > 0 && model.demand(v) < settings.redundancy());
    List<String> leftOut = List.of();
    if (settings.maxMembers() > 0) {
      boolean[] served = service.served(members);
      leftOut = ids(v -> service.canServe(v) && !served[v]);
    }
    List<String> singlePointsOfFailure = List.of();
    if (settings.survivable()) {
      boolean[] single = RuleSolver.singlePointsOfFailure(model, service);
      singlePointsOfFailure = ids(v -> single[v]);
    }
    return new Result(
        snapshot.networkId(),
        snapshot.timestamp(),
        network.nodeCount(),
        network.linkCount(),
        digest,
        settings,
        set,
        ids(v -> members[v] && !history.wasMember(v)),
        removed,
        history.churn(members),
        uncovered,
        belowRedundancy,
        settings.connected() ? ConnectedSolver.parts(network.graph(), members) : null,
        counted.held(),
        servers == null ? null : Assignments.byId(network, servers),
        leftOut,
        singlePointsOfFailure,
        names(
            servers != null
                ? List.of(ids(v -> true))
                : List.of(
                    set, removed, uncovered, belowRedundancy, leftOut, singlePointsOfFailure)),
        Certifier.certify(
            model,
            solution,
            settings,
            goal,
            network.nodeCount() - uncovered.size() - leftOut.size()),
        null,
        ids(v -> members[v] && network.graph().degree(v) == 0),
        network.provenance(),
        FormatVersion.CURRENT);
  }

  private Map<String, String> names(List<List<String>> lists) {
    Network network = counted.network();
    if (!network.hasNames()) {
      return Map.of();
    }
    Map<String, String> names = new TreeMap<>(Network.ID_ORDER);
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
    Network network = counted.network();
    List<String> ids = new ArrayList<>();
    for (int v = 0; v < network.nodeCount(); v++) {
      if (wanted.test(v)) {
        ids.add(network.id(v));
      }
    }
    return ids;
  }
}
