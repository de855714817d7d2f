package io.backbone.internal.read.markup;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.read.draft.Addresses;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a DOT graph's nodes and edges mean. Mesh tools put their measures in labels and styles, and
 * are told by their addresses: Zigbee2MQTT by IEEE ones, OLSR by IP and batadv-vis by MAC.
 */
final class DotGraph {
  private static final Pattern ZIGBEE = Pattern.compile("0x\\p{XDigit}{16}");
  private static final Pattern ZIGBEE_KIND =
      Pattern.compile("\\{[^|]*\\|(Coordinator|Router|EndDevice)\\|.*");
  private static final Pattern ROUTER =
      Pattern.compile("(\\d{1,3}\\.){3}\\d{1,3}|\\p{XDigit}*:\\p{XDigit}*:[\\p{XDigit}:]*");
  private static final Pattern LQI = Pattern.compile("(\\d{1,3})( \\(.*)?");
  private static final Pattern ETX = Pattern.compile("\\d+\\.\\d{2,3}|INFINITE");
  private static final Pattern POINT = Pattern.compile("([^,]+),([^,!]+).*");
  private static final String CLUSTER = "cluster_";

  private final NetworkDraft draft;
  private final Limits limits;
  private final Notes notes;
  private final Map<String, Map<String, String>> nodes = new LinkedHashMap<>();
  private final FieldValues values = new FieldValues();
  private final boolean asListed;
  private long edges;
  private boolean zigbee;

  DotGraph(ReadOptions options, Notes notes) {
    this.draft = NetworkDraft.ofMeasurements(options, notes);
    this.limits = options.limits();
    this.notes = notes;
    this.asListed = options.asListed();
  }

  static boolean reads(String attribute) {
    return Set.of("style", "dir", "pos").contains(attribute) || Field.named(attribute) != null;
  }

  void declareDirected(boolean directed) {
    draft.declareDirected(directed);
  }

  /** The defaults count where a node is first named. */
  void node(String id, Map<String, String> defaults, Map<String, String> own) {
    nodes.computeIfAbsent(id, unused -> new HashMap<>(defaults)).putAll(own);
    zigbee = zigbee || isZigbeeRecord(id, own.getOrDefault("label", ""));
    if (nodes.size() > limits.maxNodes()) {
      throw limits.tooManyNodes();
    }
  }

  /** batadv-vis draws a router's interfaces as a cluster that is named after the first. */
  void subgraph(String name, Set<String> members) {
    String first = name.startsWith(CLUSTER) ? name.substring(CLUSTER.length()) : "";
    if (members.contains(first) && ROUTER.matcher(first).matches()) {
      members.forEach(member -> draft.alias(member, first));
    }
  }

  /** Refuses too many edges before any is made: one statement can ask for millions. */
  void expectEdges(long more) {
    edges += more;
    if (edges > limits.maxLinks()) {
      throw limits.tooManyLinks();
    }
  }

  void edge(
      String source,
      String target,
      Map<String, String> nodeDefaults,
      Map<String, String> attributes) {

    String label = attributes.getOrDefault("label", "");
    boolean routed = !label.isEmpty() && ROUTER.matcher(source).matches();
    node(source, nodeDefaults, Map.of());
    if (routed && label.equals("TT")) {
      notes.count("clients left out, which are no mesh nodes");
      return;
    } else if (Addresses.isEmptySlot(source) || Addresses.isEmptySlot(target)) {
      return;
    }
    node(target, nodeDefaults, Map.of());
    if (isStyled(attributes, "invis")) {
      notes.count("invisible edges left out");
      return;
    }
    read(attributes);
    values.put(Field.SOURCE.ownName(), source);
    values.put(Field.TARGET.ownName(), target);
    Matcher lqi = LQI.matcher(label);
    if (routed && label.equals("HNA")) {
      draft.subnet(target);
    } else if (routed && ETX.matcher(label).matches()) {
      values.put(Field.ETX.ownName().nested(), label);
    } else if (lqi.matches() && (zigbee || ZIGBEE.matcher(source).matches())) {
      values.put(Field.LQI.ownName().nested(), lqi.group(1));
    } else if (Cells.number(label) != null) {
      notes.say("edge labels are ignored; a link's quality is read from \"quality\" or \"etx\"");
    }
    draft.link(values, Set.of("both", "none").contains(attributes.getOrDefault("dir", "")));
  }

  NetworkGraph build() {
    nodes.forEach(this::declare);
    return draft.build(null);
  }

  private void declare(String id, Map<String, String> attributes) {
    String label = attributes.getOrDefault("label", "");
    boolean device = isZigbeeRecord(id, label);
    if (Addresses.isEmptySlot(id) || (zigbee && label.isEmpty())) {
      return;
    } else if (device) {
      // Until 2019 the label said the kind of device, and since then the style does.
      Matcher kind = ZIGBEE_KIND.matcher(label);
      String styled =
          isStyled(attributes, "bold")
              ? "Coordinator"
              : isStyled(attributes, "dashed") ? "EndDevice" : "Router";
      attributes.put("label", label.substring(1, label.indexOf('|')));
      attributes.put("type", kind.matches() ? kind.group(1) : styled);
      attributes.put("failed", label.matches("(?s).*(failed: lqi|\\|offline\\b).*") ? "lqi" : "");
    } else {
      attributes.put("label", label.replace("\\N", id).replaceAll("\\\\[nlr]", " ").strip());
      attributes.remove("label", id);
    }
    read(attributes);
    values.put((device ? Field.ZIGBEE_ADDRESS : Field.ID).ownName(), id);
    Matcher point = POINT.matcher(attributes.getOrDefault("pos", ""));
    if (point.matches()) {
      values.put(Field.X.ownName().nested(), point.group(1));
      values.put(Field.Y.ownName().nested(), point.group(2));
    }
    draft.node(values);
  }

  private boolean isZigbeeRecord(String id, String label) {
    return label.startsWith("{")
        && label.contains("|")
        && (ZIGBEE.matcher(id).matches() || (!asListed && ZIGBEE_KIND.matcher(label).matches()));
  }

  private void read(Map<String, String> attributes) {
    values.clear();
    attributes.forEach(
        (key, value) -> {
          Field.Name name = Field.named(key);
          // A weight is only how straight an edge is drawn.
          if (name != null && !name.field().isId() && name.field() != Field.WEIGHT) {
            values.put(name, value);
          }
        });
  }

  private static boolean isStyled(Map<String, String> attributes, String style) {
    return attributes.getOrDefault("style", "").contains(style);
  }
}
