package io.backbone.internal.processor;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.InputRecord;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Remembers for a while the decisions that took long. If their transaction timed out, the retry
 * gets them at once, so no record is fenced and solved again for ever, however slow the machine.
 */
final class SlowDecisions {
  private record Entry(byte @Nullable [] value, byte @Nullable [] state, Decision decision) {}

  private final Pacing pacing;
  private final Cache<Position, Entry> entries;

  SlowDecisions(Pacing pacing) {
    this.pacing = pacing;
    // Each entry took long to make, so few can be made before the first expires.
    this.entries =
        Caffeine.newBuilder()
            .expireAfterAccess(pacing.stallTimeout())
            .scheduler(Scheduler.systemScheduler())
            .softValues()
            .build();
  }

  /** The decision made before for this very record and state, if it was slow. */
  @Nullable Decision recall(InputRecord input, byte @Nullable [] state) {
    Entry entry = entries.getIfPresent(input.position());
    return entry != null
            && Arrays.equals(entry.state(), state)
            && Arrays.equals(entry.value(), input.value())
        ? entry.decision()
        : null;
  }

  void offer(InputRecord input, byte @Nullable [] state, Decision decision, long nanosTaken) {

    if (nanosTaken / 1_000_000 >= pacing.allowanceMillis(input.valueBytes())) {
      entries.put(input.position(), new Entry(input.value(), state, decision));
    }
  }
}
