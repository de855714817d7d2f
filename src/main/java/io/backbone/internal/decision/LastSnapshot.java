package io.backbone.internal.decision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.RejectionRecord;
import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * The snapshot that a {@code set} acts on: the last that was solved, or that other settings could
 * have let be solved.
 *
 * <p>Stored as its partition (4 bytes), its offset (8), and the lengths (4 each) and bytes of its
 * copy's headers and value. A header is the length and bytes of its key, and of its value (-1 for
 * null).
 *
 * @param partition where it came, or else negative
 * @param value a copy, or empty: one is kept only where the input topic will delete it
 */
record LastSnapshot(int partition, long offset, ByteBuffer headers, ByteBuffer value) {
  private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

  /** Of a network without a state, or with one of an earlier release. */
  static final LastSnapshot UNKNOWN = new LastSnapshot(-1, 0, NOTHING, NOTHING);

  /** Of a retired network. */
  static final LastSnapshot NONE = new LastSnapshot(-2, 0, NOTHING, NOTHING);

  /** The record has the snapshot that first came at the origin. */
  static LastSnapshot of(Position origin, InputRecord record, boolean copied) {
    return new LastSnapshot(
        origin.partition(),
        origin.offset(),
        copied ? pack(record.headers()) : NOTHING,
        copied ? ByteBuffer.wrap(requireNonNull(record.value())) : NOTHING);
  }

  static LastSnapshot read(ByteBuffer in) {
    return new LastSnapshot(in.getInt(), in.getLong(), slice(in), slice(in));
  }

  boolean mayBe(Position origin) {
    return partition == UNKNOWN.partition || origin.equals(in(origin.topic()));
  }

  @Nullable Position in(String topic) {
    return partition < 0 ? null : new Position(topic, partition, offset);
  }

  LastSnapshot withoutCopy() {
    return new LastSnapshot(partition, offset, NOTHING, NOTHING);
  }

  @Nullable Payload copy() {
    Headers all = new RecordHeaders();
    for (ByteBuffer in = headers.duplicate(); in.hasRemaining(); ) {
      String key = UTF_8.decode(slice(in)).toString();
      all.add(key, Utils.getNullableSizePrefixedArray(in));
    }
    return value.hasRemaining() ? new Payload(Utils.toArray(value), all) : null;
  }

  int size() {
    return 3 * Integer.BYTES + Long.BYTES + headers.remaining() + value.remaining();
  }

  void writeTo(ByteBuffer out) {
    out.putInt(partition).putLong(offset);
    out.putInt(headers.remaining()).put(headers.duplicate());
    out.putInt(value.remaining()).put(value.duplicate());
  }

  /** The bytes that follow their length. */
  static ByteBuffer slice(ByteBuffer in) {
    int length = in.getInt();
    ByteBuffer slice = in.slice(in.position(), length);
    in.position(in.position() + length);
    return slice;
  }

  private static ByteBuffer pack(Headers given) {
    Headers headers = RejectionRecord.foreign(given);
    ByteBuffer out = ByteBuffer.allocate((int) new Payload(null, headers).size());
    for (Header header : headers) {
      byte[] key = header.key().getBytes(UTF_8);
      byte[] value = header.value();
      out.putInt(key.length).put(key).putInt(value == null ? -1 : value.length);
      out.put(requireNonNullElse(value, new byte[0]));
    }
    return out.flip();
  }
}
