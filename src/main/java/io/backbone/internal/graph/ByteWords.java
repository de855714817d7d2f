package io.backbone.internal.graph;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Eight bytes at a time, the first in the lowest bits. */
public final class ByteWords {
  /** The bit of each byte that no character of ASCII has. */
  static final long MARKS = 0x8080808080808080L;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private ByteWords() {}

  public static long at(byte[] bytes, int index) {
    return (long) LONGS.get(bytes, index);
  }

  /** At least one byte and at most so many; the others are 0. */
  public static long at(byte[] bytes, int index, int most) {
    int count = Math.min(most, Long.BYTES);
    if (bytes.length - index >= Long.BYTES) {
      return at(bytes, index) & (-1L >>> (Long.SIZE - Byte.SIZE * count));
    }
    long word = 0;
    for (int i = 0; i < count; i++) {
      word |= (bytes[index + i] & 0xFFL) << (Byte.SIZE * i);
    }
    return word;
  }
}
