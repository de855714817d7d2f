package io.backbone.internal.read.json;

import static io.backbone.internal.message.UserText.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.LinkFields;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Times;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object that holds a network or wraps some, read in a single pass with no tree.
 *
 * <p>Backbone's own form, NetJSON, meshviewer, Zigbee2MQTT and node-link all have a list of nodes
 * and a list of links, and differ in their {@link Field} names. What may be a wrapper is skipped,
 * and read from its offset only if the object has no links of its own.
 */
final class JsonGraph {
  private static final int MOST_MEMBERS = 10_000;
  private static final int MOST_KEYS_KEPT = 32;

  private final JsonText text;
  private final int start;
  private final ReadOptions options;
  private final Notes notes;
  private final Notes adopter;
  private final NetworkDraft draft;
  private final Set<String> otherKeys = new LinkedHashSet<>();
  private final Set<String> seen = new HashSet<>();
  private final List<Integer> members = new ArrayList<>();
  private int wrapped = -1;
  private int end;
  private int drawing = -1;
  private @Nullable InputException misfit;
  private @Nullable String error;
  private boolean hasLinks;
  private boolean placedNodes;
  private long faultOffset = -1;
  private boolean headingOnly;
  private @Nullable String type;
  private @Nullable String networkId;
  private @Nullable String topologyId;
  private @Nullable String label;
  private @Nullable String metric;
  private @Nullable Instant timestamp;
  private Overrides overrides = Overrides.NONE;

  private JsonGraph(JsonText text, int start, ReadOptions options, Notes notes) {
    this.text = text;
    this.start = start;
    this.options = options;
    this.adopter = notes;
    this.notes = notes.tentative();
    this.draft = new NetworkDraft(options, this.notes);
  }

  /** Reads a whole document, looking inside envelopes, and refuses whatever follows it. */
  static JsonGraph read(JsonText text, int start, ReadOptions options, Notes notes) {
    JsonGraph graph = new JsonGraph(text, start, options, notes).parse();
    text.requireEndAt(graph.end);
    return graph.unwrapped();
  }

  /** The same for one element of a list. */
  static JsonGraph readOne(JsonText text, int start, ReadOptions options, Notes notes) {
    return new JsonGraph(text, start, options, notes).parse().unwrapped();
  }

  /** Reads a bare list as if it stood under this key. */
  static JsonGraph readList(
      JsonText text, int start, String key, ReadOptions options, Notes notes) {
    JsonGraph graph = new JsonGraph(text, start, options, notes);
    JsonText.Pass<JsonGraph> pass =
        parser -> {
          parser.nextToken();
          graph.readList(key, parser);
          return graph;
        };
    return text.parse(start, options.limits(), pass, () -> graph.faultOffset);
  }

  private JsonGraph unwrapped() {
    JsonGraph graph = this;
    // Zigbee2MQTT's deepest envelope is payload, data, value.
    for (int depth = 0; depth < 3 && graph.isEnvelope(); depth++) {
      JsonGraph outer = graph;
      graph = new JsonGraph(text, outer.wrapped, options, adopter).parse();
      graph.error = graph.error == null ? outer.error : graph.error;
      graph.networkId = graph.networkId == null ? outer.networkId : graph.networkId;
      graph.timestamp = graph.timestamp == null ? outer.timestamp : graph.timestamp;
      graph.overrides = graph.seen.contains("options") ? graph.overrides : outer.overrides;
    }
    return graph;
  }

  private boolean isEnvelope() {
    return wrapped >= 0 && !seen.contains("links") && !seen.contains("nodes");
  }

  /** Whether the object has no links that could be read, so that it may be in another form. */
  boolean lacksLinks() {
    return !isCollection()
        && !hasLinks
        && (misfit != null || !seen.contains("links") || has("topology"));
  }

  /** Whether the object has this key, folded, among its lists or its first unknown keys. */
  boolean has(String key) {
    return seen.contains(key) || otherKeys.contains(key);
  }

  /** Where a text value starts that may be a drawing, or -1. */
  int drawing() {
    return drawing;
  }

  boolean isCollection() {
    return !seen.contains("links") && seen.contains("collection");
  }

  /** One NetworkGraph of a collection, not yet read. */
  record Member(int offset, @Nullable String networkId, String name) {}

  /** The graphs of a NetworkCollection, each with a name that no other has. */
  List<Member> members() {
    List<Member> graphs = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (int offset : members) {
      JsonGraph heading = new JsonGraph(text, offset, options, notes);
      heading.headingOnly = true;
      heading.parse();
      if (heading.type != null && !heading.type.equalsIgnoreCase("NetworkGraph")) {
        adopter.count("members of the collection left out that are not graphs", heading.type);
        continue;
      }
      String position = Integer.toString(graphs.size() + 1);
      String title = heading.topologyId != null ? heading.topologyId : heading.label;
      String name = title == null ? position : title;
      while (!names.add(name)) {
        name += "#" + position;
      }
      graphs.add(new Member(offset, heading.networkId, name));
    }
    if (graphs.isEmpty()) {
      throw locate(InputException.malformed("the collection holds no NetworkGraph"));
    }
    return graphs;
  }

  /** Reads a member. The collection's time and options stand in for those that it lacks. */
  Snapshot snapshot(Member member, String defaultId) {
    JsonGraph graph = new JsonGraph(text, member.offset(), options, adopter);
    graph.timestamp = timestamp;
    graph.overrides = overrides;
    return graph.parse().snapshot(defaultId);
  }

  Snapshot snapshot(String defaultId) {
    if (misfit != null) {
      throw misfit;
    }
    try {
      boolean placed = seen.contains("nodes") && options.amendments().range() != null;
      if (!seen.contains("links") && !placed) {
        throw InputException.malformed(UnreadJson.explain(otherKeys, placedNodes, error));
      }
      if ("NetworkGraph".equalsIgnoreCase(type)) {
        draft.expectSubnets();
      }
      NetworkGraph network = draft.build(metric);
      adopter.adopt(notes);
      return snapshot(defaultId, network);
    } catch (InputException e) {
      throw locate(e);
    }
  }

  /**
   * A network that was found elsewhere in this object, under the object's name, time and options.
   */
  Snapshot snapshot(String defaultId, NetworkGraph network) {
    return new Snapshot(networkId(defaultId), timestamp, network, overrides);
  }

  /** The network's ID if the object gives one, else the default. */
  String networkId(String defaultId) {
    return networkId == null ? defaultId : networkId;
  }

  InputException locate(InputException fault) {
    return text.locate(fault, start);
  }

  private JsonGraph parse() {
    return text.parse(start, options.limits(), this::readFields, () -> faultOffset);
  }

  private JsonGraph readFields(JsonParser parser) throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      throw InputException.malformed("a snapshot must be a JSON object, in { and }");
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() != JsonToken.VALUE_NULL && !options.amendments().ignores(key)) {
        // The IoT-LAB's lists of positions are "items".
        boolean placed = key.equals("items") && options.amendments().range() != null;
        readField(placed ? "nodes" : Field.fold(key), parser);
      }
      parser.skipChildren();
    }
    end = start + (int) parser.currentLocation().getByteOffset();
    return this;
  }

  private void readField(String key, JsonParser parser) throws IOException {
    switch (key) {
      case "nodes" -> readList("nodes", parser);
      case "links", "edges" -> readList("links", parser);
      case "networkid", "network_id" -> networkId = readNetworkId(parser);
      case "timestamp" -> timestamp = readTime(once(key), parser);
      case "meta" -> readMeta(parser);
      case "options" -> {
        once(key);
        overrides = OverridesJson.read(parser);
      }
      case "type" -> type = plain(parser);
      case "label" -> label = plain(parser);
      case "topology_id" -> topologyId = plain(parser);
      case "metric" -> metric = plain(parser);
      case "error" -> error = plain(parser);
      case "directed" -> draft.declareDirected(parser.currentToken() == JsonToken.VALUE_TRUE);
      case "multigraph" -> draft.expectEveryEndListed();

      case "collection" -> findMembers(parser);
      case "elements" -> {
        if (parser.currentToken() == JsonToken.START_OBJECT) {
          wrapped = offset(parser);
        } else if (parser.currentToken() == JsonToken.START_ARRAY && !seen.contains("links")) {
          readList(key, parser);
        }
      }
      case "payload", "data", "value", "graph", "batadv" -> {
        wrapped = parser.currentToken() == JsonToken.START_OBJECT ? offset(parser) : wrapped;
        drawing = parser.currentToken() == JsonToken.VALUE_STRING ? offset(parser) : drawing;
      }
      default -> {
        if (OverridesJson.option(key) != null) {
          notes.say(quote(key) + " is ignored; a snapshot's settings belong in its \"options\"");
        } else if (otherKeys.size() < MOST_KEYS_KEPT) {
          otherKeys.add(key);
        }
      }
    }
  }

  private String once(String key) {
    if (!seen.add(key)) {
      throw InputException.malformed(quote(key) + " is given twice");
    }
    return key;
  }

  /** Cytoscape's "elements" are nodes and links in one list. */
  private void readList(String key, JsonParser parser) throws IOException {
    if (headingOnly) {
      return;
    }
    boolean mixed = key.equals("elements");
    boolean nodes = once(mixed ? "links" : key).equals("nodes");
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      putOff(InputException.malformed(quote(key) + " must be a list, in [ and ]"), offset(parser));
      return;
    }
    JsonElements elements = new JsonElements(parser, notes);
    boolean placed = nodes && options.amendments().range() != null;
    for (int number = 1; parser.nextToken() != JsonToken.END_ARRAY; number++) {
      faultOffset = offset(parser);
      // Under "nodes" a list is a tuple that is an ID, and in a bare list a position.
      boolean point = placed && (parser.isExpectedStartObjectToken() || text.hasAt(start, '['));
      FieldValues element =
          mixed
              ? elements.either()
              : point ? elements.placedNode(number) : nodes ? elements.node() : elements.link();
      boolean node = mixed ? !element.has(Field.SOURCE) : nodes;
      if (number == 1 && isForeign(element, node)) {
        putOff(
            node ? InputException.impossible("node number 1 has no id") : LinkFields.withoutEnds(),
            faultOffset);
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          parser.skipChildren();
        }
        break;
      } else if (node) {
        draft.node(element);
        placedNodes |= element.has(Field.X) || element.has(Field.LATITUDE);
      } else {
        draft.link(element);
        hasLinks = true;
      }
    }
    faultOffset = -1;
  }

  /** Z-Wave JS has "nodes" and OLSR has "links" whose elements are not of this form. */
  private static boolean isForeign(FieldValues element, boolean node) {
    return node
        ? !element.has(Field.ID)
            && !element.has(Field.ZIGBEE_ADDRESS)
            && element.text(Field.NAME) == null
        : !element.has(Field.SOURCE) && !element.has(Field.TARGET);
  }

  /** Keeps a fault that counts only if the object turns out to be in no other form. */
  private void putOff(InputException fault, long offset) {
    misfit = misfit == null ? text.locate(fault, offset) : misfit;
  }

  private String readNetworkId(JsonParser parser) throws IOException {
    once("networkId");
    JsonToken token = parser.currentToken();
    String id = token == JsonToken.VALUE_STRING || token.isNumeric() ? parser.getText() : "";
    if (id.isEmpty()) {
      throw InputException.impossible("networkId must be text, and not empty");
    }
    if (id.length() > options.limits().maxIdLength()) {
      throw InputException.overLimit(
          "the networkId %s is longer than %d characters (max-id-length)"
              .formatted(quote(id), options.limits().maxIdLength()));
    }
    return Cells.wellFormed(id);
  }

  private @Nullable Instant readTime(String key, JsonParser parser) throws IOException {
    String time = plain(parser);
    if (time == null) {
      throw InputException.impossible(key + " must be a time such as 2026-01-01T00:00:00Z");
    }
    return time.isBlank() ? null : new Times(options, notes).parse(time);
  }

  /** Some meshviewer files keep their time here. */
  private void readMeta(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      return;
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (key.equals("timestamp") && token != JsonToken.VALUE_NULL && !seen.contains(key)) {
        timestamp = readTime(key, parser);
      }
      parser.skipChildren();
    }
  }

  private void findMembers(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      return;
    }
    once("collection");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (members.size() == MOST_MEMBERS) {
        throw InputException.overLimit("the collection has more than " + MOST_MEMBERS + " members");
      }
      members.add(offset(parser));
      parser.skipChildren();
    }
  }

  private static @Nullable String plain(JsonParser parser) throws IOException {
    return parser.currentToken().isScalarValue() ? Cells.trim(parser.getText()) : null;
  }

  private int offset(JsonParser parser) {
    return start + (int) Math.max(0, parser.currentTokenLocation().getByteOffset());
  }
}
