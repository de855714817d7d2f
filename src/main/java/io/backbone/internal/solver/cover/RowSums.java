package io.backbone.internal.solver.cover;

import java.util.Arrays;

/**
 * Adds up values over the short rows of a sparse 0-1 matrix, four rows of like length at a time
 * (sliced ELLPACK). A loop for each row would spend more on starting and ending than on adding.
 */
public final class RowSums {
  private static final int LANES = 4;

  /** Rows are sorted by length only among so many, so that neighbours stay close in memory. */
  private static final int WINDOW = 512;

  /** Longer rows count as equally long. */
  private static final int LONGEST_SORTED = 63;

  /** The row in each lane of each slice. Spare lanes have the row after the last. */
  private final int[] rows;

  private final int[] sliceEnd;

  /** Lane by lane. Short rows are padded with the column after the last. */
  private final int[] entries;

  RowSums(int[] start, int[] rowEntries, int columns) {
    int count = start.length - 1;
    rows = byLength(start);
    sliceEnd = new int[rows.length / LANES];
    int size = 0;
    for (int slice = 0; slice < sliceEnd.length; slice++) {
      int longest = 0;
      for (int at = LANES * slice; at < Math.min(count, LANES * (slice + 1)); at++) {
        longest = Math.max(longest, start[rows[at] + 1] - start[rows[at]]);
      }
      size += LANES * longest;
      sliceEnd[slice] = size;
    }
    entries = new int[size];
    Arrays.fill(entries, columns);
    for (int at = 0; at < count; at++) {
      int to = (at < LANES ? 0 : sliceEnd[at / LANES - 1]) + at % LANES;
      for (int i = start[rows[at]]; i < start[rows[at] + 1]; i++, to += LANES) {
        entries[to] = rowEntries[i];
      }
    }
  }

  private static int[] byLength(int[] start) {
    int count = start.length - 1;
    int[] sorted = new int[(count + LANES - 1) / LANES * LANES];
    Arrays.fill(sorted, count, sorted.length, count);
    int[] next = new int[LONGEST_SORTED + 2];
    for (int from = 0; from < count; from += WINDOW) {
      int to = Math.min(count, from + WINDOW);
      Arrays.fill(next, 0);
      next[0] = from;
      for (int row = from; row < to; row++) {
        next[Math.min(LONGEST_SORTED, start[row + 1] - start[row]) + 1]++;
      }
      for (int length = 1; length < next.length; length++) {
        next[length] += next[length - 1];
      }
      for (int row = from; row < to; row++) {
        sorted[next[Math.min(LONGEST_SORTED, start[row + 1] - start[row])]++] = row;
      }
    }
    return sorted;
  }

  /**
   * Writes each row's sum.
   *
   * @param values by column, and a last one that is 0
   * @param sums by row, and a last one that is spare
   */
  public void sum(double[] values, double[] sums) {
    int at = 0;
    for (int slice = 0; slice < sliceEnd.length; slice++) {
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      for (int end = sliceEnd[slice]; at != end; at += LANES) {
        first += values[entries[at]];
        second += values[entries[at + 1]];
        third += values[entries[at + 2]];
        fourth += values[entries[at + 3]];
      }
      sums[rows[LANES * slice]] = first;
      sums[rows[LANES * slice + 1]] = second;
      sums[rows[LANES * slice + 2]] = third;
      sums[rows[LANES * slice + 3]] = fourth;
    }
  }
}
