package io.backbone.internal.record;

import io.backbone.internal.kafka.Position;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * A record of the input topic, undecoded.
 *
 * @param timestamp Kafka's timestamp in milliseconds; 0 or less if the record has none
 * @param brokerTime whether the broker set it, so that it says when the record arrived
 */
public record InputRecord(
    Position position,
    long timestamp,
    byte @Nullable [] key,
    byte @Nullable [] value,
    Headers headers,
    boolean brokerTime) {

  /** A record with its producer's timestamp. */
  public InputRecord(
      Position position,
      long timestamp,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers) {
    this(position, timestamp, key, value, headers, false);
  }

  public int valueBytes() {
    return value == null ? 0 : value.length;
  }

  public static InputRecord of(ConsumerRecord<byte[], byte[]> record) {
    return new InputRecord(
        Position.of(record),
        record.timestamp(),
        record.key(),
        record.value(),
        record.headers(),
        record.timestampType() == TimestampType.LOG_APPEND_TIME);
  }
}
