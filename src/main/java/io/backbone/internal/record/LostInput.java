package io.backbone.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.apache.kafka.common.header.Header;

/**
 * A run of input offsets that were deleted unread. It is the header of a record that stands in for
 * them, at the last of them, so that the loss is rejected once and in order like any other record.
 * The processor knows it by its class, which no producer can send.
 */
public record LostInput(long first, long last) implements Header {
  /** The loss that an input record stands in for, if it is no real one. */
  public static Optional<LostInput> in(InputRecord input) {
    return input.headers().lastHeader(RejectionRecord.LOST_FROM) instanceof LostInput lost
        ? Optional.of(lost)
        : Optional.empty();
  }

  /** In offsets, of which a producer's transaction markers take some. */
  public long count() {
    return last - first + 1;
  }

  public String message() {
    return "up to %d records, at offsets %d to %d, expired unread".formatted(count(), first, last);
  }

  @Override
  public String key() {
    return RejectionRecord.LOST_FROM;
  }

  @Override
  public byte[] value() {
    return Long.toString(first).getBytes(UTF_8);
  }
}
