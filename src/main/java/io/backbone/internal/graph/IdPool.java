package io.backbone.internal.graph;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Short ASCII texts that were read lately. A snapshot names each node many times, and the next
 * names them all again, so a reader that asks here seldom builds or hashes a string.
 *
 * <p>A text has one slot, and takes it from whichever was there. Entries are immutable, so threads
 * may share the slots without a lock.
 */
public final class IdPool {
  private static final int LONGEST = 40;
  private static final int SLOT_BITS = 14;
  private static final @Nullable Entry[] SLOTS = new Entry[1 << SLOT_BITS];

  /** Two texts of the same length, if that is up to 8, never have the same hash. */
  private record Entry(long hash, int length, byte[] bytes, String text) {}

  private IdPool() {}

  /** The text of these bytes, or null if it is long or not ASCII. */
  public static @Nullable String of(byte[] bytes, int offset, int length) {
    if (length > LONGEST) {
      return null;
    }
    long hash = 0;
    for (int i = 0; i < length; i += Long.BYTES) {
      long word = ByteWords.at(bytes, offset + i, length - i);
      if ((word & ByteWords.MARKS) != 0) {
        return null;
      }
      hash = (Long.rotateLeft(hash, 29) + word) * 0x9E3779B97F4A7C15L;
    }
    int slot = (int) (hash >>> (Long.SIZE - SLOT_BITS));
    Entry known = SLOTS[slot];
    if (known != null
        && known.hash() == hash
        && known.length() == length
        && (length <= Long.BYTES
            || Arrays.equals(known.bytes(), 0, length, bytes, offset, offset + length))) {
      return known.text();
    }
    byte[] own = Arrays.copyOfRange(bytes, offset, offset + length);
    String text = new String(own, StandardCharsets.ISO_8859_1);
    SLOTS[slot] = new Entry(hash, length, own, text);
    return text;
  }
}
