package io.backbone.internal.read.neighbour;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import io.backbone.internal.read.text.Notes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Nodes' reports, gathered into a network. Each node's latest list of neighbours counts. */
public final class Survey {
  /** Reports are read as they were for results that state no version. */
  final boolean asListed;

  private final Limits limits;
  private final Map<String, NodeReport> nodes = new LinkedHashMap<>();
  private final List<NodeReport> localLinks = new ArrayList<>();
  private long entries;
  private @Nullable String ifNoNeighbours;

  public Survey(ReadOptions options) {
    this.limits = options.limits();
    this.asListed = options.asListed();
  }

  void add(NodeReport report) {
    NodeReport node = nodes.computeIfAbsent(report.id, id -> new NodeReport(id, Kind.HEARSAY));
    boolean outdated = report.millis != 0 && report.millis < node.millis;
    if (report.kind == Kind.WHOLE && node.kind == Kind.WHOLE && outdated) {
      return;
    }
    entries -= node.neighbours.size() + node.aliases.size();
    if (report.kind == Kind.WHOLE) {
      node.neighbours.clear();
      node.aliases.clear();
      node.children.clear();
      node.otherKeys.clear();
    }
    // A node's own word counts for more than a neighbour's.
    if (report.relays != null
        && (report.kind != Kind.HEARSAY
            || node.kind == Kind.HEARSAY
            || report.millis != 0
            || node.relays == null)) {
      node.relays = report.relays;
    }
    if (report.kind == Kind.WHOLE || node.kind == Kind.HEARSAY) {
      node.kind = report.kind;
      node.millis = report.millis;
    }
    node.facts.putAll(report.facts);
    node.aliases.addAll(report.aliases);
    node.children.addAll(report.children);
    node.otherKeys.addAll(report.otherKeys);
    node.neighbours.addAll(report.neighbours);
    entries += node.neighbours.size() + node.aliases.size();
    if (nodes.size() > limits.maxNodes()) {
      throw limits.tooManyNodes();
    } else if (entries > limits.maxLinks()) {
      throw limits.tooManyLinks();
    }
  }

  /**
   * A router's own links, which count only if there are no others: they name its interfaces, which
   * its own table of aliases does not list, and the whole topology has them as well.
   */
  void addUnlessLinked(NodeReport report) {
    if (localLinks.size() == limits.maxNodes()) {
      throw limits.tooManyNodes();
    }
    localLinks.add(report);
  }

  /** The network has a node that must hear another. If none does, this is the cause. */
  void needsNeighbours(String cause) {
    ifNoNeighbours = cause;
  }

  /** Adds the reports of a later message. */
  public void addAll(Survey later) {
    later.useLocalLinks();
    ifNoNeighbours = later.ifNoNeighbours == null ? ifNoNeighbours : later.ifNoNeighbours;
    later.nodes.values().forEach(this::add);
  }

  /** Takes every report to have been made at this time. */
  public void stamp(long millis) {
    nodes.values().forEach(node -> node.millis = millis);
  }

  /** The time of the latest report in milliseconds since 1970, or 0 if none has one. */
  public long millis() {
    return nodes.values().stream().mapToLong(node -> node.millis).max().orElse(0);
  }

  /** The time between the oldest list of neighbours and the newest, of those that have times. */
  Duration span() {
    LongSummaryStatistics times =
        nodes.values().stream()
            .filter(node -> node.kind == Kind.WHOLE && node.millis > 0)
            .mapToLong(node -> node.millis)
            .summaryStatistics();
    return Duration.ofMillis(times.getCount() == 0 ? 0 : times.getMax() - times.getMin());
  }

  /**
   * Forgets the neighbours reported before one time, and all about nodes last heard of before
   * another.
   */
  public void forget(long neighboursBefore, long factsBefore) {
    for (NodeReport node : nodes.values()) {
      if (node.kind != Kind.HEARSAY && node.millis < neighboursBefore) {
        entries -= node.neighbours.size() + node.aliases.size();
        node.neighbours.clear();
        node.aliases.clear();
        node.children.clear();
        node.kind = Kind.HEARSAY;
      }
    }
    nodes.values().removeIf(node -> node.kind == Kind.HEARSAY && node.millis < factsBefore);
  }

  /** Whether no node has reported, although there may be facts about some. */
  public boolean isEmpty() {
    return nodes.values().stream().allMatch(node -> node.kind == Kind.HEARSAY);
  }

  /** Whether any node has listed its neighbours. */
  boolean hasLists() {
    return nodes.values().stream().anyMatch(node -> node.kind == Kind.WHOLE);
  }

  private boolean hasLinks() {
    return nodes.values().stream().anyMatch(node -> !node.neighbours.isEmpty());
  }

  private boolean useLocalLinks() {
    boolean used = !hasLinks() && !localLinks.isEmpty();
    for (NodeReport link : used ? localLinks : List.<NodeReport>of()) {
      add(link);
      add(new NodeReport(localLinks.get(0).id, Kind.PART).alias(link.id));
    }
    return used;
  }

  public NetworkGraph network(ReadOptions options, Notes notes) {
    if (useLocalLinks()) {
      notes.say("there is no topology, so only one router's own links are known");
    }
    // A Long Range device's link to its controller is implied, and not reported.
    boolean heardNone =
        nodes.values().stream()
            .flatMap(node -> node.neighbours.stream())
            .allMatch(neighbour -> neighbour.mutual() && neighbour.facts().isEmpty());
    if (options.amendments().range() == null) {
      if (heardNone && ifNoNeighbours != null && !options.asListed()) {
        throw InputException.impossible(ifNoNeighbours);
      } else if (!hasLists() && !hasLinks()) {
        throw InputException.malformed("the nodes' reports hold no lists of neighbours");
      }
    }
    NetworkDraft draft = NetworkDraft.ofMeasurements(options, notes);
    draft.expectReportsByAddress();
    Set<String> heard = new HashSet<>();
    FieldValues link = new FieldValues();
    for (NodeReport node : nodes.values()) {
      for (Neighbour neighbour : node.neighbours) {
        link.clear();
        link.put(Field.SOURCE.ownName(), node.id);
        link.put(Field.TARGET.ownName(), neighbour.id());
        neighbour.facts().forEach((name, value) -> link.put(name.nested(), value));
        if (!(options.asListed() && link.isDown())) {
          heard.add(neighbour.id());
          draft.link(link, neighbour.mutual());
        }
      }
    }
    for (NodeReport node : nodes.values()) {
      if (node.kind != Kind.HEARSAY || heard.contains(node.id)) {
        declare(node, draft);
        node.children.forEach(child -> declare(child, draft));
      }
    }
    return draft.build(null);
  }

  private static void declare(NodeReport node, NetworkDraft draft) {
    FieldValues values = new FieldValues();
    values.put(Field.ID.ownName(), node.id);
    values.aliases(node.aliases);
    node.otherKeys.forEach(values::otherKey);
    node.facts.forEach(values::put);
    if (!node.otherKeys.isEmpty()) {
      draft.expectListsByNode();
    }
    draft.node(values);
    if (Boolean.FALSE.equals(node.relays)) {
      draft.endDevice(node.id);
    }
  }
}
