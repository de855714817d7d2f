package io.backbone.internal.solver.cover;

/** A set of {@code 0..capacity-1} with constant-time changes and access by position. */
public final class IndexSet {
  private final int[] items;
  private final int[] place;
  private int size;

  public IndexSet(int capacity) {
    items = new int[capacity];
    place = new int[capacity];
  }

  public int size() {
    return size;
  }

  public int at(int index) {
    return items[index];
  }

  /** The item must not be in the set. */
  public void add(int item) {
    place[item] = size;
    items[size++] = item;
  }

  /** The item must be in the set. The last one takes its position. */
  public void remove(int item) {
    int last = items[--size];
    items[place[item]] = last;
    place[last] = place[item];
  }

  /** Puts an item that is not in the set at the position of one that is. */
  public void replace(int item, int with) {
    place[with] = place[item];
    items[place[item]] = with;
  }

  public void clear() {
    size = 0;
  }
}
