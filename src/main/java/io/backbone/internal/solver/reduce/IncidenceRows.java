package io.backbone.internal.solver.reduce;

import java.util.Arrays;

/**
 * One side of a cover under reduction: for each candidate its elements, or the other way round.
 *
 * <p>Rows stay sorted. An entry whose own row has died stays in place until {@link #tidy}.
 */
final class IncidenceRows {
  /** Scanning this many entries of a row counts as one step of a subset test. */
  private static final int SCANS_PER_TEST = 8;

  final int[] start;
  final int[] end;
  final int[] liveCount;
  final boolean[] dead;
  int[] entries;

  /** What {@link #findSuspects} found last. */
  final int[] suspects;

  /** Spent on subset tests. */
  long work;

  /** One bit for each entry, hashed: a row holds another only if it has all its bits. */
  private final long[] bits;

  /** A ring whose length is a power of two, and always has a free place. */
  private final int[] queue;

  private final byte[] queued;
  private int head;
  private int waiting;
  private int used;

  /** Every row starts out queued. */
  IncidenceRows(int[] rowStart, int[] rowEntries) {
    int count = rowStart.length - 1;
    start = Arrays.copyOf(rowStart, count);
    end = Arrays.copyOfRange(rowStart, 1, count + 1);
    used = rowStart[count];
    entries = Arrays.copyOf(rowEntries, used);
    liveCount = new int[count];
    dead = new boolean[count];
    bits = new long[count];
    suspects = new int[count + 1];
    queue = new int[2 * Integer.highestOneBit(count + 1)];
    queued = new byte[count];
    for (int row = 0; row < count; row++) {
      liveCount[row] = end[row] - start[row];
      for (int i = start[row], last = end[row]; i != last; i++) {
        bits[row] |= bit(entries[i]);
      }
      enqueue(row);
    }
  }

  private static long bit(int entry) {
    return 1L << ((entry * 0x9e3779b1) >>> 26);
  }

  void enqueue(int row) {
    enqueueIf(1, row);
  }

  /** {@code wanted} is 0 or 1. A branch here would be taken at random. */
  private void enqueueIf(int wanted, int row) {
    queue[(head + waiting) & (queue.length - 1)] = row;
    waiting += wanted & ~queued[row];
    queued[row] |= (byte) wanted;
  }

  int waiting() {
    return waiting;
  }

  int dequeue() {
    int row = queue[head];
    head = (head + 1) & (queue.length - 1);
    waiting--;
    queued[row] = 0;
    return row;
  }

  /** Removes the row, and queues the other side's rows that lose an entry by it. */
  void kill(int row, IncidenceRows other) {
    dead[row] = true;
    bits[row] = 0;
    for (int i = start[row], last = end[row]; i != last; i++) {
      int entry = entries[i];
      int lives = other.dead[entry] ? 0 : 1;
      other.liveCount[entry] -= lives;
      other.enqueueIf(lives, entry);
    }
  }

  /** Drops the row's dead entries. */
  void tidy(int row, IncidenceRows other) {
    if (end[row] - start[row] == liveCount[row]) {
      return;
    }
    int kept = start[row];
    long keptBits = 0;
    for (int i = start[row], last = end[row]; i != last; i++) {
      int entry = entries[i];
      // A branch here would be taken at random.
      int lives = other.dead[entry] ? 0 : 1;
      entries[kept] = entry;
      kept += lives;
      keptBits |= bit(entry) & -lives;
    }
    end[row] = kept;
    bits[row] = keptBits;
  }

  /** The entry of a tidy, non-empty row whose own row is shortest; of several, the first. */
  private int rarestEntry(int row, IncidenceRows other) {
    work += (end[row] - start[row]) / SCANS_PER_TEST;
    long least = Long.MAX_VALUE;
    for (int i = start[row], last = end[row]; i != last; i++) {
      long lead = ((long) other.liveCount[entries[i]] << Integer.SIZE | entries[i]) - least;
      least += lead & (lead >> (Long.SIZE - 1));
    }
    return (int) least;
  }

  /** Counts the other living rows that may hold this tidy, non-empty one, by their bits. */
  int findSuspects(int row, IncidenceRows other) {
    int rarest = rarestEntry(row, other);
    if (other.end[rarest] - other.start[rarest] > 2 * other.liveCount[rarest]) {
      other.tidy(rarest, this);
    }
    long wanted = bits[row];
    bits[row] = 0;
    int count = 0;
    for (int i = other.start[rarest], last = other.end[rarest]; i != last; i++) {
      long missing = wanted & ~bits[other.entries[i]];
      suspects[count] = other.entries[i];
      count += (int) (~(missing | -missing) >>> (Long.SIZE - 1));
    }
    bits[row] = wanted;
    work += other.liveCount[rarest];
    return count;
  }

  /** Whether {@code outer} holds every entry of the tidy row {@code inner}. */
  boolean holds(int outer, int inner) {
    if (liveCount[outer] < liveCount[inner]) {
      return false;
    }
    int at = start[outer];
    int limit = end[outer];
    boolean muchLonger = limit - at > 8 * liveCount[inner];
    for (int i = start[inner]; i < end[inner]; i++) {
      work++;
      int entry = entries[i];
      if (muchLonger) {
        at = Arrays.binarySearch(entries, at, limit, entry);
      } else {
        while (at < limit && entries[at] < entry) {
          at++;
        }
      }
      if (at < 0 || at == limit || entries[at] != entry) {
        return false;
      }
    }
    return true;
  }

  boolean has(int row, int entry) {
    return Arrays.binarySearch(entries, start[row], end[row], entry) >= 0;
  }

  /** Adds the entries of the tidy row {@code source}, none of which the row has yet. */
  void absorb(int row, int source) {
    int length = end[row] - start[row] + liveCount[source];
    if (used + length > entries.length) {
      entries = Arrays.copyOf(entries, used + length + used / 4);
    }
    int i = start[row];
    int j = start[source];
    for (int at = used; at < used + length; at++) {
      boolean fromRow = j == end[source] || (i < end[row] && entries[i] < entries[j]);
      entries[at] = fromRow ? entries[i++] : entries[j++];
    }
    start[row] = used;
    used += length;
    end[row] = used;
    liveCount[row] += liveCount[source];
    bits[row] |= bits[source];
  }
}
