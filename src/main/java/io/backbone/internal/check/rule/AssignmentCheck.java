package io.backbone.internal.check.rule;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.fault.NodeFinder;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.SolveResult;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Checks who serves whom: a member in reach or, with gateways, the next hop to one. */
final class AssignmentCheck {
  private final Needs needs;
  private final NetworkGraph network;
  private final Settings settings;
  private final boolean[] members;
  private final Faults faults;

  AssignmentCheck(Needs needs, boolean[] members, Faults faults) {
    this.needs = needs;
    this.network = needs.network;
    this.settings = needs.settings;
    this.members = members;
    this.faults = faults;
  }

  void check(SolveResult result, IntPredicate served) {
    Map<String, String> assignments = result.assignments();
    Map<String, List<String>> backups = result.backups();
    if (assignments == null) {
      if (settings.assigns(network) || backups != null) {
        (settings.assignments() ? faults : faults.in("assignments"))
            .add("assignments were asked for but are missing");
      }
      return;
    }
    int[] servers = serversOf(assignments);
    int[] hops =
        settings.rooted()
            ? GatewayHops.of(network, settings.maxHops(), (from, to) -> servers[to] == from)
            : new int[servers.length];
    int[] clients = new int[servers.length];
    for (int v = 0; v < servers.length; v++) {
      if (served.test(v) && !assignments.containsKey(network.id(v))) {
        faults.add("covered nodes have no assignment", network.id(v));
      } else if (servers[v] >= 0 && hops[v] < 0) {
        faults.add("next hops lead to no gateway, or not within the limit", network.id(v));
      } else if (servers[v] >= 0
          && !members[v]
          && clients[servers[v]]++ == needs.capacity(servers[v])) {
        faults.add("members have more clients than their capacity", network.id(servers[v]));
      }
    }
    if (backups != null) {
      checkBackups(backups, servers);
    } else if (settings.redundancy() > 1 && !result.formatVersion().isBefore(FormatVersion.V3)) {
      faults.in("backups").add("backups are missing");
    }
  }

  /** Each node's server, if it is a right one, and else -1. */
  private int[] serversOf(Map<String, String> assignments) {
    int[] servers = new int[members.length];
    Arrays.fill(servers, -1);
    NodeFinder finder = new NodeFinder(network);
    assignments.forEach(
        (id, serverId) -> {
          int node = finder.find(id);
          int server = node < 0 ? -1 : named(node, serverId);
          if (node < 0) {
            faults.add("assignments names nodes that are not in the graph", id);
          } else if (settings.rooted() ? needs.isGateway(node) : members[node]) {
            servers[node] = server == node ? node : -1;
            if (server != node) {
              faults.add(
                  (settings.rooted() ? "gateways" : "members") + " are not assigned to themselves",
                  id);
            }
          } else if (server < 0 || server == node || !members[server]) {
            faults.add("nodes are assigned to something other than a member in reach", id);
          } else {
            servers[node] = server;
          }
        });
    return servers;
  }

  private void checkBackups(Map<String, List<String>> backups, int[] servers) {
    int named = 0;
    for (int v = 0; v < servers.length; v++) {
      int node = v;
      List<String> stated = backups.getOrDefault(network.id(v), List.of());
      named += backups.containsKey(network.id(v)) ? 1 : 0;
      List<String> others =
          needs
              .reach(v)
              .filter(u -> members[u] && u != node && u != servers[node])
              .mapToObj(network::id)
              .toList();
      if (!stated.equals(servers[v] < 0 ? List.of() : others)) {
        faults.in("backups").add("backups are not the other members in reach", network.id(v));
      }
    }
    if (named < backups.size()) {
      faults.in("backups").add("backups names nodes that are not in the graph");
    }
  }

  /** The node, or its neighbour, with this ID; or -1. */
  private int named(int node, String id) {
    Graph graph = needs.graph;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      if (network.id(graph.head(arc)).equals(id)) {
        return graph.head(arc);
      }
    }
    return network.id(node).equals(id) ? node : -1;
  }
}
