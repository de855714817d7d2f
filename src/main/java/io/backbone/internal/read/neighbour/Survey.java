package io.backbone.internal.read.neighbour;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.Network;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Draft;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Nodes' reports, gathered into a network. Each node's latest list of neighbours counts. */
public final class Survey {
  private final Limits limits;
  private final Map<String, NodeReport> nodes = new LinkedHashMap<>();
  private final List<NodeReport> localLinks = new ArrayList<>();
  private long entries;
  private boolean deliveryRatios = true;

  public Survey(Limits limits) {
    this.limits = limits;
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

  /** Qualities are on a scale, such as LQI, whose 0 is a poor link and not a missing one. */
  void keepLinksOfNoQuality() {
    deliveryRatios = false;
  }

  /** Adds the reports of a later message. */
  public void addAll(Survey later) {
    deliveryRatios &= later.deliveryRatios;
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

  public Network network(ReadOptions options, Notes notes) {
    if (!hasLinks() && !localLinks.isEmpty()) {
      notes.say("there is no topology, so only one router's own links are known");
      for (NodeReport link : localLinks) {
        add(link);
        add(new NodeReport(localLinks.get(0).id, Kind.PART).alias(link.id));
      }
    }
    if (!hasLists() && !hasLinks() && options.amendments().range() == null) {
      throw InputException.malformed("the nodes' reports hold no lists of neighbours");
    }
    Draft draft = deliveryRatios ? Draft.ofMeasurements(options, notes) : new Draft(options, notes);
    draft.expectBothEnds();
    draft.expectReportsByAddress();
    Set<String> heard = new HashSet<>();
    FieldValues values = new FieldValues();
    for (NodeReport node : nodes.values()) {
      for (Neighbour neighbour : node.neighbours) {
        heard.add(neighbour.id());
        draft.link(describe(node.id, neighbour, values), neighbour.mutual());
      }
    }
    for (NodeReport node : nodes.values()) {
      if (node.kind == Kind.HEARSAY && !heard.contains(node.id)) {
        continue;
      }
      values.clear();
      values.put(Field.ID.ownName(), node.id);
      values.aliases(node.aliases);
      node.facts.forEach(values::put);
      draft.node(values);
      if (Boolean.FALSE.equals(node.relays)) {
        draft.endDevice(node.id);
      }
    }
    return draft.build(null);
  }

  private static FieldValues describe(String reporter, Neighbour neighbour, FieldValues link) {
    link.clear();
    link.put(Field.SOURCE.ownName(), reporter);
    link.put(Field.TARGET.ownName(), neighbour.id());
    link.put(Field.TYPE.ownName(), neighbour.type());
    if (!Double.isNaN(neighbour.quality())) {
      link.put(Field.QUALITY.ownName().nested(), neighbour.quality());
    }
    link.putKnown(Field.SNR, neighbour.snr());
    link.putKnown(Field.RSSI, neighbour.rssi());
    return link;
  }
}
