package io.backbone.internal.record;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import dev.failsafe.RetryPolicy;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.registry.RegistryUnavailableException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sits out the schema registry's outages, which are no fault of any record. Thread-safe. */
public final class RegistryWait {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryWait.class);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(100);

  /** A stop takes effect after the pause, and a shutdown waits five seconds. */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);

  private final Map<Thread, String> waiting = new ConcurrentHashMap<>();
  private final RetryPolicy<Object> retries =
      RetryPolicy.builder()
          .handle(RegistryUnavailableException.class)
          .withBackoff(FIRST_PAUSE, LONGEST_PAUSE)
          .withMaxAttempts(-1)
          .onFailedAttempt(failed -> note(failed.getLastException()))
          .build();
  private volatile boolean stopped;

  /**
   * Repeats the attempt until the registry lets it finish.
   *
   * @throws StoppedException if {@link #stop} comes first
   */
  public <T> T until(Supplier<T> attempt) {
    try {
      return attempt.get();
    } catch (RegistryUnavailableException outage) {
      return retry(attempt, outage);
    }
  }

  /** What some thread is waiting out, if any is. */
  public Optional<String> outage() {
    return waiting.values().stream().findAny();
  }

  /** Ends all waits, now and from now on. */
  public void stop() {
    stopped = true;
  }

  private <T> T retry(Supplier<T> attempt, RegistryUnavailableException first) {
    note(first);
    try {
      T answer =
          Failsafe.with(retries)
              .get(
                  () -> {
                    if (stopped) {
                      throw new StoppedException();
                    }
                    return attempt.get();
                  });
      LOG.info("The schema registry answers again");
      return answer;
    } catch (FailsafeException interrupted) {
      throw new StoppedException();
    } finally {
      waiting.remove(Thread.currentThread());
    }
  }

  private void note(Throwable outage) {
    String reason = String.valueOf(outage.getMessage());
    if (!reason.equals(waiting.put(Thread.currentThread(), reason))) {
      LOG.warn("Waiting for the schema registry: {}", reason);
    }
  }
}
