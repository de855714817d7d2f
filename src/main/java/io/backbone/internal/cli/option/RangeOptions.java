package io.backbone.internal.cli.option;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.replay.history.Range;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which input records {@code replay} takes. */
public final class RangeOptions {
  private static final Pattern OFFSET = Pattern.compile("(?:(\\d{1,9}):)?(\\d{1,18})");

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Start at this time: 2026-01-31, 2026-01-31T12:00:00Z, or a span before now such as 30d."
              + " UTC unless it has an offset.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "End just before this time.")
  private @Nullable String to;

  @Option(
      names = "--time-of",
      paramLabel = "record|snapshot",
      description =
          "What --from and --to go by: the record's Kafka timestamp, which is its arrival on a"
              + " topic that Backbone created, or the time that the snapshot states. Default:"
              + " record.")
  private Range.TimeOf timeOf = Range.TimeOf.RECORD;

  @Option(
      names = "--from-offset",
      paramLabel = "[P:]N",
      description = "Start at offset N, in partition P or in all. Repeatable.")
  private List<String> fromOffsets = new ArrayList<>();

  @Option(
      names = "--to-offset",
      paramLabel = "[P:]N",
      description = "End just before offset N, in partition P or in all. Repeatable.")
  private List<String> toOffsets = new ArrayList<>();

  @Option(
      names = "--partition",
      paramLabel = "P",
      description = "Only this partition of the input topic. Repeatable.")
  private List<Integer> partitions = new ArrayList<>();

  @Option(names = "--network", paramLabel = "ID", description = "Only this network. Repeatable.")
  private List<String> networks = new ArrayList<>();

  @Option(
      names = "--warm-up",
      description =
          "Go through the records before the range too, unreported, so that each network enters"
              + " it with its state.")
  private boolean warmUp;

  @Option(
      names = "--order",
      paramLabel = "arrival|snapshot",
      description =
          "Solve each network's snapshots as they arrived, which is what the live processor did, or"
              + " by the times that they state. Default: arrival.")
  private Range.Order order = Range.Order.ARRIVAL;

  public Range range(Instant now) {
    return new Range(
        from == null ? null : time("--from", from, now),
        to == null ? null : time("--to", to, now),
        timeOf,
        offsets("--from-offset", fromOffsets),
        offsets("--to-offset", toOffsets),
        Set.copyOf(partitions),
        Set.copyOf(networks),
        warmUp,
        order);
  }

  static Instant time(String option, String text, Instant now) {
    if (Values.hasUnit(text)) {
      return now.minus(Values.span(option, text));
    }
    String iso = text.replace(' ', 'T');
    try {
      // Four digits for the year, so that every time fits Kafka's milliseconds.
      if (iso.matches("\\d{4}-\\d\\d-\\d\\d")) {
        return LocalDate.parse(iso).atStartOfDay(ZoneOffset.UTC).toInstant();
      } else if (iso.matches("\\d{4}-.{5}T[\\d:.]+")) {
        return LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
      } else if (iso.matches("\\d{4}-.*")) {
        return OffsetDateTime.parse(iso).toInstant();
      }
    } catch (DateTimeParseException e) {
      throw noTime(option, text);
    }
    throw noTime(option, text);
  }

  static Range.Offsets offsets(String option, List<String> texts) {
    Map<Integer, Long> byPartition = new HashMap<>();
    Long elsewhere = null;
    for (String text : texts) {
      Matcher parts = OFFSET.matcher(text);
      if (!parts.matches()) {
        throw InputException.impossible(
            "%s must be an offset such as 120, or a partition and an offset such as 3:120, not %s"
                .formatted(option, UserText.quote(text)));
      }
      Long offset = Long.valueOf(parts.group(2));
      Long earlier = elsewhere;
      if (parts.group(1) == null) {
        elsewhere = offset;
      } else {
        earlier = byPartition.put(Integer.valueOf(parts.group(1)), offset);
      }
      if (earlier != null) {
        throw InputException.impossible(option + " gives a partition two offsets");
      }
    }
    return new Range.Offsets(byPartition, elsewhere);
  }

  private static InputException noTime(String option, String text) {
    return InputException.impossible(
        "%s must be a time such as 2026-01-31 or 2026-01-31T12:00:00Z, or a span such as 30d, not %s"
            .formatted(option, UserText.quote(text)));
  }
}
