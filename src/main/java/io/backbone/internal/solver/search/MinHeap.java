package io.backbone.internal.solver.search;

/** A four-way heap of the items {@code 0..capacity-1}, whose keys can change. */
public final class MinHeap {
  private final int[] items;
  private final long[] keys;
  private final int[] place;
  private int size;

  public MinHeap(int capacity) {
    items = new int[capacity];
    keys = new long[capacity];
    place = new int[capacity];
  }

  public int size() {
    return size;
  }

  /** The item at a place in the heap: the least is at 0, and the next is among 1 to 4. */
  public int at(int index) {
    return items[index];
  }

  public long keyAt(int index) {
    return keys[index];
  }

  public void insert(int item, long key) {
    siftUp(size++, item, key);
  }

  public void update(int item, long key) {
    settle(place[item], item, key);
  }

  public void remove(int item) {
    if (place[item] != --size) {
      settle(place[item], items[size], keys[size]);
    }
  }

  private void settle(int index, int item, long key) {
    if (key < keys[index]) {
      siftUp(index, item, key);
    } else {
      siftDown(index, item, key);
    }
  }

  private void siftUp(int from, int item, long key) {
    int index = from;
    while (index > 0 && key < keys[(index - 1) >> 2]) {
      int parent = (index - 1) >> 2;
      set(index, items[parent], keys[parent]);
      index = parent;
    }
    set(index, item, key);
  }

  private void siftDown(int from, int item, long key) {
    int index = from;
    for (int first = 4 * index + 1; first < size; first = 4 * index + 1) {
      int least = first;
      for (int child = first + 1; child < Math.min(first + 4, size); child++) {
        least = keys[child] < keys[least] ? child : least;
      }
      if (keys[least] >= key) {
        break;
      }
      set(index, items[least], keys[least]);
      index = least;
    }
    set(index, item, key);
  }

  private void set(int index, int item, long key) {
    items[index] = item;
    keys[index] = key;
    place[item] = index;
  }
}
