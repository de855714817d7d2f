package io.backbone.internal.source;

import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.Backoff;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.thread.Daemons;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Polls any number of URLs with a fixed number of threads. Each has one request at a time. */
final class Poller implements AutoCloseable {
  /** They read and publish, so this many documents are on the heap at once. */
  private static final int WORKERS = 2;

  private static final Duration BETWEEN_STARTS = Duration.ofMillis(20);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(5);
  private static final Duration LONG_RETRY = Duration.ofSeconds(15);

  private final Duration every;
  private final Downloader downloader;
  private final ScheduledExecutorService workers =
      Executors.newScheduledThreadPool(WORKERS, Daemons.named("backbone-poll"));
  private int count;

  Poller(SourceSettings settings) {
    this.every = settings.every();
    this.downloader = new Downloader(settings);
  }

  Source source(Address address, ReadOptions options) {
    // Refuses a bad URL now, and not at the first poll.
    address.uri();
    long delay = BETWEEN_STARTS.multipliedBy(count++).toNanos() % every.toNanos();
    return new PolledUrl(address, options, delay);
  }

  @Override
  public void close() {
    workers.shutdownNow();
    downloader.close();
  }

  private final class PolledUrl implements Source {
    private final Address address;
    private final ReadOptions options;
    private final long firstDelay;
    private final Backoff retries =
        new Backoff(
            Collections.min(List.of(every, FIRST_RETRY)),
            Collections.max(List.of(every, LONG_RETRY)));
    private @Nullable String entityTag;

    PolledUrl(Address address, ReadOptions options, long firstDelay) {
      this.address = address;
      this.options = options;
      this.firstDelay = firstDelay;
    }

    @Override
    public void start(Intake intake) {
      pollAfter(firstDelay, intake);
    }

    @Override
    public void close() {}

    @SuppressWarnings("FutureReturnValueIgnored") // Each poll ends by planning the next.
    private void pollAfter(long nanos, Intake intake) {
      try {
        workers.schedule(() -> poll(intake), nanos, TimeUnit.NANOSECONDS);
      } catch (RejectedExecutionException closed) {
        // There is no next poll.
      }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void poll(Intake intake) {
      long start = System.nanoTime();
      CompletableFuture.completedFuture(address)
          .thenCompose(url -> downloader.fetch(url, intake.owesConfirmation() ? null : entityTag))
          .thenApplyAsync(download -> take(download, intake), workers)
          .whenComplete(
              (taken, failure) -> {
                if (failure != null && !workers.isShutdown()) {
                  intake
                      .health()
                      .failed(String.valueOf(EndpointException.of(failure).getMessage()));
                }
                if (failure == null && taken) {
                  retries.reset();
                  pollAfter(start + every.toNanos() - System.nanoTime(), intake);
                } else {
                  pollAfter(retries.fail().toNanos(), intake);
                }
              });
    }

    private boolean take(Downloader.Download download, Intake intake) {
      if (download.unchanged()) {
        intake.health().succeeded();
        return true;
      }
      entityTag = null;
      try (Spool body = download.body()) {
        boolean taken =
            intake.take(body.open(), address.toString(), options) == Intake.Outcome.TAKEN;
        entityTag = taken ? download.entityTag() : null;
        return taken;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (InterruptedException closing) {
        Thread.currentThread().interrupt();
        return false;
      }
    }
  }
}
