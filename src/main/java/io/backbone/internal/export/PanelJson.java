package io.backbone.internal.export;

import static io.backbone.internal.report.JsonOutput.field;

import com.fasterxml.jackson.core.JsonGenerator;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.report.JsonOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Writes a network as two flat tables, {@code nodes} and {@code edges}, under the field names that
 * Grafana's node graph and geomap panels look for. Every row of a table has the same fields.
 */
public final class PanelJson {
  private static final String MEMBER = "#3274d9";
  private static final String SERVED = "#8e99a8";
  private static final String UNSERVED = "#e02f44";
  private static final String GOOD = "#37872d";
  private static final String FAIR = "#e0a400";

  private PanelJson() {}

  /**
   * Writes the JSON, with the links that counted.
   *
   * @param placedOnly leaves out nodes that have no place on a map, and their links, which would
   *     break the geomap's network layer
   */
  public static void write(Export.Marked marked, boolean placedOnly, Writer out)
      throws IOException {
    NetworkGraph network = marked.network();
    boolean onEarth = Geography.isOnEarth(network);
    IntPredicate placed = node -> onEarth && Geography.isPlaced(network, node);
    IntPredicate shown = placedOnly ? placed : node -> true;
    NetworkGraph.LinkFilter counted = marked.countedLinks();
    try (JsonGenerator json = JsonOutput.to(out)) {
      json.writeStartObject();
      field(json, "networkId", marked.result().networkId());
      field(json, "timestamp", marked.result().timestamp());
      json.writeArrayFieldStart("nodes");
      for (int v = 0; v < network.nodeCount(); v++) {
        if (shown.test(v)) {
          writeNode(marked, v, placed.test(v), json);
        }
      }
      json.writeEndArray();
      json.writeArrayFieldStart("edges");
      marked.writeLinks(
          (source, target, quality) -> {
            if (shown.test(source)
                && shown.test(target)
                && counted.keeps(source, target, quality)) {
              writeEdge(marked, source, target, quality, json);
            }
          });
      json.writeEndArray();
      json.writeEndObject();
    }
    out.write('\n');
  }

  private static void writeNode(Export.Marked marked, int node, boolean placed, JsonGenerator json)
      throws IOException {
    NetworkGraph network = marked.network();
    Map<String, Object> facts = marked.attributes(node);
    boolean member = marked.isMember(node);
    String status = "served";
    if (member) {
      status = network.role(node) == NodeRole.GATEWAY ? "gateway" : "member";
    } else if (facts.containsKey("uncovered")) {
      status = "uncovered";
    } else if (facts.containsKey("leftOut")) {
      status = "left out";
    }
    String id = network.id(node);
    String name = network.name(node);
    json.writeStartObject();
    field(json, "id", id);
    field(json, "title", name == null ? id : name);
    field(json, "subtitle", name == null || name.equals(id) ? "" : id);
    field(json, "mainstat", status);
    field(json, "color", member ? MEMBER : status.equals("served") ? SERVED : UNSERVED);
    field(json, "member", member ? 1 : 0);
    field(json, "detail__role", network.role(node).label());
    field(json, "detail__cost", network.cost(node));
    field(json, "x", facts.get("x"));
    field(json, "y", facts.get("y"));
    field(json, "latitude", placed ? facts.get("y") : null);
    field(json, "longitude", placed ? facts.get("x") : null);
    json.writeEndObject();
  }

  private static void writeEdge(
      Export.Marked marked, int source, int target, double quality, JsonGenerator json)
      throws IOException {
    boolean known = !Double.isNaN(quality);
    json.writeStartObject();
    field(json, "id", source + "-" + target);
    field(json, "source", marked.network().id(source));
    field(json, "target", marked.network().id(target));
    field(json, "mainstat", known ? Double.valueOf(quality) : null);
    field(
        json, "color", !known ? SERVED : quality >= 0.8 ? GOOD : quality >= 0.5 ? FAIR : UNSERVED);
    field(json, "thickness", marked.isMember(source) && marked.isMember(target) ? 3 : 1);
    json.writeEndObject();
  }
}
