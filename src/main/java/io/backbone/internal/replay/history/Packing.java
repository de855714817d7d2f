package io.backbone.internal.replay.history;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.InputRecord;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Writes and reads the values of the {@link Spill} store, which no other run ever opens. */
public final class Packing {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  public Packing number(long number) {
    bytes.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
    return this;
  }

  Packing bytes(byte @Nullable [] value) {
    number(value == null ? -1 : value.length);
    if (value != null) {
      bytes.writeBytes(value);
    }
    return this;
  }

  Packing text(String text) {
    // As UTF-16 code units, since UTF-8 would change half a surrogate pair.
    ByteBuffer units = ByteBuffer.allocate(Character.BYTES * text.length());
    units.asCharBuffer().put(text);
    return bytes(units.array());
  }

  public Packing texts(List<String> texts) {
    number(texts.size());
    texts.forEach(this::text);
    return this;
  }

  public Packing ints(int[] values) {
    ByteBuffer packed = ByteBuffer.allocate(Integer.BYTES * values.length);
    packed.asIntBuffer().put(values);
    return bytes(packed.array());
  }

  Packing time(Instant time) {
    return number(time.getEpochSecond()).number(time.getNano());
  }

  /** All but the record's topic. It must come last. */
  Packing record(InputRecord record) {
    number(record.position().partition()).number(record.position().offset());
    number(record.timestamp())
        .number(record.brokerTime() ? 1 : 0)
        .bytes(record.key())
        .bytes(record.value());
    record.headers().forEach(header -> text(header.key()).bytes(header.value()));
    return this;
  }

  public byte[] toBytes() {
    return bytes.toByteArray();
  }

  static byte @Nullable [] readBytes(ByteBuffer in) {
    int length = (int) in.getLong();
    if (length < 0) {
      return null;
    }
    byte[] value = new byte[length];
    in.get(value);
    return value;
  }

  static String readText(ByteBuffer in) {
    return ByteBuffer.wrap(Objects.requireNonNull(readBytes(in))).asCharBuffer().toString();
  }

  public static int[] readInts(ByteBuffer in) {
    IntBuffer packed = ByteBuffer.wrap(Objects.requireNonNull(readBytes(in))).asIntBuffer();
    int[] values = new int[packed.remaining()];
    packed.get(values);
    return values;
  }

  static Instant readTime(ByteBuffer in) {
    return Instant.ofEpochSecond(in.getLong(), in.getLong());
  }

  static InputRecord readRecord(ByteBuffer in, String topic) {
    Position place = new Position(topic, (int) in.getLong(), in.getLong());
    long timestamp = in.getLong();
    boolean brokerTime = in.getLong() == 1;
    byte[] key = readBytes(in);
    byte[] value = readBytes(in);
    Headers headers = new RecordHeaders();
    while (in.hasRemaining()) {
      headers.add(readText(in), readBytes(in));
    }
    return new InputRecord(place, timestamp, key, value, headers, brokerTime);
  }

  public static List<String> readTexts(ByteBuffer in) {
    List<String> texts = new ArrayList<>();
    for (long left = in.getLong(); left > 0; left--) {
      texts.add(readText(in));
    }
    return texts;
  }
}
