package io.backbone.internal.replay.audit;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.replay.history.Packing;
import io.backbone.internal.replay.history.Spill;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@link Baseline} of each network in the partition that is being audited, where known. */
final class Baselines {
  private final SortedStore spill;

  /** Nothing learnt before this offset holds, since records have been skipped since. */
  private long unbrokenFrom;

  Baselines(SortedStore spill) {
    this.spill = spill;
  }

  /** The audit goes on at this offset, without having seen what lies just before it. */
  void skipTo(long offset) {
    unbrokenFrom = offset;
  }

  @Nullable Baseline before(InputRecord input) {
    byte[] packed = spill.get(key(input));
    if (packed == null) {
      return unbrokenFrom == 0 ? Baseline.EMPTY : null;
    }
    ByteBuffer in = ByteBuffer.wrap(packed);
    return in.getLong() >= unbrokenFrom && in.hasRemaining() ? Baseline.read(in) : null;
  }

  /** Null says that it is not known what the record left. */
  void after(InputRecord input, @Nullable Baseline baseline) {
    Packing packing = new Packing().number(input.position().offset());
    if (baseline != null) {
      baseline.write(packing);
    }
    spill.put(key(input), packing.toBytes());
  }

  private static byte[] key(InputRecord input) {
    byte[] networkKey = Objects.requireNonNullElse(input.key(), new byte[0]);
    return Spill.STATE.key(input.position().partition(), networkKey);
  }
}
