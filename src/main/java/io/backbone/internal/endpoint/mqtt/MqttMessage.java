package io.backbone.internal.endpoint.mqtt;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A message from a broker.
 *
 * @param payload null if it was too large
 * @param retained whether the broker keeps it. Version 3.1.1 says so only of those that it had kept
 *     before the subscription
 * @param assured whether a lasting session sends it again unless it is acknowledged
 */
public record MqttMessage(
    String topic,
    byte @Nullable [] payload,
    boolean retained,
    boolean assured,
    Instant received,
    Runnable acknowledgement) {
  /** What a message costs beside its topic and payload. */
  private static final int OVERHEAD = 256;

  static byte @Nullable [] within(int maxBytes, Optional<ByteBuffer> payload) {
    ByteBuffer buffer = payload.orElseGet(() -> ByteBuffer.allocate(0));
    if (buffer.remaining() > maxBytes) {
      return null;
    }
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return Arrays.equals(bytes, PayloadLimit.DROPPED) ? null : bytes;
  }

  long bytes() {
    return (long) OVERHEAD + topic.length() + (payload == null ? 0 : payload.length);
  }
}
