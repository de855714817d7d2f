package io.backbone.internal.verify;

import com.fasterxml.jackson.databind.JsonNode;
import io.backbone.internal.problem.history.AcrossRules;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Times;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.result.Across;
import java.time.Instant;
import java.util.HashSet;
import org.jspecify.annotations.Nullable;

/** Reads back the field {@code across} that {@code HistoryReport} wrote. */
final class AcrossParser {
  private AcrossParser() {}

  /** Null for the result of one snapshot. */
  static @Nullable Across parse(JsonFields result, ReadOptions options) {
    if (!result.has("across")) {
      return null;
    }
    JsonFields across = result.object("across");
    return new Across(
        AcrossRules.checkedShare(across.number("share", 1)),
        across.count("snapshots", 0),
        time(across.text("from", ""), options),
        time(across.text("to", ""), options),
        across.map("sometimesUnserved", AcrossParser::presence),
        across.map("rows", AcrossParser::row));
  }

  private static Across.Presence presence(JsonNode value) {
    JsonFields fields = new JsonFields(value, new HashSet<>());
    return new Across.Presence(fields.count("present", 0), fields.count("served", 0));
  }

  private static Across.Blocker row(JsonNode value) {
    JsonFields fields = new JsonFields(value, new HashSet<>());
    return new Across.Blocker(fields.text("node", ""), fields.ids("nodes"));
  }

  private static @Nullable Instant time(String text, ReadOptions options) {
    return text.isEmpty() ? null : new Times(options, new Notes()).parse(text);
  }
}
