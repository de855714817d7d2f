package io.backbone.internal.processor.health;

import io.backbone.internal.processor.health.ProcessorStatus.Health;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Says what a start waits for, in the health and now and then in the log, and fails liveness when
 * it has made no progress for too long. Thread-safe.
 */
public final class StartWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StartWatch.class);

  private static final Duration SILENCE = Duration.ofSeconds(15);

  private final Duration timeout;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("backbone-start"));
  private volatile @Nullable String awaited;
  private volatile long progressNanos = System.nanoTime();
  private String logged = "";

  @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends it.
  public StartWatch(Duration timeout) {
    this.timeout = timeout;
    timer.scheduleWithFixedDelay(this::log, 1, 1, TimeUnit.SECONDS);
  }

  /** Names what the start needs now. That alone is no progress, since two needs may take turns. */
  public void waitFor(String what) {
    if (awaited == null) {
      progress();
    }
    awaited = what;
  }

  public void progress() {
    progressNanos = System.nanoTime();
  }

  /** The start is over, until something is waited for again. */
  public void finish() {
    awaited = null;
  }

  /** Empty unless a start is under way. */
  public Optional<Health> health() {
    boolean live = idle().compareTo(timeout) <= 0;
    return Optional.ofNullable(awaited)
        .map(
            what ->
                new Health(live, false, (live ? "starting" : "stalled") + ": waiting for " + what));
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private Duration idle() {
    return Duration.ofNanos(System.nanoTime() - progressNanos);
  }

  private void log() {
    Health health = health().orElse(null);
    if (health == null) {
      logged = "";
    } else if (!health.reason().equals(logged)
        && (!health.live() || idle().compareTo(SILENCE) > 0)) {
      logged = health.reason();
      LOG.atLevel(health.live() ? Level.INFO : Level.ERROR)
          .log("No progress for {} s; {}", idle().toSeconds(), logged);
    }
  }
}
