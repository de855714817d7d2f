package io.backbone.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.InputException;
import io.backbone.internal.stored.SettingsChange;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The input record of {@code backbone set}. The change is in a header, and the value repeats the
 * network's last snapshot. So a result's source has its snapshot, as ever, and a program that knows
 * nothing of settings sees the network as it is. With none to repeat, the value is an empty one.
 *
 * @param repeats where the snapshot first came, if the value is one
 * @param kept the snapshot has left the input topic, so the processor is to take its own copy
 */
public record SetRecord(SettingsChange change, @Nullable Position repeats, boolean kept) {
  private static final String CHANGE = RejectionRecord.PREFIX + "set";
  private static final String REPEATS = RejectionRecord.PREFIX + "repeats";
  private static final String KEPT = "kept";

  public static boolean is(InputRecord input) {
    return input.value() != null && input.headers().lastHeader(CHANGE) != null;
  }

  public static boolean isKept(InputRecord input) {
    return is(input) && KEPT.equals(SourceHeaders.text(input.headers(), REPEATS));
  }

  /** Where the snapshot in any input record first came; null if it has none of its own. */
  public static @Nullable Position origin(InputRecord input) {
    return is(input) ? repeated(input) : input.position();
  }

  /** Throws a {@link RefusedException} if the change makes no sense. */
  public static SetRecord of(InputRecord input) {
    try {
      return new SetRecord(
          SettingsChange.parse(requireNonNullElse(SourceHeaders.text(input.headers(), CHANGE), "")),
          repeated(input),
          isKept(input));
    } catch (InputException e) {
      throw RefusedException.of(e, Reason.MALFORMED_JSON);
    }
  }

  /** The record to send, with the value and the producer's headers of a snapshot. */
  public Payload around(Payload snapshot) {
    Headers headers = RejectionRecord.foreign(snapshot.headers());
    headers.add(CHANGE, change.text().getBytes(UTF_8));
    if (repeats != null || kept) {
      headers.add(REPEATS, (repeats == null ? KEPT : word(repeats)).getBytes(UTF_8));
    }
    return new Payload(snapshot.value(), headers);
  }

  static String word(Position position) {
    return position.partition() + "-" + position.offset();
  }

  /** Null unless the text is a {@link #word}. */
  static @Nullable Position position(@Nullable String topic, @Nullable String word) {
    if (topic == null || word == null || !word.matches("\\d{1,9}-\\d{1,18}")) {
      return null;
    }
    String[] parts = word.split("-", 2);
    return new Position(topic, Integer.parseInt(parts[0]), Long.parseLong(parts[1]));
  }

  private static @Nullable Position repeated(InputRecord input) {
    return position(input.position().topic(), SourceHeaders.text(input.headers(), REPEATS));
  }
}
