package io.backbone.internal.record;

import static java.util.Objects.requireNonNullElse;

import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotLink;
import io.backbone.avro.SnapshotNode;
import io.backbone.avro.SnapshotOptions;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.LinkKind;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The input half of {@link AvroMapping}. */
final class SnapshotMapping {
  private SnapshotMapping() {}

  static GraphSnapshot toAvro(Snapshot snapshot) {
    NetworkGraph network = snapshot.network();
    Graph graph = network.graph();
    List<SnapshotNode> nodes = new ArrayList<>(network.nodeCount());
    List<SnapshotLink> links = new ArrayList<>(network.linkCount());
    for (int v = 0; v < network.nodeCount(); v++) {
      SnapshotNode node = new SnapshotNode();
      node.setId(network.id(v));
      for (Attribute<?> attribute : Attribute.all()) {
        node.put(position(attribute), Attribute.plain(network.get(attribute, v)));
      }
      nodes.add(node);
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        if (v < graph.head(arc)) {
          links.add(
              new SnapshotLink(
                  network.id(v), network.id(graph.head(arc)), ifKnown(network.quality(arc))));
        }
      }
    }
    Provenance provenance = network.provenance();
    return new GraphSnapshot(
        snapshot.networkId(),
        snapshot.timestamp(),
        nodes,
        links,
        toAvro(snapshot.overrides()),
        provenance.omitted().isEmpty() ? null : provenance.omitted(),
        provenance.inputOptions().isEmpty() ? null : provenance.inputOptions());
  }

  static Snapshot toSnapshot(GraphSnapshot avro, String key, Limits limits, FormatVersion version) {
    NetworkBuilder builder = new NetworkBuilder(limits, version);
    for (SnapshotNode node : avro.getNodes()) {
      builder.describe(builder.node(node.getId()), attribute -> node.get(position(attribute)));
    }
    for (SnapshotLink link : avro.getLinks()) {
      add(
          requireNonNullElse(link.getSource(), ""),
          requireNonNullElse(link.getTarget(), ""),
          link.getQuality(),
          null,
          builder);
    }
    return new Snapshot(
        requireNonNullElse(avro.getNetworkId(), key),
        avro.getTimestamp(),
        build(
            builder,
            requireNonNullElse(avro.getOmitted(), Map.of()),
            requireNonNullElse(avro.getInputOptions(), List.of())),
        toOverrides(avro.getOptions()));
  }

  /** The network, with what its producer says of its making. */
  static NetworkGraph build(
      NetworkBuilder builder, Map<String, Long> omitted, List<String> inputOptions) {
    NetworkGraph network = builder.build();
    return network.with(network.provenance().omitting(omitted).readUnder(inputOptions));
  }

  /** A node's fields are its ID and then the table's rows. */
  private static int position(Attribute<?> attribute) {
    return attribute.index() + 1;
  }

  /** Adds a link, or only its ends if it is of a kind that is left out. */
  static void add(
      String source,
      String target,
      @Nullable Double quality,
      @Nullable LinkKind leftOut,
      NetworkBuilder builder) {
    if (source.isEmpty() || target.isEmpty()) {
      throw new InputException(
          InputException.Kind.LINK_WITHOUT_END,
          "the link from %s to %s lacks an end"
              .formatted(UserText.quote(source), UserText.quote(target)));
    }
    if (leftOut != null) {
      builder.node(source);
      builder.node(target);
      builder.omitLink(leftOut.cause());
    } else if (quality == null) {
      builder.link(builder.node(source), builder.node(target));
    } else {
      builder.link(builder.node(source), builder.node(target), quality);
    }
  }

  static Overrides toOverrides(@Nullable SnapshotOptions options) {
    return options == null ? Overrides.NONE : Overrides.from(option -> options.get(option.key()));
  }

  private static @Nullable SnapshotOptions toAvro(Overrides overrides) {
    if (overrides.equals(Overrides.NONE)) {
      return null;
    }
    SnapshotOptions options = new SnapshotOptions();
    overrides.values().forEach((option, value) -> options.put(option.key(), value));
    return options;
  }

  private static @Nullable Double ifKnown(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
