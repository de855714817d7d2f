package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The nodes of a {@link NetworkDraft}, and which of them turn out to be none, or to be another. */
final class Roster {
  /** Why something that is listed as a node is none. */
  enum Absence {
    OFFLINE("offline nodes"),
    SUBNET("subnets"),
    GROUP("group boxes");

    private final String cause;

    Absence(String cause) {
      this.cause = cause;
    }
  }

  final NetworkBuilder builder;
  final Aliases aliases = new Aliases();

  /** Handles of the nodes that are declared, and not as offline. */
  final BitSet declared = new BitSet();

  /** The IDs and names of the nodes that are listed as offline. */
  final Set<String> offline = new HashSet<>();

  private final Map<Integer, Absence> absent = new HashMap<>();

  /** Names and second IDs, each followed by the ID of its node. */
  private final List<String> otherKeys = new ArrayList<>();

  private final ReadOptions options;
  private final Omissions omitted;
  private final Notes notes;

  Roster(ReadOptions options, Omissions omitted, Notes notes) {
    this.options = options;
    this.omitted = omitted;
    this.notes = notes;
    this.builder = options.builder();
  }

  void leaveOut(int node, Absence why) {
    absent.put(node, why);
  }

  /**
   * Prefixes that are linked to each other, in a file that is no routing daemon's, are its nodes.
   */
  void leaveOutSubnets(LinkReports links, boolean routed) {
    BitSet subnets = new BitSet();
    for (int node = 0; node < builder.nodeCount(); node++) {
      subnets.set(node, Addresses.isSubnet(builder.id(node)));
    }
    boolean routersLinked = routed;
    for (int i = 0; i < links.size && !routed && !subnets.isEmpty(); i++) {
      if (subnets.get(links.sources[i]) && subnets.get(links.targets[i])) {
        return;
      }
      routersLinked |= !subnets.get(links.sources[i]) && !subnets.get(links.targets[i]);
    }
    if (routersLinked) {
      subnets.stream().forEach(node -> leaveOut(node, Absence.SUBNET));
    }
  }

  boolean isListed(int node) {
    return declared.get(node) || absent.containsKey(node);
  }

  void otherKey(String key, String id) {
    otherKeys.add(key);
    otherKeys.add(id);
  }

  /**
   * Where the links name none of the listed nodes, they name them by another key, or the input is
   * refused: else each node would be there twice.
   *
   * @param targetsOnly each link comes from its source's own entry, so its source tells nothing
   */
  void matchKeys(LinkReports links, boolean targetsOnly) {
    BitSet ends = new BitSet();
    for (int i = 0; i < links.size; i++) {
      if (isNamed(links.targets[i]) || (!targetsOnly && isNamed(links.sources[i]))) {
        return;
      }
      ends.set(links.targets[i]);
      ends.set(targetsOnly ? links.targets[i] : links.sources[i]);
    }
    Map<String, Set<String>> owners = new HashMap<>();
    for (int i = 0; i < otherKeys.size(); i += 2) {
      owners.computeIfAbsent(otherKeys.get(i), key -> new HashSet<>()).add(otherKeys.get(i + 1));
    }
    int matched = 0;
    for (int end : ends.stream().toArray()) {
      Set<String> ids = owners.getOrDefault(builder.id(end), Set.of());
      if (ids.size() > 1) {
        throw InputException.impossible(
            "the links name nodes by another key than their ID, and several nodes have the key "
                + quote(builder.id(end)));
      }
      for (String id : ids) {
        aliases.add(id, builder.id(end));
        Optional.ofNullable(absent.get(builder.node(id))).ifPresent(why -> absent.put(end, why));
        matched++;
      }
    }
    if (matched > 0) {
      notes.say("the links name nodes by another key than their ID, so that key is the ID");
    } else if (!ends.isEmpty() && declared.cardinality() + absent.size() > 1) {
      throw InputException.impossible(
          "the links' ends, such as %s, match none of the listed nodes, such as %s; name a node alike in both, or list these too"
              .formatted(
                  quote(builder.id(ends.nextSetBit(0))),
                  quote(
                      builder.id(
                          declared.isEmpty()
                              ? Collections.min(absent.keySet())
                              : declared.nextSetBit(0)))));
    }
  }

  private boolean isNamed(int end) {
    return isListed(end) || !aliases.resolve(builder.id(end)).equals(builder.id(end));
  }

  /** A builder of the nodes that remain. The links' ends become its handles. */
  NetworkBuilder settle(LinkReports links) {
    absent
        .entrySet()
        .removeIf(node -> node.getValue() == Absence.OFFLINE && declared.get(node.getKey()));
    if (absent.isEmpty() && aliases.size() == 0) {
      noteUndeclared(declared, builder);
      return builder;
    }
    int[] owners = new int[builder.nodeCount()];
    Arrays.setAll(owners, node -> builder.node(aliases.resolve(builder.id(node))));
    markGateways(links);
    NetworkGraph listed = builder.build();
    NetworkBuilder kept = options.builder();
    BitSet keptDeclared = new BitSet();
    Map<Integer, NodeFacts> facts = new HashMap<>();
    int[] handles = new int[builder.nodeCount()];
    for (int node = 0; node < handles.length; node++) {
      int owner = node < owners.length ? owners[node] : node;
      String id = builder.id(node);
      Absence why = absent.get(owner);
      handles[node] = why == null ? kept.node(builder.id(owner)) : ~owner;
      if (why == null) {
        NodeFacts own = NodeFacts.of(listed, listed.indexOf(id));
        facts.merge(
            handles[node], own, owner == node ? (old, now) -> now.over(old) : NodeFacts::over);
        if (declared.get(node)) {
          keptDeclared.set(handles[node]);
        }
      } else if (owner == node) {
        omitted.add(why.cause);
      }
      if (aliases.isDisputed(id) && !declared.get(node)) {
        notes.count("addresses kept as nodes of their own, as several nodes claim them", id);
      }
    }
    facts.forEach((node, known) -> known.writeTo(kept, node));
    renumber(links, handles);
    noteUndeclared(keptDeclared, kept);
    return kept;
  }

  /** A router with a link to the default route is a gateway. */
  private void markGateways(LinkReports links) {
    for (int i = 0; i < links.size; i++) {
      if (absent.get(links.targets[i]) == Absence.SUBNET
          && Addresses.isDefaultRoute(builder.id(links.targets[i]))) {
        builder.markGateway(links.sources[i]);
      }
    }
  }

  /** Links that lead to no node are taken off the list. */
  private void renumber(LinkReports links, int[] handles) {
    int count = links.size;
    links.size = 0;
    for (int i = 0; i < count; i++) {
      int source = handles[links.sources[i]];
      int target = handles[links.targets[i]];
      Absence why = absent.get(~Math.min(source, target));
      if (why == null) {
        links.add(source, target, links.qualities[i], links.kinds[i]);
      } else if (links.kinds[i].isLink()) {
        omitted.add("links to " + why.cause);
      }
    }
  }

  /** Such a node is no fault, but it is also what a mistyped ID looks like. */
  private void noteUndeclared(BitSet known, NetworkBuilder nodes) {
    if (!known.isEmpty() && notes.areHeard()) {
      for (int v = known.nextClearBit(0); v < nodes.nodeCount(); v = known.nextClearBit(v + 1)) {
        notes.count("nodes added that only a link names", nodes.id(v));
      }
    }
  }
}
