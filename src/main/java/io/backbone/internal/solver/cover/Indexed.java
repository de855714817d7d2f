package io.backbone.internal.solver.cover;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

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

  public static boolean[] marked(int count, IntPredicate wanted) {
    boolean[] marked = new boolean[count];
    for (int i = 0; i < count; i++) {
      marked[i] = wanted.test(i);
    }
    return marked;
  }

  /** By their keys, the lowest first; equal ones keep their order. */
  public static int[] sorted(int[] items, IntToDoubleFunction key) {
    double[] keys = Arrays.stream(items).mapToDouble(key).toArray();
    return IntStream.range(0, items.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> keys[i]))
        .mapToInt(i -> items[i])
        .toArray();
  }

  /** In the order of their keys. */
  public static List<int[]> grouped(int[] items, IntUnaryOperator key) {
    if (Arrays.stream(items).allMatch(item -> key.applyAsInt(item) == key.applyAsInt(items[0]))) {
      return items.length == 0 ? List.of() : List.of(items);
    }
    Map<Integer, IntList> groups = new TreeMap<>();
    for (int item : items) {
      groups.computeIfAbsent(key.applyAsInt(item), each -> new IntList()).add(item);
    }
    return groups.values().stream().map(IntList::toArray).toList();
  }
}
