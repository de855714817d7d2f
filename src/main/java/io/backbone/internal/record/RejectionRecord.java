package io.backbone.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.problem.StreamPolicy;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** A rejected record as it is published: its own bytes and headers, then the reason and source. */
public record RejectionRecord(byte @Nullable [] key, Payload payload) {
  static final String PREFIX = "backbone.";

  public static final String REASON = PREFIX + "reason";
  public static final String MESSAGE = PREFIX + "message";
  public static final String TOPIC = PREFIX + "topic";
  public static final String PARTITION = PREFIX + "partition";
  public static final String OFFSET = PREFIX + "offset";
  public static final String TIMESTAMP = PREFIX + "timestamp";

  /**
   * Present, on any output, only if the record's place in its network's order is not its timestamp:
   * the time that stands in for it.
   */
  public static final String TURN = PREFIX + "turn";

  /** Present only if something was cut to fit the topic: the size of the original in bytes. */
  public static final String CUT_FROM = PREFIX + "cut-from";

  /** Present only for input that expired unread: the first offset of the run. */
  static final String LOST_FROM = PREFIX + "lost-from";

  /**
   * Keeps what fits in the policy's largest record: first the key, then headers, then the value.
   */
  public static RejectionRecord of(InputRecord input, Rejection rejection, StreamPolicy policy) {
    Headers ours = sourceHeaders(input.position());
    add(ours, TIMESTAMP, input.timestamp());
    add(ours, REASON, rejection.reason().code());
    add(ours, MESSAGE, rejection.message());
    LostInput.in(input).ifPresent(lost -> add(ours, LOST_FROM, lost.first()));

    Headers headers = foreign(input.headers());
    byte[] key = input.key();
    byte[] value = input.value();
    if (rejection.answer() != null) {
      rejection.answer().addTo(ours);
      // Sent again, it would be an old snapshot and no change of settings.
      value = new byte[0];
    }
    long size = length(key) + Payload.sizeOf(headers) + length(value);
    if (size > policy.roomBeside(0) - Payload.sizeOf(ours)) {
      add(ours, CUT_FROM, length(key) + length(value));
      long room = policy.roomBeside(0) - Payload.sizeOf(ours);
      key = cut(key, room);
      room -= length(key);
      if (Payload.sizeOf(headers) > room) {
        headers = new RecordHeaders();
      }
      value = cut(value, room - Payload.sizeOf(headers));
    }
    ours.forEach(headers::add);
    return new RejectionRecord(key, new Payload(value, headers));
  }

  /** A producer must not be able to speak in our name. */
  public static Headers foreign(Headers all) {
    Headers headers = new RecordHeaders();
    for (Header header : all) {
      if (!header.key().startsWith(PREFIX)) {
        headers.add(header);
      }
    }
    return headers;
  }

  /** The headers that name an input record, for outputs that have no Avro value to do it. */
  public static Headers sourceHeaders(Position source) {
    Headers headers = new RecordHeaders();
    add(headers, TOPIC, source.topic());
    add(headers, PARTITION, source.partition());
    add(headers, OFFSET, source.offset());
    return headers;
  }

  private static void add(Headers headers, String name, Object value) {
    headers.add(name, value.toString().getBytes(UTF_8));
  }

  private static long length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }

  private static byte @Nullable [] cut(byte @Nullable [] bytes, long room) {
    return bytes == null || bytes.length <= room ? bytes : Arrays.copyOf(bytes, (int) room);
  }
}
