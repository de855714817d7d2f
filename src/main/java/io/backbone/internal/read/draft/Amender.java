package io.backbone.internal.read.draft;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.read.text.Notes;
import java.util.Map;
import java.util.Objects;

/** Lays the operator's {@link Amendments} over a network that has been read. */
public final class Amender {
  private Amender() {}

  /** For a format that gives its links no type, signal or direction. */
  public static NetworkGraph amend(NetworkGraph network, ReadOptions options, Notes notes) {
    new LinkScreen(options, notes).noteIdleFlags();
    Omissions omitted = new Omissions();
    return amend(network, Map.of(), new Roster(options, omitted, notes), omitted, options, notes);
  }

  /** Lays the overlay over the nodes, links them by range, and says what was left out. */
  static NetworkGraph amend(
      NetworkGraph network,
      Map<String, Coordinates> placed,
      Roster roster,
      Omissions omitted,
      ReadOptions options,
      Notes notes) {
    Double range = options.amendments().range();
    NodeOverlay overlay = options.amendments().nodes();
    NodeOverlay.Match laid = overlay.match(network, roster, notes);
    if (laid.facts().isEmpty() && range == null && overlay.current() == null) {
      return omitted.attachTo(network, options, notes);
    }
    NetworkBuilder amended = options.builder();
    Placement placement = new Placement(network, amended, laid.newSites());
    for (int v = 0; v < network.nodeCount(); v++) {
      NodeFacts own = NodeFacts.of(network, v);
      own = overlay.current() == null ? own : own.without(Attribute.CURRENT_MEMBER);
      NodeFacts given = laid.facts().get(network.id(v));
      NodeFacts facts = given == null ? own : given.over(own);
      facts.writeTo(amended, amended.node(network.id(v)));
      Coordinates moved = given == null ? null : given.position();
      placement.add(moved != null ? moved : placed.get(network.id(v)), facts.isSite());
    }
    for (String id : laid.newSites().keySet()) {
      NodeFacts facts = Objects.requireNonNull(laid.facts().get(id));
      facts.writeTo(amended, amended.node(id));
      placement.add(facts.position(), true);
    }
    omitted.add(network.provenance());
    if (range == null) {
      placement.requireNoNewSites();
      copyLinks(network, amended);
    } else if (placement.hasSites() && network.linkCount() > 0) {
      copyLinks(network, amended);
      placement.linkSites(range, notes);
    } else {
      omitted.add(Provenance.NONE.omitting("links that --range replaces", network.linkCount()));
      placement.linkAll(range);
    }
    return omitted.attachTo(amended.build(), options, notes);
  }

  private static void copyLinks(NetworkGraph network, NetworkBuilder amended) {
    Graph graph = network.graph();
    for (int v = 0; v < network.nodeCount(); v++) {
      for (int arc = graph.firstArc(v); arc < graph.endArc(v) && graph.head(arc) < v; arc++) {
        amended.linkOfAnyQuality(v, graph.head(arc), network.quality(arc));
      }
    }
  }
}
