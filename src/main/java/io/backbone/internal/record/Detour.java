package io.backbone.internal.record;

import io.backbone.internal.kafka.Position;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * An input record on its way to its network's home partition, through the detour topic.
 *
 * <p>It keeps its key, value and headers, and gains one last header. Version 1 of that, big-endian:
 * the version (1 byte), flags (1), the input's timestamp (8), partition (4) and offset (8).
 */
public final class Detour {
  private static final String HEADER = "backbone.detour";
  private static final byte VERSION = 1;
  private static final int BYTES = 2 + Long.BYTES + Integer.BYTES + Long.BYTES;
  private static final int BROKER_TIME = 1;
  private static final int DEFLATED = 2;

  private Detour() {}

  /**
   * The record as it is sent, unless it has more than so many bytes. Its producer may have
   * compressed it to fit the cluster's limit, so one that is too large is compressed too.
   */
  public static Optional<Payload> wrap(InputRecord input, int room) {
    byte[] value = input.value();
    Payload payload = wrap(input, value, 0);
    if (payload.size() > room && value != null) {
      payload =
          wrap(input, readAll(new DeflaterInputStream(new ByteArrayInputStream(value))), DEFLATED);
    }
    return payload.size() > room ? Optional.empty() : Optional.of(payload);
  }

  /** The record as it was in the input topic. One that no processor sent names no network. */
  public static InputRecord unwrap(InputRecord sent, String inputTopic) {
    ByteBuffer origin = origin(sent.headers());
    byte[] value = sent.value();
    if (origin == null) {
      return new InputRecord(sent.position(), sent.timestamp(), null, value, sent.headers());
    }
    int flags = origin.get();
    long timestamp = origin.getLong();
    Header[] headers = sent.headers().toArray();
    return new InputRecord(
        new Position(inputTopic, origin.getInt(), origin.getLong()),
        timestamp,
        sent.key(),
        (flags & DEFLATED) == 0 || value == null
            ? value
            : readAll(new InflaterInputStream(new ByteArrayInputStream(value))),
        new RecordHeaders(Arrays.copyOf(headers, headers.length - 1)),
        (flags & BROKER_TIME) != 0);
  }

  /** The timestamp that a record of the detour topic had in the input topic. */
  public static long inputTimestamp(ConsumerRecord<?, ?> sent) {
    ByteBuffer origin = origin(sent.headers());
    return origin == null ? sent.timestamp() : origin.getLong(2);
  }

  private static Payload wrap(InputRecord input, byte @Nullable [] value, int flags) {
    ByteBuffer origin =
        ByteBuffer.allocate(BYTES)
            .put(VERSION)
            .put((byte) (flags | (input.brokerTime() ? BROKER_TIME : 0)))
            .putLong(input.timestamp())
            .putInt(input.position().partition())
            .putLong(input.position().offset());
    return new Payload(
        value, new RecordHeaders(input.headers().toArray()).add(HEADER, origin.array()));
  }

  /** The header, from its flags on. */
  private static @Nullable ByteBuffer origin(Headers headers) {
    Header header = headers.lastHeader(HEADER);
    byte[] bytes = header == null ? null : header.value();
    return bytes == null || bytes.length != BYTES || bytes[0] != VERSION
        ? null
        : ByteBuffer.wrap(bytes).position(1);
  }

  private static byte[] readAll(InputStream bytes) {
    try (bytes) {
      return bytes.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
