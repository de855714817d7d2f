package io.backbone.internal.export;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes GraphML, with a {@code graph} element for each network. */
final class GraphMlWriter {
  private static final String OPENING =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="networkId" for="graph" attr.name="networkId" attr.type="string"/>
        <key id="timestamp" for="graph" attr.name="timestamp" attr.type="string"/>
        <key id="label" for="node" attr.name="label" attr.type="string"/>
        <key id="backbone" for="node" attr.name="backbone" attr.type="boolean"/>
        <key id="uncovered" for="node" attr.name="uncovered" attr.type="boolean"/>
        <key id="leftOut" for="node" attr.name="leftOut" attr.type="boolean"/>
        <key id="singlePointOfFailure" for="node" attr.name="singlePointOfFailure" attr.type="boolean"/>
        <key id="servedBy" for="node" attr.name="servedBy" attr.type="string"/>
        <key id="servedShare" for="node" attr.name="servedShare" attr.type="double"/>
        <key id="quality" for="edge" attr.name="quality" attr.type="double"/>
      """;

  private static final Map<Class<?>, String> TYPES =
      Map.of(Double.class, "double", Integer.class, "int", Boolean.class, "boolean");

  private GraphMlWriter() {}

  static void write(List<Export.Marked> networks, Writer out) throws IOException {
    out.write(OPENING);
    for (Attribute<?> attribute : Attribute.all()) {
      if (attribute != Attribute.NAME) {
        out.write(
            "  <key id=\"%1$s\" for=\"node\" attr.name=\"%1$s\" attr.type=\"%2$s\"/>\n"
                .formatted(attribute.key(), TYPES.getOrDefault(attribute.type(), "string")));
      }
    }
    for (Export.Marked marked : networks) {
      out.write("  <graph edgedefault=\"undirected\">");
      out.write(data("networkId", marked.result().networkId()));
      out.write(data("timestamp", marked.result().timestamp()) + "\n");
      NetworkGraph network = marked.network();
      for (int v = 0; v < network.nodeCount(); v++) {
        out.write("    <node id=\"" + escape(network.id(v)) + "\">");
        out.write(data("label", network.name(v)));
        for (Map.Entry<String, Object> attribute : marked.attributes(v).entrySet()) {
          out.write(data(attribute.getKey(), attribute.getValue()));
        }
        out.write("</node>\n");
      }
      marked.writeLinks(
          (source, target, quality) -> {
            out.write(
                "    <edge source=\""
                    + escape(network.id(source))
                    + "\" target=\""
                    + escape(network.id(target)));
            out.write(
                Double.isNaN(quality) ? "\"/>\n" : "\">" + data("quality", quality) + "</edge>\n");
          });
      out.write("  </graph>\n");
    }
    out.write("</graphml>\n");
  }

  private static String data(String key, @Nullable Object value) {
    return value == null ? "" : "<data key=\"" + key + "\">" + escape(value.toString()) + "</data>";
  }

  /**
   * Safe in XML and HTML, in text and in attributes. The JDK's XML writer is not: it loses a tab or
   * a line end in an attribute, and passes on characters that XML forbids.
   */
  static String escape(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int c : text.codePoints().toArray()) {
      if ("&<>\"'\t\n\r".indexOf(c) >= 0) {
        safe.append("&#").append(c).append(';');
      } else if (c < ' '
          || c == 0xFFFE
          || c == 0xFFFF
          || Character.getType(c) == Character.SURROGATE) {
        safe.append("\\u%04x".formatted(c));
      } else {
        safe.appendCodePoint(c);
      }
    }
    return safe.toString();
  }
}
