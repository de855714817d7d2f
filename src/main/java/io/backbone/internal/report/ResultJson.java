package io.backbone.internal.report;

import static io.backbone.internal.report.JsonOutput.field;
import static io.backbone.internal.report.JsonOutput.number;

import com.fasterxml.jackson.core.JsonGenerator;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.result.Witness;
import io.backbone.internal.stored.StoredSettings;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A result as one line of JSON. */
public final class ResultJson {
  private ResultJson() {}

  /**
   * The line, without its end.
   *
   * @param extra further fields, such as {@code solveMillis}: text, numbers, booleans, null, and
   *     maps and lists of those
   */
  public static String line(SolveResult result, Map<String, ?> extra) {
    StringWriter line = new StringWriter();
    write(result, extra, line);
    return line.toString();
  }

  /** The same, with nulls for the set: empty lists would say to switch every node off. */
  public static String lineWithoutSet(SolveResult result, Map<String, ?> extra) {
    StringWriter line = new StringWriter();
    write(result, false, extra, line);
    return line.toString();
  }

  /** Streams what {@link #line} returns. */
  public static void write(SolveResult result, Map<String, ?> extra, Writer out) {
    write(result, true, extra, out);
  }

  private static void write(SolveResult result, boolean hasSet, Map<String, ?> extra, Writer out) {
    try (JsonGenerator json = JsonOutput.to(out)) {
      json.writeStartObject();
      json.writeStringField("networkId", result.networkId());
      field(json, "timestamp", result.timestamp());
      json.writeNumberField("nodeCount", result.nodeCount());
      json.writeNumberField("linkCount", result.linkCount());
      field(json, "dominatingSet", hasSet ? result.dominatingSet() : null);
      field(json, "added", hasSet ? result.added() : null);
      field(json, "removed", hasSet ? result.removed() : null);
      field(json, "churn", hasSet ? Integer.valueOf(result.churn()) : null);
      field(json, "uncovered", hasSet ? result.uncovered() : null);
      field(json, "belowRedundancy", hasSet ? result.belowRedundancy() : null);
      field(json, "leftOut", hasSet ? result.leftOut() : null);
      field(json, "singlePointsOfFailure", hasSet ? result.singlePointsOfFailure() : null);
      field(json, "isolatedMembers", hasSet ? result.isolatedMembers() : null);
      field(json, "parts", result.parts());
      field(json, "heldLinks", result.heldLinks());
      field(json, "assignments", result.assignments());
      field(json, "backups", result.backups());
      writeCosts(json, result.costs());
      field(json, "names", result.names());
      field(json, "omitted", result.provenance().omitted());
      field(json, "inputOptions", result.provenance().inputOptions());
      if (result.provenance().stored() != null) {
        field(json, "stored", StoredSettings.of(result).fields());
      }
      if (result.provenance().repeat()) {
        json.writeBooleanField("repeat", true);
      }
      json.writeStringField("graphDigest", result.graphDigest());
      json.writeNumberField("formatVersion", result.formatVersion().number());
      writeSettings(json, result.settings());
      for (Map.Entry<String, ?> entry : extra.entrySet()) {
        field(json, entry.getKey(), entry.getValue());
      }
      writeCertification(json, result.certification());
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void writeCosts(JsonGenerator json, @Nullable Map<String, Double> costs)
      throws IOException {
    if (costs == null) {
      json.writeNullField("costs");
      return;
    }
    json.writeObjectFieldStart("costs");
    for (Map.Entry<String, Double> entry : costs.entrySet()) {
      number(json, entry.getKey(), entry.getValue());
    }
    json.writeEndObject();
  }

  private static void writeSettings(JsonGenerator json, Settings settings) throws IOException {
    json.writeObjectFieldStart("settings");
    for (Option<?> option : Option.all()) {
      Object value = option.plain(settings.get(option));
      if (value instanceof Double fraction) {
        number(json, option.key(), fraction);
      } else {
        field(json, option.key(), value);
      }
    }
    json.writeEndObject();
  }

  private static void writeCertification(JsonGenerator json, Certification claims)
      throws IOException {
    json.writeObjectFieldStart("certification");
    number(json, "cost", claims.cost());
    number(json, "lowerBound", claims.lowerBound());
    field(json, "ratio", claims.ratio());
    json.writeBooleanField("optimal", claims.optimal());
    json.writeBooleanField("twoApproximation", claims.twoApproximation());
    field(json, "provedBy", claims.provedBy());
    field(json, "bakerFactor", claims.bakerFactor());

    Witness witness = claims.witness();
    json.writeObjectFieldStart("witness");
    number(json, "bound", witness.bound());
    json.writeNumberField("scale", witness.scale());
    field(json, "prices", witness.prices());
    json.writeEndObject();

    ProofJson.write(json, claims.proof());
    ProofJson.write(json, claims.coverage());

    PaperReport paper = claims.paper();
    json.writeObjectFieldStart("paper");
    json.writeNumberField("forced", paper.forced());
    json.writeNumberField("forcedBoundary", paper.forcedBoundary());
    json.writeNumberField("kernelNodes", paper.kernelNodes());
    json.writeBooleanField("planar", paper.planar());
    json.writeBooleanField("conditionHolds", paper.conditionHolds());
    json.writeEndObject();

    json.writeObjectFieldStart("dp");
    json.writeNumberField("pieces", claims.dp().pieces());
    json.writeNumberField("maxWidth", claims.dp().maxWidth());
    json.writeEndObject();
    json.writeEndObject();
  }
}
