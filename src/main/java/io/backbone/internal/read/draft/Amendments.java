package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.Network;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the operator knows better than the file.
 *
 * @param networkId the network's ID, whatever the file says
 * @param ignored the names of fields and columns that are not to be interpreted
 * @param range nodes at most this far apart are linked, in place of the file's links
 */
public record Amendments(
    @Nullable String networkId,
    Set<String> ignored,
    LinkRules links,
    @Nullable Double range,
    NodeOverlay nodes) {
  public static final Amendments NONE =
      new Amendments(null, Set.of(), LinkRules.NONE, null, NodeOverlay.NONE);

  public Amendments {
    if (networkId != null && networkId.isEmpty()) {
      throw InputException.impossible("--as must not be empty");
    }
    if (range != null && !(range > 0 && Double.isFinite(range))) {
      throw InputException.impossible("--range must be a distance above 0");
    }
    ignored = ignored.stream().map(Field::fold).collect(Collectors.toUnmodifiableSet());
  }

  /** Whether a key or header is to be ignored, under this or another name of its field. */
  public boolean ignores(String name) {
    if (ignored.isEmpty()) {
      return false;
    }
    Field.Name known = Field.named(name);
    return ignored.contains(Field.fold(name))
        || (known != null && ignoredFields().contains(known.field()));
  }

  /** IDs and ends are never among them: one of two columns named so can still be ignored. */
  public Set<Field> ignoredFields() {
    Set<Field> fields = EnumSet.noneOf(Field.class);
    for (String name : ignored) {
      Field.Name known = Field.named(name);
      if (known != null && !known.field().isId()) {
        fields.add(known.field());
      }
    }
    return fields;
  }

  /** Amends a network from a format that gives its links no type, signal or direction. */
  public Network apply(Network network, Limits limits, Notes notes) {
    new LinkScreen(links, notes).finish();
    return apply(network, Map.of(), new Aliases(), limits, notes);
  }

  /** Lays the overlay over the nodes, and then links them by range. */
  Network apply(
      Network network, Map<String, Position> placed, Aliases aliases, Limits limits, Notes notes) {
    Map<Integer, NodeFacts> overlay = nodes.match(network, aliases, notes);
    if (overlay.isEmpty() && range == null) {
      return network;
    }
    NetworkBuilder amended = new NetworkBuilder(limits);
    List<Position> positions = new ArrayList<>();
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
    if (range != null) {
      notes.count("links of the file left out, as --range makes the links", network.linkCount());
      RangeLinks.add(amended, positions, range);
    }
    return amended.build();
  }

  private static Position position(
      String id, @Nullable NodeFacts laid, Map<String, Position> placed) {
    Position position = laid != null && laid.position() != null ? laid.position() : placed.get(id);
    if (position == null) {
      throw InputException.impossible(
          "--range needs every node's position, but %s has none; --nodes can supply it"
              .formatted(quote(id)));
    }
    return position;
  }
}
