package io.backbone.internal.read.draft;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.Network;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The operator's own roles, costs, names and positions, which win over a snapshot's.
 *
 * @param remarks notes on the table that they came from
 */
public record NodeOverlay(List<Entry> entries, List<String> remarks) {
  public static final NodeOverlay NONE = new NodeOverlay(List.of(), List.of());

  /**
   * What is said of one node. Later entries win.
   *
   * @param node its ID, or else another of its addresses, or else its name
   * @param origin the option that says it
   */
  public record Entry(String node, NodeFacts facts, String origin) {
    public Entry {
      // Refuses an impossible value now, and not with every snapshot.
      NetworkBuilder trial = new NetworkBuilder(Limits.LOCAL);
      facts.writeTo(trial, trial.node(node));
    }
  }

  /** The facts for each node that an entry matches. */
  Map<Integer, NodeFacts> match(Network network, Roster roster, Notes notes) {
    remarks.forEach(notes::say);
    Map<String, List<Integer>> byName = new HashMap<>();
    for (int v = 0; v < network.nodeCount() && !entries.isEmpty(); v++) {
      String name = network.name(v);
      if (name != null) {
        byName.computeIfAbsent(name, unused -> new ArrayList<>(1)).add(v);
      }
    }
    Map<Integer, NodeFacts> matched = new HashMap<>();
    for (Entry entry : entries) {
      int byId = network.indexOf(roster.aliases.resolve(entry.node()));
      List<Integer> nodes =
          byId >= 0 ? List.of(byId) : byName.getOrDefault(entry.node(), List.of());
      if (nodes.isEmpty()) {
        boolean offline = roster.offline.contains(roster.aliases.resolve(entry.node()));
        String why = offline ? " whose node is offline, and so left out" : " that match no node";
        notes.count("entries of " + entry.origin() + why, entry.node());
      } else if (nodes.size() > 1) {
        notes.count(
            "entries of " + entry.origin() + " laid over several nodes of one name", entry.node());
      }
      nodes.forEach(v -> matched.merge(v, entry.facts(), (earlier, later) -> later.over(earlier)));
    }
    return matched;
  }
}
