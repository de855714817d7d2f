package io.backbone.internal.delivery;

import static io.backbone.internal.graph.NetworkGraph.inIdOrder;
import static io.backbone.internal.report.JsonOutput.field;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.report.JsonOutput;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One network's whole set, or its retirement, as a line of JSON. */
record Delivery(String networkId, @Nullable DominatingSet set, String json) {
  static Delivery of(String networkId, DominatingSet set) {
    return new Delivery(networkId, set, json(networkId, set));
  }

  /** Its lists are empty, so a receiver that only applies each set clears the network. */
  static Delivery ofRetirement(String networkId) {
    return new Delivery(networkId, null, json(networkId, null));
  }

  boolean retired() {
    return set == null;
  }

  byte[] bytes() {
    return json.getBytes(UTF_8);
  }

  /** The ID as one segment of a URL or a file's name, and as one word to a shell. */
  String idAsSegment() {
    String safe =
        Address.encoded(
            networkId, c -> c < 0x80 && (Character.isLetterOrDigit(c) || "._-".indexOf(c) >= 0));
    // Else it could be a parent folder, a hidden file or a command's option.
    return safe.replaceFirst("^\\.", "%2E").replaceFirst("^-", "%2D");
  }

  private static String json(String networkId, @Nullable DominatingSet set) {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = JsonOutput.to(line)) {
      json.writeStartObject();
      field(json, "networkId", networkId);
      field(json, "retired", set == null);
      field(json, "timestamp", set == null ? null : set.getSource().getTimestamp());
      field(json, "dominatingSet", set == null ? List.of() : set.getDominatingSet());
      field(json, "added", set == null ? List.of() : set.getAdded());
      field(json, "removed", set == null ? List.of() : set.getRemoved());
      field(json, "uncovered", set == null ? List.of() : set.getUncovered());
      field(json, "names", set == null ? Map.of() : inIdOrder(set.getNames()));
      if (set != null) {
        writeDetails(json, set);
      }
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return line.toString();
  }

  private static void writeDetails(JsonGenerator json, DominatingSet set) throws IOException {
    Map<String, String> assignments = set.getAssignments();
    Map<String, List<String>> backups = set.getBackups();
    field(json, "leftOut", set.getLeftOut());
    field(json, "belowRedundancy", set.getBelowRedundancy());
    field(json, "singlePointsOfFailure", set.getSinglePointsOfFailure());
    field(json, "assignments", assignments == null ? null : inIdOrder(assignments));
    field(json, "backups", backups == null ? null : inIdOrder(backups));
    field(json, "isolatedMembers", set.getIsolatedMembers());
    field(json, "nodeCount", set.getNodeCount());
    field(json, "linkCount", set.getLinkCount());
    field(json, "source", AvroMapping.position(set.getSource()).fields());
  }
}
