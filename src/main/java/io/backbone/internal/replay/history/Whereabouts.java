package io.backbone.internal.replay.history;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the networks whose records are in more than one partition of the input. */
public final class Whereabouts {
  private static final class Seen {
    final int partition;
    boolean scattered;

    /** When the last outcome was written whose input the run does not read. */
    long unreadUntil = Long.MIN_VALUE;

    Seen(int partition) {
      this.partition = partition;
    }
  }

  private final Map<ByteBuffer, Seen> networks = new HashMap<>();

  void saw(byte @Nullable [] key, int partition) {
    if (key != null) {
      seen(key, partition);
    }
  }

  /** Learns of a record that is known only by its outcome, which was written at this time. */
  public void sawUnread(byte @Nullable [] key, int partition, long writtenAt) {
    if (key != null) {
      Seen seen = seen(key, partition);
      seen.unreadUntil = Math.max(seen.unreadUntil, writtenAt);
    }
  }

  public boolean isScattered(byte @Nullable [] key) {
    Seen seen = key == null ? null : networks.get(ByteBuffer.wrap(key));
    return seen != null && seen.scattered;
  }

  /** Whether a record that the run does not read may have been decided at this time or later. */
  public boolean hasUnreadSince(byte @Nullable [] key, long time) {
    Seen seen = key == null ? null : networks.get(ByteBuffer.wrap(key));
    return seen != null && seen.unreadUntil != Long.MIN_VALUE && seen.unreadUntil >= time;
  }

  private Seen seen(byte[] key, int partition) {
    Seen seen = networks.computeIfAbsent(ByteBuffer.wrap(key), first -> new Seen(partition));
    seen.scattered |= seen.partition != partition;
    return seen;
  }
}
