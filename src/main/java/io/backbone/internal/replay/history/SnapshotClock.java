package io.backbone.internal.replay.history;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Gives each record a place in its network's own time. It must see a network's records as they
 * arrived.
 *
 * <p>A retirement, a {@code set} or an undated snapshot acted on the network's latest snapshot, so
 * it takes that one's time. An unreadable record stays with the record before it.
 */
final class SnapshotClock {
  /**
   * A record's time.
   *
   * @param stated whether the snapshot itself gives it
   * @param late whether a later snapshot of the network had arrived before
   */
  record Reading(Instant time, boolean stated, boolean late) {}

  private enum Since {
    /** Only Kafka's timestamps are known. */
    NO_DATE,
    RETIREMENT,
    DATED_SNAPSHOT
  }

  /** What is known of a network: the time of its last record, and the latest time in force. */
  private record Hands(Instant last, Instant latest, Since since) {
    static Hands read(ByteBuffer in) {
      return new Hands(
          Packing.readTime(in), Packing.readTime(in), Since.valueOf(Packing.readText(in)));
    }

    byte[] toBytes() {
      return new Packing().time(last).time(latest).text(since.name()).toBytes();
    }
  }

  private final SortedStore spill;
  private final Spill table;
  private final SnapshotDecoder decoder;
  private final RegistryWait registry;
  private final Duration maxClockSkew;

  /** Each pass over the input needs a table of its own. */
  SnapshotClock(
      SortedStore spill,
      Spill table,
      SnapshotDecoder decoder,
      RegistryWait registry,
      Duration maxClockSkew) {
    this.spill = spill;
    this.table = table;
    this.decoder = decoder;
    this.registry = registry;
    this.maxClockSkew = maxClockSkew;
  }

  Reading read(InputRecord input) {
    Instant arrival = Instant.ofEpochMilli(input.timestamp());
    byte[] networkKey = input.key();
    if (networkKey == null) {
      return new Reading(arrival, false, false);
    }
    byte[] key = table.key(0, networkKey);
    byte[] packed = spill.get(key);
    if (packed == null && SetRecord.origin(input) == null) {
      // Settings that were stored before the first snapshot hold for history of any age.
      return new Reading(Instant.EPOCH, false, false);
    }
    Hands before =
        packed == null
            ? new Hands(arrival, arrival, Since.NO_DATE)
            : Hands.read(ByteBuffer.wrap(packed));
    if (before.since() == Since.NO_DATE) {
      before = new Hands(arrival, later(arrival, before.latest()), Since.NO_DATE);
    }
    Instant stated;
    try {
      stated = packed != null && SetRecord.is(input) ? null : statedTime(input);
    } catch (RefusedException unreadable) {
      return new Reading(before.last(), false, false);
    }
    Hands after = stated == null ? undated(before, input) : dated(before, stated, input);
    spill.put(key, after.toBytes());
    boolean late = stated != null && after.since() == Since.DATED_SNAPSHOT;
    return new Reading(after.last(), stated != null, late && after.last().isBefore(after.latest()));
  }

  private static Hands undated(Hands before, InputRecord input) {
    boolean retires = input.value() == null && before.since() != Since.NO_DATE;
    return new Hands(before.latest(), before.latest(), retires ? Since.RETIREMENT : before.since());
  }

  private Hands dated(Hands before, Instant stated, InputRecord input) {
    Duration ahead = Duration.between(Instant.ofEpochMilli(input.timestamp()), stated);
    if (input.timestamp() > 0 && ahead.compareTo(maxClockSkew) > 0) {
      // It is rejected as being from the future, and must take no later record there with it.
      return new Hands(stated, before.latest(), before.since());
    }
    boolean goesOn = before.since() == Since.DATED_SNAPSHOT;
    return new Hands(
        stated, goesOn ? later(stated, before.latest()) : stated, Since.DATED_SNAPSHOT);
  }

  private @Nullable Instant statedTime(InputRecord input) {
    String id = decoder.networkId(input.key());
    byte[] value = input.value();
    return value == null
        ? null
        : registry
            .until(() -> decoder.decode(input.position().topic(), id, value, input.headers()))
            .timestamp();
  }

  private static Instant later(Instant one, Instant other) {
    return one.isAfter(other) ? one : other;
  }
}
