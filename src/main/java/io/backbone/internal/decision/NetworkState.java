package io.backbone.internal.decision;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * What the store keeps for one network. Every later release must read every version.
 *
 * <p>Version 1, big-endian: the version (1 byte), the two times of the timeline (8 bytes each), the
 * engine's memory, and a CRC-32C of all that (4 bytes). Version 2 has between the timeline and the
 * memory: the last record's partition (4), offset (8) and turn (8); the newest record's partition
 * (4, or -1), offset (8), arrival (8) and whether it was dated (1); and the two {@link
 * OutputPartitions} (4 each).
 *
 * @param memory empty for a retired network, of which only the order is kept
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record NetworkState(
    Timeline timeline, Arrivals arrivals, OutputPartitions outputs, byte[] memory) {

  static final NetworkState EMPTY =
      new NetworkState(Timeline.EMPTY, Arrivals.NONE, OutputPartitions.UNKNOWN, new byte[0]);

  private static final byte VERSION = 2;
  private static final int HEAD_1 = 1 + 2 * Long.BYTES;
  private static final int HEAD = HEAD_1 + 4 * Integer.BYTES + 4 * Long.BYTES + 1;

  NetworkState withMemory(byte[] other) {
    return new NetworkState(timeline, arrivals, outputs, other);
  }

  byte[] toBytes() {
    Arrivals.Newest newest =
        requireNonNullElse(arrivals.newest(), new Arrivals.Newest(-1, 0, 0, false));
    ByteBuffer out = ByteBuffer.allocate(HEAD + memory.length + Integer.BYTES);
    out.put(VERSION).putLong(timeline.latest()).putLong(timeline.beforeLeap());
    out.putInt(arrivals.partition()).putLong(arrivals.offset()).putLong(arrivals.turn());
    out.putInt(newest.partition()).putLong(newest.offset());
    out.putLong(newest.arrival()).put((byte) (newest.dated() ? 1 : 0));
    out.putInt(outputs.sets()).putInt(outputs.certifications()).put(memory);
    return out.putInt(checksum(out.array(), out.position())).array();
  }

  /** Throws an {@code IllegalArgumentException} for bytes that no release up to this one wrote. */
  public static NetworkState fromBytes(byte[] bytes) {
    if (bytes.length > 0 && bytes[0] != 1 && bytes[0] != VERSION) {
      throw new IllegalArgumentException("its version, " + bytes[0] + ", is of a later release");
    }
    int end = bytes.length - Integer.BYTES;
    if (end < HEAD_1
        || (bytes[0] == VERSION && end < HEAD)
        || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
      throw new IllegalArgumentException("its checksum is wrong");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return head(in).withMemory(Arrays.copyOfRange(bytes, in.position(), end));
  }

  /** All but the memory, unchecked. */
  static NetworkState head(ByteBuffer in) {
    int version = in.get();
    Timeline timeline = new Timeline(in.getLong(), in.getLong());
    if (version == 1) {
      return new NetworkState(timeline, Arrivals.NONE, OutputPartitions.UNKNOWN, EMPTY.memory);
    }
    int partition = in.getInt();
    long offset = in.getLong();
    long turn = in.getLong();
    Arrivals.Newest newest =
        new Arrivals.Newest(in.getInt(), in.getLong(), in.getLong(), in.get() == 1);
    return new NetworkState(
        timeline,
        new Arrivals(partition, offset, turn, newest.partition() < 0 ? null : newest),
        new OutputPartitions(in.getInt(), in.getInt()),
        EMPTY.memory);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
