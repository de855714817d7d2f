package io.backbone.internal.replay.audit;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.replay.history.LiveOutcome;
import io.backbone.internal.replay.history.LiveRecord;
import io.backbone.internal.replay.history.Packing;
import io.backbone.internal.replay.history.Spill;
import io.backbone.internal.replay.history.Whereabouts;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@link Baseline} of each network, where it is known. */
final class Baselines {
  private final SortedStore spill;
  private final Whereabouts whereabouts;

  /** Whether retention has deleted input, in any partition. A network may have begun there. */
  private final boolean inputDeleted;

  /**
   * Nothing learnt before this offset holds, since records of the partition have been skipped
   * since.
   */
  private long unbrokenFrom;

  Baselines(SortedStore spill, Whereabouts whereabouts, boolean inputDeleted) {
    this.spill = spill;
    this.whereabouts = whereabouts;
    this.inputDeleted = inputDeleted;
  }

  /** The audit goes on at this offset, without having seen what lies just before it. */
  void skipTo(long offset) {
    unbrokenFrom = offset;
  }

  /** The audit has passed a record that is gone, and of which this is an outcome. */
  void missed(LiveRecord outcome) {
    whereabouts.sawUnread(outcome.key(), outcome.source().partition(), outcome.writtenAt());
  }

  /** For a network that is in several partitions, the live outcomes tell what was not seen. */
  @Nullable Baseline before(InputRecord input) {
    boolean scattered = whereabouts.isScattered(input.key());
    byte[] packed = spill.get(key(input));
    if (packed == null) {
      boolean first =
          scattered ? !whereabouts.hasUnreadSince(input.key(), Long.MIN_VALUE) : unbrokenFrom == 0;
      return first && !inputDeleted ? Baseline.EMPTY : null;
    }
    ByteBuffer in = ByteBuffer.wrap(packed);
    long offset = in.getLong();
    long writtenAt = in.getLong();
    boolean unbroken =
        scattered ? !whereabouts.hasUnreadSince(input.key(), writtenAt) : offset >= unbrokenFrom;
    return unbroken && in.hasRemaining() ? Baseline.read(in) : null;
  }

  /** Null says that it is not known what the record left. */
  void after(InputRecord input, LiveOutcome outcome, @Nullable Baseline baseline) {
    Packing packing = new Packing().number(input.position().offset()).number(outcome.writtenAt());
    if (baseline != null) {
      baseline.write(packing);
    }
    spill.put(key(input), packing.toBytes());
  }

  private static byte[] key(InputRecord input) {
    return Spill.STATE.key(0, Objects.requireNonNullElse(input.key(), new byte[0]));
  }
}
