package io.backbone.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.check.Checker;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.SolveResult;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes networks with their backbones marked, for other programs or for a browser. */
public enum Export {
  HTML,
  GRAPHML,
  NETJSON;

  /**
   * A network as it was sent, weak links included, its result, and its file if it had one.
   *
   * @param across null unless the result is for a history, of which the network has every link
   */
  public record Marked(
      NetworkGraph network, SolveResult result, @Nullable String file, @Nullable Across across) {
    public Marked(NetworkGraph network, SolveResult result) {
      this(network, result, null, null);
    }

    public Marked {
      network = result.settings().rooted() ? network.withMarkedGateways() : network;
    }

    /** A backbone is never shown on another graph. */
    public boolean isWhatWasSolved() {
      return Checker.digest(network, result).equals(result.graphDigest());
    }

    /** Keeps the links that the result was solved with. */
    NetworkGraph.LinkFilter countedLinks() {
      Set<Link> held = new HashSet<>(result.heldLinks());
      return (source, target, quality) ->
          Double.isNaN(quality)
              || quality >= result.settings().minQuality()
              || held.contains(new Link(network.id(source), network.id(target)));
    }

    boolean isMember(int node) {
      return lists(result.dominatingSet(), network.id(node));
    }

    /** Takes one link; its quality is NaN when unknown. */
    interface LinkWriter<E extends Exception> {
      void write(int source, int target, double quality) throws E;
    }

    /** What there is to say of a node, under names that the readers know again. */
    Map<String, Object> attributes(int node) {
      String id = network.id(node);
      Map<String, Object> attributes = new LinkedHashMap<>();
      attributes.put("backbone", isMember(node));
      if (lists(result.uncovered(), id)) {
        attributes.put("uncovered", true);
      }
      if (lists(result.leftOut(), id)) {
        attributes.put("leftOut", true);
      }
      if (lists(result.singlePointsOfFailure(), id)) {
        attributes.put("singlePointOfFailure", true);
      }
      Across.Presence presence = across == null ? null : across.sometimesUnserved().get(id);
      if (presence != null) {
        attributes.put("servedShare", (double) presence.served() / presence.present());
      }
      String server = result.assignments() == null ? null : result.assignments().get(id);
      if (server != null) {
        attributes.put("servedBy", server);
      }
      attributes.putAll(given(node));
      attributes.remove(Attribute.NAME.key()); // Both formats have a label for it.
      attributes.remove(Attribute.CURRENT_MEMBER.key()); // The file is of the set that replaces it.
      return attributes;
    }

    /** What the snapshot says of a node, where that is not the default. */
    Map<String, Object> given(int node) {
      Map<String, Object> given = new LinkedHashMap<>();
      for (Attribute<?> attribute : Attribute.all()) {
        Object value = network.get(attribute, node);
        if (value != null && !value.equals(attribute.defaultValue())) {
          given.put(attribute.key(), Attribute.plain(value));
        }
      }
      return given;
    }

    <E extends Exception> void writeLinks(LinkWriter<E> writer) throws E {
      Graph graph = network.graph();
      for (int v = 0; v < graph.nodeCount(); v++) {
        for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
          if (v < graph.head(arc)) {
            writer.write(v, graph.head(arc), network.quality(arc));
          }
        }
      }
    }

    private static boolean lists(List<String> sorted, String id) {
      return Collections.binarySearch(sorted, id, NetworkGraph.ID_ORDER) >= 0;
    }
  }

  /** Writes at least one network to a file, which is replaced. */
  public void write(List<Marked> networks, Path file) throws IOException {
    try (Writer out =
        new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(file), UTF_8))) {
      write(networks, out);
    }
  }

  /** Writes at least one network. The writer's encoding must be UTF-8. */
  public void write(List<Marked> networks, Writer out) throws IOException {
    switch (this) {
      case HTML -> HtmlWriter.write(networks, out);
      case GRAPHML -> GraphMlWriter.write(networks, out);
      case NETJSON -> NetJsonWriter.write(networks, out);
    }
  }
}
