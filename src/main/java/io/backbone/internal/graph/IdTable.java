package io.backbone.internal.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Numbers IDs from 0 as they come. One that finds its few slots taken goes to a map, so that IDs
 * made to collide cost little more than any.
 */
final class IdTable {
  private static final int SLOTS_PER_ID = 2;
  private static final int PROBES = 8;

  private final Map<String, Integer> displaced = new HashMap<>();
  private String[] ids = new String[64];

  /** Each ID as {@link #packed}, so that finding a short one does not fetch its string. */
  private long[] keys = new long[ids.length];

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
    long key = packed(id);
    int slot = slot(id, key);
    for (int probe = 0; probe < PROBES; probe++) {
      int number = slots[slot ^ probe] - 1;
      if (number < 0 || (keys[number] == key && (key != 0 || ids[number].equals(id)))) {
        return number;
      }
    }
    return displaced.getOrDefault(id, -1);
  }

  /** Takes an ID that is not there yet. */
  int add(String id) {
    if (size == ids.length) {
      ids = Arrays.copyOf(ids, 2 * size);
      keys = Arrays.copyOf(keys, ids.length);
      slots = new int[SLOTS_PER_ID * ids.length];
      displaced.clear();
      for (int number = 0; number < size; number++) {
        place(number);
      }
    }
    ids[size] = id;
    keys[size] = packed(id);
    place(size);
    return size++;
  }

  private void place(int number) {
    int slot = slot(ids[number], keys[number]);
    for (int probe = 0; probe < PROBES; probe++) {
      if (slots[slot ^ probe] == 0) {
        slots[slot ^ probe] = number + 1;
        return;
      }
    }
    displaced.put(ids[number], number);
  }

  private int slot(String id, long key) {
    long hash = (key != 0 ? key : id.hashCode()) * 0x9E3779B97F4A7C15L;
    return (int) (hash >>> (1 + Long.numberOfLeadingZeros(slots.length)));
  }

  /** Up to nine ASCII characters behind a leading 1, or 0 for any other ID. */
  private static long packed(String id) {
    if (id.length() > 9) {
      return 0;
    }
    long key = 1;
    int all = 0;
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      key = (key << 7) | c;
      all |= c;
    }
    return all < 0x80 ? key : 0;
  }
}
