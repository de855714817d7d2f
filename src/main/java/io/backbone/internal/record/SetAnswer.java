package io.backbone.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.stored.StoredSettings;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What the rejection of a {@link SetRecord} says besides. Both parts are null unless the reason is
 * {@link Reason#DEFERRED}.
 *
 * @param stored the network's settings from now on, as JSON, if it has any
 * @param lastSnapshot the one that a {@code set} must repeat, if the processor knows of one
 */
public record SetAnswer(@Nullable String stored, @Nullable Position lastSnapshot) {
  public static final SetAnswer REFUSED = new SetAnswer(null, null);

  private static final String COMMAND = RejectionRecord.PREFIX + "command";
  private static final String STORED = RejectionRecord.PREFIX + "stored";
  private static final String LAST_SNAPSHOT = RejectionRecord.PREFIX + "last-snapshot";

  private static final String THEN = ". Stored for the next snapshot: ";

  /** The message of a deferral. */
  public static String message(String cause, StoredSettings stored) {
    return cause + THEN + (stored.isEmpty() ? "nothing" : String.join("; ", stored.lines()));
  }

  public static String causeIn(String message) {
    return message.contains(THEN) ? message.substring(0, message.indexOf(THEN)) : message;
  }

  /** Null for the rejection of any other record. */
  static @Nullable SetAnswer in(Headers headers) {
    return headers.lastHeader(COMMAND) == null
        ? null
        : new SetAnswer(
            SourceHeaders.text(headers, STORED),
            SetRecord.position(
                SourceHeaders.text(headers, RejectionRecord.TOPIC),
                SourceHeaders.text(headers, LAST_SNAPSHOT)));
  }

  void addTo(Headers headers) {
    headers.add(COMMAND, "set".getBytes(UTF_8));
    if (stored != null) {
      headers.add(STORED, stored.getBytes(UTF_8));
    }
    if (lastSnapshot != null) {
      headers.add(LAST_SNAPSHOT, SetRecord.word(lastSnapshot).getBytes(UTF_8));
    }
  }
}
