package io.backbone.internal.replay.history;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.message.InputException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * The tables of the store that lasts for one run. What grows with the history is kept there, so
 * that memory does not.
 */
@SuppressWarnings("EnumOrdinal")
public enum Spill {
  LIVE_RECORDS,
  IN_TIME,
  RANGE_CLOCK,
  ORDER_CLOCK,
  SORTED_INPUT,
  SCATTERED_INPUT,
  SCATTERED_SURVEY,
  DELETED_INPUT,
  STATE,
  CHART_POINTS;

  public static SortedStore open(Path workDir) {
    try {
      return SortedStore.temporary(workDir, "--work-dir");
    } catch (UncheckedIOException e) {
      throw InputException.impossible(String.valueOf(e.getMessage()));
    }
  }

  /** Keys sort by their numbers, taken as unsigned. */
  public byte[] key(long... numbers) {
    ByteBuffer key = ByteBuffer.allocate(1 + Long.BYTES * numbers.length);
    key.put((byte) ordinal()).asLongBuffer().put(numbers);
    return key.array();
  }

  public byte[] key(int slot, byte[] networkKey) {
    return ByteBuffer.allocate(1 + Integer.BYTES + networkKey.length)
        .put((byte) ordinal())
        .putInt(slot)
        .put(networkKey)
        .array();
  }

  /** The lowest key above the table. */
  byte[] end() {
    return new byte[] {(byte) (ordinal() + 1)};
  }
}
