package io.backbone.internal.processor;

import io.backbone.internal.kafka.ClusterException;
import io.backbone.internal.message.Failures;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** Decides whether a stream thread that died is replaced, which goes on from the last commit. */
final class Recovery {
  private static final Duration WINDOW = Duration.ofMinutes(10);
  private static final int DEATHS_PER_WINDOW = 5;

  private final ProcessorConfig config;
  private final Deque<Long> deathNanos = new ArrayDeque<>();

  Recovery(ProcessorConfig config) {
    this.config = config;
  }

  /** Why the processor must stop, or null to go on with a new thread. */
  synchronized @Nullable ClusterException judge(Throwable death, long nowNanos) {
    ClusterException known = Diagnosis.of(death, config);
    if (known != null) {
      return known;
    }
    List<Throwable> causes = Failures.causes(death);
    if (causes.stream().anyMatch(RetriableException.class::isInstance)) {
      return null;
    }
    deathNanos.removeIf(then -> nowNanos - then > WINDOW.toNanos());
    deathNanos.add(nowNanos);
    return deathNanos.size() < DEATHS_PER_WINDOW
        ? null
        : new ClusterException(
            "the processor keeps failing: " + causes.get(causes.size() - 1), death);
  }
}
