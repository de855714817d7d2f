package io.backbone.internal.solver.exact;

/** A growing set of undirected edges: a bit matrix for few vertices, else a hash table. */
final class EdgeSet {
  private static final int MATRIX_VERTICES = 2048;

  private final boolean matrix;
  private final int vertices;
  private long[] words;
  private int size;

  EdgeSet(int vertices, int expected) {
    this.vertices = vertices;
    matrix = vertices <= MATRIX_VERTICES;
    words =
        new long[matrix ? vertices * vertices / 64 + 1 : Integer.highestOneBit(expected + 8) * 2];
  }

  boolean has(int a, int b) {
    if (matrix) {
      int bit = a * vertices + b;
      return (words[bit >>> 6] & (1L << bit)) != 0;
    }
    return words[slot(key(a, b))] != 0;
  }

  /** Adds an edge that is not yet in the set. */
  void add(int a, int b) {
    if (matrix) {
      int bit = a * vertices + b;
      int mirror = b * vertices + a;
      words[bit >>> 6] |= 1L << bit;
      words[mirror >>> 6] |= 1L << mirror;
      return;
    }
    if (++size > words.length / 8 * 5) {
      long[] old = words;
      words = new long[2 * old.length];
      for (long key : old) {
        if (key != 0) {
          words[slot(key)] = key;
        }
      }
    }
    long key = key(a, b);
    words[slot(key)] = key;
  }

  private static long key(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }

  private int slot(long key) {
    int mask = words.length - 1;
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> 33) & mask;
    while (words[slot] != 0 && words[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
