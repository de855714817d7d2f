package io.backbone.internal.client;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.message.UserText;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.SourceHeaders;
import io.backbone.internal.report.ResultJson;
import io.backbone.internal.result.SolveResult;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code tail} prints: results on stdout, and other events there or as notes on stderr. */
public final class TailPrinter implements ResultJoin.Listener {
  /** Escaping all but ASCII keeps a producer's text from steering a terminal. */
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean eventsAsJson;
  private long linesLeft;
  private boolean printed;

  public TailPrinter(PrintWriter out, PrintWriter err, boolean eventsAsJson, long mostLines) {
    this.out = out;
    this.err = err;
    this.eventsAsJson = eventsAsJson;
    this.linesLeft = mostLines;
  }

  public boolean hasPrinted() {
    return printed;
  }

  /** Whether enough is printed, or nobody reads any more. */
  public boolean isDone() {
    return linesLeft == 0 || out.checkError();
  }

  @Override
  public void result(@Nullable DominatingSet set, Certification certification) {
    Map<String, @Nullable Object> extra = new LinkedHashMap<>();
    extra.put("source", AvroMapping.position(certification.getSource()).fields());
    extra.put("withheld", set == null);
    // The records are repeatable, so they hold no timing.
    extra.put("solveMillis", null);
    SolveResult result = AvroMapping.toResult(set, certification);
    print(set == null ? ResultJson.lineWithoutSet(result, extra) : ResultJson.line(result, extra));
  }

  @Override
  public void setMissing(Certification certification) {
    note(
        "skipped the certification of %s for %s, whose set is not in the topic"
            .formatted(
                UserText.quote(certification.getNetworkId()),
                UserText.escape(AvroMapping.position(certification.getSource()).toString())));
  }

  public void retired(@Nullable String networkId, OutputEvent.Retired retired) {
    if (eventsAsJson) {
      print(event("retired", networkId, retired.sourceHeaders()));
    } else {
      note("retired " + name(networkId));
    }
  }

  public void rejected(@Nullable String networkId, OutputEvent.Rejected rejected) {
    SourceHeaders source = rejected.sourceHeaders();
    String reason = rejected.reason();
    String message = rejected.message();
    if (eventsAsJson) {
      print(event("rejected", networkId, source).put("reason", reason).put("message", message));
      return;
    } else if (rejected.isDeferral()) {
      note(UserText.escape("set " + name(networkId) + ": " + message));
      return;
    }
    note(
        UserText.escape(
            "rejected %s%s at %s-%s@%s (%s): %s"
                .formatted(
                    rejected.answer() == null ? "" : "settings for ",
                    name(networkId),
                    source.topic(),
                    source.partition(),
                    source.offset(),
                    reason,
                    message)));
  }

  public void note(String sentence) {
    if (linesLeft > 0) {
      err.println("note: " + sentence);
      err.flush();
    }
  }

  private static ObjectNode event(String kind, @Nullable String networkId, SourceHeaders source) {
    ObjectNode event = JSON.createObjectNode().put("event", kind).put("networkId", networkId);
    event
        .putObject("source")
        .put("topic", source.topic())
        .put("partition", number(source.partition()))
        .put("offset", number(source.offset()));
    return event;
  }

  private void print(ObjectNode event) {
    try {
      print(JSON.writeValueAsString(event));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void print(String line) {
    if (linesLeft > 0) {
      linesLeft--;
      printed = true;
      out.println(line);
    }
  }

  private static String name(@Nullable String networkId) {
    return networkId == null ? "a record without a key" : UserText.quote(networkId);
  }

  private static @Nullable Long number(@Nullable String digits) {
    return digits != null && digits.matches("\\d{1,18}") ? Long.valueOf(digits) : null;
  }
}
