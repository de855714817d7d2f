package io.backbone.internal.replay.history;

import static io.backbone.internal.report.ResultText.count;

import io.backbone.internal.message.UserText;
import io.backbone.internal.record.RegistryWait;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Tells on stderr how far the work has come, by a timer, so that a slow record is no silence. */
public final class Progress implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(3);

  private final PrintWriter err;
  private final RegistryWait registry;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private String task = "asking the broker";
  private long total;
  private long read;
  private long inHand;
  private long began;

  @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends it.
  public Progress(PrintWriter err, RegistryWait registry) {
    this.err = err;
    this.registry = registry;
    timer.scheduleWithFixedDelay(
        this::show, INTERVAL.toMillis(), INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Starts a task that goes through so many offsets. */
  synchronized void begin(String newTask, long offsets) {
    task = newTask;
    total = offsets;
    read = 0;
    began = System.nanoTime();
    if (offsets > 0) {
      say(task + ": " + count(offsets, "offset"));
    }
  }

  synchronized void advance(long offsets) {
    read += offsets;
  }

  /**
   * Keeps the record that is being read from counting, until the returned call says that it is
   * done.
   */
  public synchronized Runnable hold() {
    inHand++;
    return this::release;
  }

  private synchronized void release() {
    inHand--;
  }

  public void note(String sentence) {
    say("note: " + sentence);
  }

  @Override
  public synchronized void close() {
    timer.shutdownNow();
  }

  private synchronized void show() {
    if (timer.isShutdown()) {
      return;
    }
    long done = Math.max(0, read - inHand);
    StringBuilder line = new StringBuilder(task);
    if (total > 0) {
      line.append(": %s%% (%s of %s)".formatted((long) (100.0 * done / total), done, total));
    }
    Optional<String> outage = registry.outage();
    if (outage.isPresent()) {
      line.append(", waiting for the schema registry: ").append(outage.get());
    } else if (done > 0 && done < total) {
      long seconds = 1 + (long) ((System.nanoTime() - began) / 1e9 * (total - done) / done);
      line.append(", about ")
          .append(seconds < 120 ? seconds + " s" : seconds / 60 + " min")
          .append(" left");
    }
    say(line.toString());
  }

  private void say(String line) {
    err.println(UserText.escape(line));
    err.flush();
  }
}
