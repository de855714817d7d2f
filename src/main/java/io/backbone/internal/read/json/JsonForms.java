package io.backbone.internal.read.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.LinkFields;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.markup.DotReader;
import io.backbone.internal.read.neighbour.JsonReports;
import io.backbone.internal.read.neighbour.Survey;
import io.backbone.internal.read.table.LinkEvidence;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which form one JSON document has, for files and for the topic alike. */
final class JsonForms {
  /** Takes what a document holds. */
  interface Receiver {
    /** A list of nodes and links, a collection of those, or a document in no known form. */
    void graph(JsonGraph graph);

    void snapshot(Snapshot snapshot);

    /** The document is one node's report, and others have to follow. */
    void report(Survey report);

    /** The document is one link, or a list of them, which {@link #forEachLink} reads. */
    void links(boolean list);
  }

  private static final int PAIRS_WEIGHED = 5000;

  private final JsonText text;
  private final int start;
  private final String networkId;
  private final ReadOptions options;
  private final Notes notes;

  JsonForms(JsonText text, int start, String networkId, ReadOptions options, Notes notes) {
    this.text = text;
    this.start = text.skipBlanks(start);
    this.networkId = networkId;
    this.options = options;
    this.notes = notes;
  }

  void read(Receiver receiver) {
    if (text.hasAt(start, '[') && !text.hasAt(text.skipBlanks(start + 1), ']')) {
      readList(receiver);
      return;
    }
    JsonGraph graph = JsonGraph.read(text, start, options, notes);
    if (!graph.lacksLinks()) {
      receiver.graph(graph);
      return;
    }
    JsonReports.Found found = reports(!graph.has("links"));
    NetworkGraph network;
    if (found != null) {
      network = found.whole() ? parse(parser -> found.survey().network(options, notes)) : null;
    } else if (graph.drawing() >= 0) {
      network = drawing(graph.drawing());
    } else {
      network =
          parse(parser -> Optional.ofNullable(AdjacencyObject.read(parser, options, notes)))
              .orElse(null);
    }
    if (found != null && network == null) {
      receiver.report(found.survey());
    } else if (network != null) {
      receiver.snapshot(graph.snapshot(networkId, network));
    } else if (isLink(graph)) {
      receiver.links(false);
    } else {
      receiver.graph(graph);
    }
  }

  /** Whether the document is a list that starts with a snapshot, good or bad. */
  boolean listsSnapshots() {
    int first = text.skipBlanks(start + 1);
    if (!text.hasAt(start, '[') || !text.hasAt(first, '{')) {
      return false;
    }
    try {
      JsonGraph graph = JsonGraph.readOne(text, first, options, Notes.unheard());
      boolean lists = Stream.of("nodes", "vis", "topology").anyMatch(graph::has);
      return !graph.lacksLinks() || (lists && !graph.has("id"));
    } catch (InputException e) {
      return true;
    }
  }

  private static boolean isLink(JsonGraph graph) {
    return !graph.has("nodes")
        && !graph.has("links")
        && Stream.of("source", "src", "from").anyMatch(graph::has)
        && Stream.of("target", "dst", "to").anyMatch(graph::has);
  }

  private void readList(Receiver receiver) {
    text.requireEndAt(start + parse(JsonForms::lengthOfValue));
    int first = text.skipBlanks(start + 1);
    boolean placed = options.amendments().range() != null;
    FieldValues element =
        text.hasAt(first, '{')
            ? text.parse(first, options.limits(), JsonForms::firstElement)
            : new FieldValues();
    // Meshtastic's packets have a "from" and a "to" as well.
    boolean plain =
        element.isOwnName(Field.SOURCE)
            && element.isOwnName(Field.TARGET)
            && !element.isNested(Field.SOURCE);
    boolean wrapped = !plain && (element.isNested(Field.ID) || element.isNested(Field.SOURCE));
    JsonReports.Found found = text.hasAt(first, '{') && !plain ? reports(true) : null;
    if (found != null) {
      NetworkGraph network = parse(parser -> found.survey().network(options, notes));
      receiver.snapshot(new Snapshot(networkId, null, network, Overrides.NONE));
    } else if (!wrapped
        && (text.hasAt(first, '[')
            ? !placed
            : element.has(Field.SOURCE) || element.has(Field.TARGET))) {
      receiver.links(true);
    } else if (wrapped || placed) {
      receiver.graph(
          JsonGraph.readList(text, start, wrapped ? "elements" : "nodes", options, notes));
    } else {
      throw text.locate(
          InputException.malformed(
              element.has(Field.X) || element.has(Field.LATITUDE)
                  ? "the JSON list holds positions, not links; --range R links the nodes that are at most R apart"
                  : "the JSON list holds no links, with a source and a target, and no lists of neighbours"),
          first);
    }
  }

  private static int lengthOfValue(JsonParser parser) throws IOException {
    parser.nextToken();
    return (int) parser.skipChildren().currentLocation().getByteOffset();
  }

  private static FieldValues firstElement(JsonParser parser) throws IOException {
    parser.nextToken();
    return new JsonElements(parser, Notes.unheard()).either();
  }

  private <T> T parse(JsonText.Pass<T> pass) {
    return text.parse(start, options.limits(), pass);
  }

  void forEachLink(Consumer<FieldValues> links) {
    parse(parser -> readLinks(parser, links));
  }

  private boolean readLinks(JsonParser parser, Consumer<FieldValues> links) throws IOException {
    JsonElements elements = new JsonElements(parser, notes);
    if (parser.nextToken() == JsonToken.START_OBJECT) {
      links.accept(elements.link());
      return true;
    }
    List<List<String>> pairs = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      boolean pair = parser.currentToken() == JsonToken.START_ARRAY;
      FieldValues link = elements.link();
      if (pair && pairs.size() < PAIRS_WEIGHED) {
        pairs.add(List.of(LinkFields.end(link, Field.SOURCE), LinkFields.end(link, Field.TARGET)));
      }
      links.accept(link);
    }
    if (!pairs.isEmpty() && LinkEvidence.arePositions(pairs, pairs.size() < PAIRS_WEIGHED)) {
      throw InputException.malformed(
          "these pairs look like positions, which --range links; if they are links, put them under \"links\"");
    }
    return true;
  }

  private JsonReports.@Nullable Found reports(boolean anyLists) {
    return parse(parser -> Optional.ofNullable(JsonReports.read(parser, anyLists, options)))
        .orElse(null);
  }

  /** Zigbee2MQTT answers a request for a drawing with its source as one string. */
  private @Nullable NetworkGraph drawing(int offset) {
    String head = new String(text.bytes(), offset, Math.min(100, text.length() - offset), UTF_8);
    if (head.contains("@startuml")) {
      throw text.locate(
          InputException.malformed("PlantUML is not read; ask for the raw map"), offset);
    } else if (!DotReader.starts(head.substring(1))) {
      return null;
    }
    Limits roomy = new Limits(0, 0, 0, options.limits().maxDepth(), options.limits().maxBytes());
    return text.parse(
        offset,
        roomy,
        parser -> {
          parser.nextToken();
          List<NetworkGraph> graphs = new ArrayList<>();
          InputStream dot = new ByteArrayInputStream(parser.getText().getBytes(UTF_8));
          DotReader.read(
              new Source(dot, "its DOT", UTF_8, notes),
              options,
              notes,
              graph -> {
                if (!graphs.isEmpty()) {
                  throw InputException.malformed("the text holds several graphs");
                }
                graphs.add(graph);
              });
          return graphs.get(0);
        });
  }
}
