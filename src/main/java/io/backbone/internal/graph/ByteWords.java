package io.backbone.internal.graph;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Eight bytes at a time, the first in the lowest bits. A byte is marked by its highest bit. */
public final class ByteWords {
  public static final long ONES = 0x0101010101010101L;
  public static final long MARKS = ONES << 7;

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

  /** Marks the bytes that are this character of ASCII. */
  public static long equalTo(long word, char character) {
    return below(word ^ (ONES * character), (char) 1);
  }

  /** Marks the bytes that are characters of ASCII before this one. */
  public static long below(long word, char character) {
    return ~(((word | MARKS) - ONES * character) | word) & MARKS;
  }

  /** The place of the first marked byte, or 8 if there is none. */
  public static int first(long marks) {
    return Long.numberOfTrailingZeros(marks) / Byte.SIZE;
  }
}
