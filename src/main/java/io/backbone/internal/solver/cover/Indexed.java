package io.backbone.internal.solver.cover;

import java.util.Arrays;

/** Work on arrays whose indices are nodes, candidates or elements. */
public final class Indexed {
  private Indexed() {}

  public static int count(boolean[] marked) {
    int count = 0;
    for (boolean each : marked) {
      count += each ? 1 : 0;
    }
    return count;
  }

  /** The items' new numbers. Whatever has the number -1 is left out. */
  public static int[] renumber(int[] items, int[] numbers) {
    if (items.length == 0) {
      return items;
    }
    int[] kept = new int[items.length];
    int size = 0;
    for (int item : items) {
      if (numbers[item] >= 0) {
        kept[size++] = numbers[item];
      }
    }
    return size == kept.length ? kept : Arrays.copyOf(kept, size);
  }

  /** The values at the given indices. */
  public static int[] pick(int[] values, int[] indices) {
    int[] picked = new int[indices.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[indices[i]];
    }
    return picked;
  }

  public static double[] pick(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[indices[i]];
    }
    return picked;
  }
}
