package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Network;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays the operator's {@link Amendments} over a network that has been read. */
public final class Amender {
  private Amender() {}

  /** For a format that gives its links no type, signal or direction. */
  public static Network amend(Network network, ReadOptions options, Notes notes) {
    new LinkScreen(options, notes).noteIdleFlags();
    Omissions omitted = new Omissions();
    return amend(network, Map.of(), new Roster(options, omitted, notes), omitted, options, notes);
  }

  /** Lays the overlay over the nodes, links them by range, and says what was left out. */
  static Network amend(
      Network network,
      Map<String, Coordinates> placed,
      Roster roster,
      Omissions omitted,
      ReadOptions options,
      Notes notes) {
    Double range = options.amendments().range();
    Map<Integer, NodeFacts> overlay = options.amendments().nodes().match(network, roster, notes);
    if (overlay.isEmpty() && range == null) {
      return omitted.attachTo(network, options, notes);
    }
    NetworkBuilder amended = options.builder();
    List<Coordinates> positions = new ArrayList<>();
    Graph graph = network.graph();
    for (int v = 0; v < network.nodeCount(); v++) {
      NodeFacts own = NodeFacts.of(network, v);
      NodeFacts laid = overlay.get(v);
      (laid == null ? own : laid.over(own)).writeTo(amended, amended.node(network.id(v)));
      if (range != null) {
        positions.add(position(network.id(v), laid, placed));
        continue;
      }
      for (int arc = graph.firstArc(v); arc < graph.endArc(v) && graph.head(arc) < v; arc++) {
        amended.linkOfAnyQuality(v, graph.head(arc), network.quality(arc));
      }
    }
    omitted.add(network.provenance());
    if (range != null) {
      omitted.add(Provenance.NONE.omitting("links that --range replaces", network.linkCount()));
      RangeLinks.add(amended, positions, range);
    }
    return omitted.attachTo(amended.build(), options, notes);
  }

  private static Coordinates position(
      String id, @Nullable NodeFacts laid, Map<String, Coordinates> placed) {
    Coordinates position =
        laid != null && laid.position() != null ? laid.position() : placed.get(id);
    if (position == null) {
      throw InputException.impossible(
          "--range needs every node's position, but %s has none; --nodes can supply it"
              .formatted(quote(id)));
    }
    return position;
  }
}
