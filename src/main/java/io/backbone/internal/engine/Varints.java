package io.backbone.internal.engine;

import io.backbone.internal.graph.IdPool;
import java.util.Arrays;

/** Whole numbers in seven-bit groups, lowest first, and text as one such number a character. */
final class Varints {
  private Varints() {}

  static final class Writer {
    private static final int LONGEST_NUMBER = 10;

    private byte[] bytes;
    private int size;

    Writer(int expectedSize) {
      bytes = new byte[expectedSize];
    }

    void number(long value) {
      if (size + LONGEST_NUMBER > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * size + LONGEST_NUMBER);
      }
      long rest = value;
      while ((rest & ~0x7fL) != 0) {
        bytes[size++] = (byte) (rest | 0x80);
        rest >>>= 7;
      }
      bytes[size++] = (byte) rest;
    }

    void flag(boolean value) {
      number(value ? 1 : 0);
    }

    /** Without their count. */
    void numbers(long[] values) {
      for (long value : values) {
        number(value);
      }
    }

    void list(int[] values) {
      number(values.length);
      for (int value : values) {
        number(value);
      }
    }

    void text(String value) {
      number(value.length());
      for (int i = 0; i < value.length(); i++) {
        number(value.charAt(i));
      }
    }

    byte[] toBytes() {
      return Arrays.copyOf(bytes, size);
    }
  }

  static final class Reader {
    private final byte[] bytes;
    private int at;

    Reader(byte[] bytes) {
      this.bytes = bytes;
    }

    long number() {
      long value = 0;
      for (int shift = 0; at < bytes.length; shift += 7) {
        byte next = bytes[at++];
        value |= (next & 0x7fL) << shift;
        if (next >= 0) {
          return value;
        }
      }
      throw damaged();
    }

    int below(int limit) {
      long value = number();
      if (value < 0 || value >= limit) {
        throw damaged();
      }
      return (int) value;
    }

    /** The number of things that follow, each of at least a byte. */
    int count() {
      return below(left());
    }

    int left() {
      return bytes.length - at;
    }

    boolean flag() {
      return below(2) == 1;
    }

    long[] numbers(int count) {
      long[] values = new long[count];
      Arrays.setAll(values, i -> number());
      return values;
    }

    int[] list(int limit) {
      int[] values = new int[count()];
      Arrays.setAll(values, i -> below(limit));
      return values;
    }

    String text() {
      int length = count();
      String pooled = IdPool.of(bytes, at, length);
      if (pooled != null) {
        at += length;
        return pooled;
      }
      char[] chars = new char[length];
      for (int i = 0; i < chars.length; i++) {
        chars[i] = (char) number();
      }
      return new String(chars);
    }

    void end() {
      if (at != bytes.length) {
        throw damaged();
      }
    }

    private IllegalArgumentException damaged() {
      return new IllegalArgumentException("the stored state is damaged at byte " + at);
    }
  }
}
