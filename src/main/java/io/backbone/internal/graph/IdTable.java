package io.backbone.internal.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Numbers IDs from 0 as they come. The first to take a slot keeps it, and the others go to a map,
 * so that IDs made to collide cost little more than any.
 */
final class IdTable {
  private static final int SLOTS_PER_ID = 4;

  private final Map<String, Integer> displaced = new HashMap<>();
  private String[] ids = new String[64];

  /** A number plus one, or 0. */
  private int[] slots = new int[SLOTS_PER_ID * ids.length];

  private int size;

  int size() {
    return size;
  }

  String id(int number) {
    return ids[Objects.checkIndex(number, size)];
  }

  String[] toArray() {
    return Arrays.copyOf(ids, size);
  }

  /** The ID's number, or -1. */
  int find(String id) {
    int first = slots[slot(id)] - 1;
    return first < 0 || ids[first].equals(id) ? first : displaced.getOrDefault(id, -1);
  }

  /** Takes an ID that is not there yet. */
  int add(String id) {
    if (size == ids.length) {
      ids = Arrays.copyOf(ids, 2 * size);
      slots = new int[SLOTS_PER_ID * ids.length];
      displaced.clear();
      for (int number = 0; number < size; number++) {
        place(number);
      }
    }
    ids[size] = id;
    place(size);
    return size++;
  }

  private void place(int number) {
    int slot = slot(ids[number]);
    if (slots[slot] == 0) {
      slots[slot] = number + 1;
    } else {
      displaced.put(ids[number], number);
    }
  }

  private int slot(String id) {
    return (id.hashCode() * 0x9E3779B9) >>> (1 + Integer.numberOfLeadingZeros(slots.length));
  }
}
