package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The operator's own roles, costs, names, positions, sites and current members, which win over a
 * snapshot's.
 *
 * @param remarks notes on the table that they came from
 */
public record NodeOverlay(List<Entry> entries, List<String> remarks, @Nullable MemberList current) {
  public static final NodeOverlay NONE = new NodeOverlay(List.of(), List.of(), null);

  private static final int MOST_STRAYS_NAMED = 50;

  /**
   * What is said of one node. Later entries win.
   *
   * @param node its ID, or else another of its addresses, or else its name
   * @param origin the option that says it
   * @param place the file and line, or else the option
   */
  public record Entry(String node, NodeFacts facts, String origin, String place) {
    public Entry {
      // Refuses an impossible value now, and not with every snapshot.
      NetworkBuilder trial = new NetworkBuilder(Limits.LOCAL);
      facts.writeTo(trial, trial.node(node));
    }
  }

  /**
   * What the overlay says of one network.
   *
   * @param facts by ID, those of the new sites too
   * @param newSites the entries of the sites that the network lacks
   */
  record Match(Map<String, NodeFacts> facts, Map<String, Entry> newSites) {}

  /** Whether it has sites, and the positions of other nodes, so that a file may hold only links. */
  public boolean placesNodesAndSites() {
    return entries.stream()
            .filter(entry -> entry.facts().position() != null)
            .map(entry -> entry.facts().isSite())
            .distinct()
            .count()
        == 2;
  }

  Match match(NetworkGraph network, Roster roster, Notes notes) {
    remarks.forEach(notes::say);
    Match match = new Match(new HashMap<>(), new LinkedHashMap<>());
    if (entries.isEmpty() && current == null) {
      return match;
    }
    Directory nodes = new Directory(network, roster, match.newSites().keySet());
    for (Entry entry : entries) {
      List<String> ids = nodes.find(entry.node());
      // Sites must not make a network of a failed export.
      if (ids.isEmpty() && entry.facts().isPlacedSite() && network.nodeCount() > 0) {
        match.newSites().put(entry.node(), entry);
        ids = List.of(entry.node());
      } else if (ids.isEmpty() && entry.facts().isSite()) {
        notes.count("sites left out that match no node and have no position", entry.node());
      } else if (ids.isEmpty()) {
        String why =
            nodes.isOffline(entry.node())
                ? " whose node is offline, and so left out"
                : " that match no node";
        notes.count("entries of " + entry.origin() + why, entry.node());
      } else if (ids.size() > 1) {
        notes.count(
            "entries of " + entry.origin() + " laid over several nodes of one name", entry.node());
      }
      ids.forEach(id -> match.facts().merge(id, entry.facts(), (old, later) -> later.over(old)));
    }
    if (current != null) {
      match.facts().forEach((id, facts) -> nodes.name(id, facts.values().get(Attribute.NAME)));
      List<MemberList.Stray> strays = new ArrayList<>();
      for (String id : current.match(nodes::find, strays::add)) {
        match.facts().merge(id, NodeFacts.CURRENT_MEMBER, (old, mark) -> mark.over(old));
      }
      note(strays, nodes, notes);
      if (current.rows().isEmpty()) {
        notes.say(current.file() + " lists no member, so all are to be installed");
      }
    }
    return match;
  }

  private static void note(List<MemberList.Stray> strays, Directory nodes, Notes notes) {
    for (MemberList.Stray stray : strays.subList(0, Math.min(strays.size(), MOST_STRAYS_NAMED))) {
      notes.say(
          nodes.isOffline(stray.text())
              ? stray.place() + ": " + quote(stray.text()) + " is offline, and so left out"
              : stray.sentence());
    }
    notes.count("more entries of --current that match no node", strays.size() - MOST_STRAYS_NAMED);
  }

  /** Finds nodes by ID, or else by another address, or else by name. */
  private static final class Directory {
    private final NetworkGraph network;
    private final Roster roster;
    private final Set<String> newIds;
    private final Map<String, Set<String>> byName = new HashMap<>();

    Directory(NetworkGraph network, Roster roster, Set<String> newIds) {
      this.network = network;
      this.roster = roster;
      this.newIds = newIds;
      for (int v = 0; v < network.nodeCount(); v++) {
        name(network.id(v), network.name(v));
      }
    }

    void name(String id, @Nullable Object name) {
      if (name != null) {
        byName.computeIfAbsent(name.toString().strip(), unused -> new TreeSet<>()).add(id);
      }
    }

    List<String> find(String text) {
      String id = roster.aliases.resolve(text);
      if (network.indexOf(id) >= 0) {
        return List.of(id);
      }
      return newIds.contains(text)
          ? List.of(text)
          : List.copyOf(byName.getOrDefault(text.strip(), Set.of()));
    }

    boolean isOffline(String text) {
      return roster.offline.contains(roster.aliases.resolve(text));
    }
  }
}
