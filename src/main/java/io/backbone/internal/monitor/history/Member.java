package io.backbone.internal.monitor.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A node that is or was in a network's backbone.
 *
 * @param joined the snapshot at which it last did
 */
public record Member(String id, @Nullable String name, Place joined) {
  /** It starts with the place of the set that says so. */
  byte[] toBytes(Place set) {
    byte[] text = (name == null ? id : id + name).getBytes(UTF_8);
    ByteBuffer out = ByteBuffer.allocate(2 * Place.BYTES + Integer.BYTES + text.length);
    return joined.writeTo(set.writeTo(out)).putInt(id.length()).put(text).array();
  }

  static Member read(byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value).position(Place.BYTES);
    Place joined = Place.read(in);
    int idLength = in.getInt();
    String text = UTF_8.decode(in).toString();
    String name = text.substring(idLength);
    return new Member(text.substring(0, idLength), name.isEmpty() ? null : name, joined);
  }
}
