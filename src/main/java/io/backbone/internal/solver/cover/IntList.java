package io.backbone.internal.solver.cover;

import java.util.Arrays;

/** A growing list of ints. */
public final class IntList {
  private int[] items;
  private int size;

  public IntList() {
    this(16);
  }

  public IntList(int capacity) {
    items = new int[Math.max(1, capacity)];
  }

  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
    }
    items[size++] = item;
  }

  /** Without a branch, for where one would be taken at random. */
  public void addIf(boolean wanted, int item) {
    add(item);
    size -= wanted ? 0 : 1;
  }

  public int get(int index) {
    return items[index];
  }

  public int removeLast() {
    return items[--size];
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public void clear() {
    size = 0;
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
