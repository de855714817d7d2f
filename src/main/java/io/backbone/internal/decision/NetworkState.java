package io.backbone.internal.decision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.stored.StoredSettings;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What the store keeps for one network. Every later release must read every version.
 *
 * <p>Version 1, big-endian: the version (1 byte), the two times of the timeline (8 bytes each), the
 * engine's memory, and a CRC-32C of all that (4 bytes). Version 2 has between the timeline and the
 * memory: the last record's partition (4), offset (8) and turn (8); the newest record's partition
 * (4, or -1), offset (8), arrival (8) and whether it was dated (1); and the two {@link
 * OutputPartitions} (4 each). Version 3 has after those the {@link LastSnapshot}, and the length
 * (4) and UTF-8 of the stored settings.
 *
 * @param stored the JSON of the {@link StoredSettings}, if there are any
 * @param memory empty for a retired network, of which only the order is kept
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record NetworkState(
    Timeline timeline,
    Arrivals arrivals,
    OutputPartitions outputs,
    LastSnapshot last,
    @Nullable String stored,
    byte[] memory) {
  static final NetworkState EMPTY = bare(Timeline.EMPTY, Arrivals.NONE, OutputPartitions.UNKNOWN);

  private static final byte VERSION = 3;
  private static final int HEAD_1 = 1 + 2 * Long.BYTES;
  private static final int HEAD = HEAD_1 + 4 * Integer.BYTES + 4 * Long.BYTES + 1;

  /** A state, or none, with the settings that a replay knows the network to have had. */
  public static byte[] storing(byte @Nullable [] state, @Nullable String settings) {
    return (state == null ? EMPTY : fromBytes(state)).withStored(settings).toBytes();
  }

  /** Turns a fault in what was stored into the refusal of the record in hand. */
  static <T> T read(Supplier<T> part) {
    try {
      return part.get();
    } catch (RuntimeException e) {
      throw new RefusedException(
          Reason.UNREADABLE_STATE,
          "the network's state cannot be read (%s); upgrade, or retire the network to start afresh"
              .formatted(e.getMessage()));
    }
  }

  StoredSettings settings() {
    return read(() -> StoredSettings.parse(stored));
  }

  NetworkState withOrder(Timeline newTimeline, Arrivals newArrivals) {
    return new NetworkState(newTimeline, newArrivals, outputs, last, stored, memory);
  }

  NetworkState withOutputs(OutputPartitions other) {
    return new NetworkState(timeline, arrivals, other, last, stored, memory);
  }

  NetworkState withLast(LastSnapshot other) {
    return new NetworkState(timeline, arrivals, outputs, other, stored, memory);
  }

  NetworkState withStored(@Nullable String other) {
    return new NetworkState(timeline, arrivals, outputs, last, other, memory);
  }

  NetworkState withMemory(byte[] other) {
    return new NetworkState(timeline, arrivals, outputs, last, stored, other);
  }

  NetworkState retired(Arrivals order) {
    return bare(Timeline.EMPTY, order, outputs).withLast(LastSnapshot.NONE);
  }

  /** Without the copy of the last snapshot, if there is no room for that. */
  byte[] toBytes(int room) {
    byte[] all = toBytes();
    return all.length <= room ? all : withLast(last.withoutCopy()).toBytes();
  }

  byte[] toBytes() {
    Arrivals.Newest newest =
        requireNonNullElse(arrivals.newest(), new Arrivals.Newest(-1, 0, 0, false));
    byte[] settings = stored == null ? new byte[0] : stored.getBytes(UTF_8);
    ByteBuffer out =
        ByteBuffer.allocate(
            HEAD + last.size() + settings.length + memory.length + 2 * Integer.BYTES);
    out.put(VERSION).putLong(timeline.latest()).putLong(timeline.beforeLeap());
    out.putInt(arrivals.partition()).putLong(arrivals.offset()).putLong(arrivals.turn());
    out.putInt(newest.partition()).putLong(newest.offset());
    out.putLong(newest.arrival()).put((byte) (newest.dated() ? 1 : 0));
    out.putInt(outputs.sets()).putInt(outputs.certifications());
    last.writeTo(out);
    out.putInt(settings.length).put(settings).put(memory);
    return out.putInt(checksum(out.array(), out.position())).array();
  }

  /** Throws an {@code IllegalArgumentException} for bytes that no release up to this one wrote. */
  public static NetworkState fromBytes(byte[] bytes) {
    if (bytes.length > 0 && (bytes[0] < 1 || bytes[0] > VERSION)) {
      throw new IllegalArgumentException("its version, " + bytes[0] + ", is of a later release");
    }
    int end = bytes.length - Integer.BYTES;
    if (end < HEAD_1
        || (bytes[0] > 1 && end < HEAD)
        || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
      throw new IllegalArgumentException("its checksum is wrong");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    NetworkState state = head(in);
    if (bytes[0] >= 3) {
      state = state.withLast(LastSnapshot.read(in));
      ByteBuffer settings = LastSnapshot.slice(in);
      state = settings.hasRemaining() ? state.withStored(UTF_8.decode(settings).toString()) : state;
    }
    return state.withMemory(Arrays.copyOfRange(bytes, in.position(), end));
  }

  /** The order and the outputs, unchecked. */
  static NetworkState head(ByteBuffer in) {
    int version = in.get();
    Timeline timeline = new Timeline(in.getLong(), in.getLong());
    if (version == 1) {
      return bare(timeline, Arrivals.NONE, OutputPartitions.UNKNOWN);
    }
    int partition = in.getInt();
    long offset = in.getLong();
    long turn = in.getLong();
    Arrivals.Newest newest =
        new Arrivals.Newest(in.getInt(), in.getLong(), in.getLong(), in.get() == 1);
    return bare(
        timeline,
        new Arrivals(partition, offset, turn, newest.partition() < 0 ? null : newest),
        new OutputPartitions(in.getInt(), in.getInt()));
  }

  private static NetworkState bare(Timeline timeline, Arrivals arrivals, OutputPartitions outputs) {
    return new NetworkState(timeline, arrivals, outputs, LastSnapshot.UNKNOWN, null, new byte[0]);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
