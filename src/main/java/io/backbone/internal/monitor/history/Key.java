package io.backbone.internal.monitor.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A key of the index, or the start of some. Keys sort by their parts, from left to right. */
final class Key {
  private final byte[] bytes;

  private Key(byte[] bytes) {
    this.bytes = bytes;
  }

  static Key inTable(char table) {
    return new Key(new byte[] {(byte) table});
  }

  /** The length goes first, so that no ID is the start of another. */
  Key then(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    return new Key(
        extended(Integer.BYTES + encoded.length).putInt(encoded.length).put(encoded).array());
  }

  Key then(long number) {
    return new Key(extended(Long.BYTES).putLong(number ^ Long.MIN_VALUE).array());
  }

  Key then(Place place) {
    return new Key(place.writeTo(extended(Place.BYTES)).array());
  }

  byte[] bytes() {
    return bytes;
  }

  /** The lowest key that is above all those that start with this one. */
  byte[] end() {
    int last = bytes.length - 1;
    while (bytes[last] == (byte) 0xFF) {
      last--;
    }
    byte[] end = Arrays.copyOf(bytes, last + 1);
    end[last]++;
    return end;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key && Arrays.equals(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  private ByteBuffer extended(int more) {
    return ByteBuffer.allocate(bytes.length + more).put(bytes);
  }
}
