package io.backbone.internal.record;

import io.backbone.internal.kafka.Position;
import java.nio.charset.StandardCharsets;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The input record that a retirement or rejection names, as its headers spell it. Anyone may write
 * to an output topic, so a part may be missing or no number.
 */
public record SourceHeaders(
    @Nullable String topic, @Nullable String partition, @Nullable String offset) {
  static SourceHeaders of(Headers headers) {
    return new SourceHeaders(
        text(headers, RejectionRecord.TOPIC),
        text(headers, RejectionRecord.PARTITION),
        text(headers, RejectionRecord.OFFSET));
  }

  /** Throws a {@link SerializationException} unless all three parts are sound. */
  public Position position() {
    try {
      return new Position(
          required(topic, RejectionRecord.TOPIC),
          Integer.parseInt(required(partition, RejectionRecord.PARTITION)),
          Long.parseLong(required(offset, RejectionRecord.OFFSET)));
    } catch (NumberFormatException e) {
      throw new SerializationException("its headers give no partition and offset", e);
    }
  }

  public static @Nullable String text(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    return header == null || header.value() == null
        ? null
        : new String(header.value(), StandardCharsets.UTF_8);
  }

  static String required(@Nullable String text, String header) {
    if (text == null) {
      throw new SerializationException("it lacks the header " + header);
    }
    return text;
  }
}
