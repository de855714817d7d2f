package io.backbone.internal.decision;

import io.backbone.internal.solver.Stage;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds up the time that one solve spends in each stage. */
final class StageTimer {
  private final Map<Stage, Long> nanos = new EnumMap<>(Stage.class);
  private @Nullable Stage current;
  private long since;

  synchronized void begin(@Nullable Stage next) {
    if (next == current) {
      return;
    }
    long now = System.nanoTime();
    if (current != null) {
      nanos.merge(current, now - since, Long::sum);
    }
    current = next;
    since = now;
  }

  synchronized Map<Stage, Long> finish() {
    begin(null);
    return nanos;
  }
}
