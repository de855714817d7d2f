package io.backbone.internal.export;

import static io.backbone.internal.report.JsonOutput.field;

import com.fasterxml.jackson.core.JsonGenerator;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.report.JsonOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;

/** Writes a NetJSON NetworkGraph, or a NetworkCollection of several. */
final class NetJsonWriter {
  private NetJsonWriter() {}

  static void write(List<Export.Marked> networks, Writer out) throws IOException {
    try (JsonGenerator json = JsonOutput.to(out)) {
      json.useDefaultPrettyPrinter();
      if (networks.size() == 1) {
        writeGraph(networks.get(0), json);
      } else {
        json.writeStartObject();
        field(json, "type", "NetworkCollection");
        json.writeArrayFieldStart("collection");
        for (Export.Marked marked : networks) {
          writeGraph(marked, json);
        }
        json.writeEndArray();
        json.writeEndObject();
      }
    }
    out.write('\n');
  }

  private static void writeGraph(Export.Marked marked, JsonGenerator json) throws IOException {
    json.writeStartObject();
    field(json, "type", "NetworkGraph");
    field(json, "protocol", "static");
    field(json, "version", null);
    field(json, "metric", null);
    field(json, "label", marked.result().networkId());
    field(json, "networkId", marked.result().networkId());
    field(json, "timestamp", marked.result().timestamp());
    json.writeArrayFieldStart("nodes");
    NetworkGraph network = marked.network();
    for (int v = 0; v < network.nodeCount(); v++) {
      json.writeStartObject();
      field(json, "id", network.id(v));
      if (network.name(v) != null) {
        field(json, "label", network.name(v));
      }
      field(json, "properties", marked.attributes(v));
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("links");
    marked.writeLinks(
        (source, target, quality) -> {
          json.writeStartObject();
          field(json, "source", network.id(source));
          field(json, "target", network.id(target));
          field(json, "cost", 1); // NetJSON requires one.
          if (!Double.isNaN(quality)) {
            field(json, "properties", Map.of("quality", quality));
          }
          json.writeEndObject();
        });
    json.writeEndArray();
    json.writeEndObject();
  }
}
