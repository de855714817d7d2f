package io.backbone.internal.read.markup;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads Graphviz DOT. Subgraphs only group their nodes, and ports are dropped. */
public final class DotReader {
  private static final Pattern START =
      Pattern.compile(
          "(?i)(?:\\s++|(?://|#)[^\\n]*+|/\\*(?s:.*?)\\*/)*+(strict\\s+)?(di)?graph\\b\\s*+(\"[^\"]*+\"|[^\\s{\\[\",;]*+)\\s*+\\{");

  /** The attributes that a graph or subgraph gives its nodes and edges, and the nodes in it. */
  private record Scope(
      Map<String, String> node, Map<String, String> edge, Set<String> members, int depth) {
    Scope inner() {
      return new Scope(new HashMap<>(node), new HashMap<>(edge), new LinkedHashSet<>(), depth + 1);
    }
  }

  private final MarkupTokens tokens;
  private final Limits limits;
  private final DotGraph graph;

  private DotReader(MarkupTokens tokens, ReadOptions options, Notes notes) {
    this.tokens = tokens;
    this.limits = options.limits();
    this.graph = new DotGraph(options, notes);
  }

  public static boolean starts(String text) {
    return START.matcher(text).lookingAt();
  }

  /** Several graphs in a file are snapshots of one network, as OLSR writes one at each change. */
  public static void read(Reading reading) throws IOException {
    read(reading.source(), reading.options(), reading.notes(), reading::found);
  }

  public static void read(
      Source source, ReadOptions options, Notes notes, Consumer<NetworkGraph> graphs)
      throws IOException {
    MarkupTokens tokens = new MarkupTokens(source, false);
    try {
      tokens.start();
      while (tokens.kind() != MarkupTokens.END) {
        graphs.accept(new DotReader(tokens, options, notes).readGraph());
        tokens.take('}');
      }
    } catch (InputException e) {
      throw source.at(tokens.line(), e);
    }
  }

  /** Stops at the closing brace, so that a pipe is answered at once. */
  private NetworkGraph readGraph() throws IOException {
    tokens.take("strict");
    boolean directed = tokens.take("digraph");
    if (!directed && !tokens.take("graph")) {
      throw tokens.expected("graph or digraph");
    }
    graph.declareDirected(directed);
    if (tokens.atId()) {
      tokens.id();
    }
    readStatements(new Scope(new HashMap<>(), new HashMap<>(), new LinkedHashSet<>(), 0));
    return graph.build();
  }

  private void readStatements(Scope scope) throws IOException {
    if (scope.depth() > limits.maxDepth()) {
      throw InputException.overLimit("subgraphs are nested too deeply (max-depth)");
    } else if (!tokens.take('{')) {
      throw tokens.expected("{");
    }
    while (tokens.kind() != '}') {
      if (tokens.take("node")) {
        scope.node().putAll(attributes());
      } else if (tokens.take("edge")) {
        scope.edge().putAll(attributes());
      } else if (tokens.take("graph")) {
        attributes();
      } else if (!tokens.take(';')) {
        readNodesOrEdges(scope);
      }
    }
  }

  private void readNodesOrEdges(Scope scope) throws IOException {
    boolean subgraph = atSubgraph();
    List<Collection<String>> chain = new ArrayList<>();
    do {
      chain.add(readEnd(scope));
    } while (tokens.take(MarkupTokens.EDGE));
    Map<String, String> own = attributes();
    if (chain.size() == 1 && !subgraph) {
      chain.get(0).forEach(id -> graph.node(id, scope.node(), own));
    }
    Map<String, String> attributes = new HashMap<>(scope.edge());
    attributes.putAll(own);
    for (int i = 1; i < chain.size(); i++) {
      graph.expectEdges((long) chain.get(i - 1).size() * chain.get(i).size());
      for (String source : chain.get(i - 1)) {
        chain.get(i).forEach(target -> graph.edge(source, target, scope.node(), attributes));
      }
    }
  }

  private boolean atSubgraph() {
    return tokens.kind() == '{' || tokens.at("subgraph");
  }

  /** The nodes at one end of an edge. A graph's own attribute, {@code a = b}, has none. */
  private Collection<String> readEnd(Scope scope) throws IOException {
    Collection<String> ids = new ArrayList<>(1);
    if (atSubgraph()) {
      String name = tokens.take("subgraph") && tokens.atId() ? tokens.id() : "";
      Scope inner = scope.inner();
      readStatements(inner);
      tokens.take('}');
      graph.subgraph(name, inner.members());
      ids = inner.members();
    } else {
      do {
        String id = tokens.id();
        if (tokens.take('=')) {
          tokens.id();
          return List.of();
        }
        while (tokens.take(':')) {
          tokens.id();
        }
        ids.add(id);
      } while (tokens.take(',') && tokens.atId() && ids.size() <= limits.maxNodes());
    }
    if (scope.depth() > 0) {
      scope.members().addAll(ids);
    }
    return ids;
  }

  private Map<String, String> attributes() throws IOException {
    Map<String, String> attributes = new HashMap<>();
    while (tokens.take('[')) {
      while (!tokens.take(']')) {
        if (!tokens.take(',') && !tokens.take(';')) {
          String key = tokens.id();
          String value = tokens.take('=') ? tokens.id() : "true";
          if (DotGraph.reads(key)) {
            attributes.put(key, value);
          }
        }
      }
    }
    return attributes;
  }
}
