package io.backbone.internal.source;

import dev.failsafe.Failsafe;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.Pauses;
import io.backbone.internal.thread.Daemons;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Polls any number of URLs. Each has one request at a time, and a thread only meanwhile. Its answer
 * then waits on disk for one of the few threads that read and publish.
 */
final class Poller implements AutoCloseable {
  private static final int DOCUMENTS_ON_THE_HEAP = 2;

  private static final Duration BETWEEN_STARTS = Duration.ofMillis(20);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(5);
  private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);

  private final Map<Access, Downloader> downloaders = new HashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(Daemons.named("backbone-poll"));
  private final ExecutorService publishers =
      Executors.newFixedThreadPool(DOCUMENTS_ON_THE_HEAP, Daemons.named("backbone-poll-publish"));
  private int count;

  /** The name is that of a network that nothing else names. */
  Inlet inlet(Origin origin, String name, SourceSettings settings) {
    Downloader downloader = downloaders.computeIfAbsent(settings.access(), Downloader::new);
    // Refuses a bad URL now, and not at the first poll.
    downloader.check(origin.address());
    long delay = BETWEEN_STARTS.multipliedBy(count++).toNanos() % settings.every().toNanos();
    return new Inlet() {
      @Override
      public void start(Intake intake) {
        PolledUrl url = new PolledUrl(origin, name, settings, downloader, intake);
        after(delay, threads, url::poll);
        if (settings.reading().mayChange()) {
          after(BETWEEN_LOOKS.toNanos(), publishers, url::watchOptions);
        }
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void close() {
    threads.shutdownNow();
    publishers.shutdownNow();
    downloaders.values().forEach(Downloader::close);
  }

  /** Once the threads are shut down, the task is dropped. */
  private static void after(long nanos, Executor pool, Runnable task) {
    CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS, pool).execute(task);
  }

  private final class PolledUrl {
    private final Origin origin;
    private final String name;
    private final SourceSettings settings;
    private final Downloader downloader;
    private final Intake intake;
    private final LastDocuments last;
    private Intake.Occasion occasion = Intake.Occasion.RESUMED;
    private @Nullable String entityTag;

    PolledUrl(
        Origin origin, String name, SourceSettings settings, Downloader downloader, Intake intake) {
      this.origin = origin;
      this.name = name;
      this.settings = settings;
      this.downloader = downloader;
      this.intake = intake;
      this.last = new LastDocuments(intake);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It goes on until the threads are shut down.
    void poll() {
      Duration every = settings.every();
      Failsafe.with(
              Pauses.<Long>betweenTries(
                      Collections.min(List.of(every, FIRST_RETRY)),
                      Collections.max(List.of(every, Pauses.LONGEST)))
                  .build())
          .with(threads)
          .getStageAsync(
              () -> {
                long due = System.nanoTime() + every.toNanos();
                return fetch().thenApply(taken -> due);
              })
          .thenAccept(due -> after(due - System.nanoTime(), threads, this::poll));
    }

    synchronized void watchOptions() {
      try {
        intake.keepUpToDate(() -> last.publishAgain((key, document) -> read(document)));
      } catch (IOException | RuntimeException e) {
        report(e);
      } catch (InterruptedException closing) {
        return;
      }
      after(BETWEEN_LOOKS.toNanos(), publishers, this::watchOptions);
    }

    /** The health is told of a failure, be it of the request or later. */
    private CompletableFuture<Void> fetch() throws EndpointException, InterruptedException {
      Optional<Downloader.Download> changed;
      try {
        changed = downloader.fetch(origin.address(), tagToSend(), settings.maxBytes());
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        throw report(e);
      }
      if (changed.isPresent()) {
        return Failsafe.none().with(publishers).runAsync(() -> take(changed.get()));
      }
      synchronized (this) {
        intake.unchanged();
      }
      return CompletableFuture.completedFuture(null);
    }

    private synchronized @Nullable String tagToSend() {
      return intake.owesConfirmation() ? null : entityTag;
    }

    private synchronized void take(Downloader.Download download)
        throws EndpointException, InterruptedException {
      entityTag = null;
      boolean good;
      try (download) {
        Contents contents = read(download.open());
        good = intake.take(contents, occasion);
        if (!contents.snapshots().isEmpty()) {
          occasion = Intake.Occasion.NEW;
          if (settings.reading().mayChange()) {
            last.keep(name, download.open());
          }
        }
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        throw report(e);
      }
      if (!good) {
        throw new EndpointException("its document is bad");
      }
      entityTag = download.entityTag();
    }

    private Contents read(InputStream document) {
      return Contents.of(
          document,
          origin.address().toString(),
          origin.naming(intake.options(), name),
          settings.maxBytes());
    }

    private EndpointException report(Throwable cause) {
      EndpointException failure = EndpointException.of(cause);
      if (!threads.isShutdown()) {
        intake.health().failed(String.valueOf(failure.getMessage()));
      }
      return failure;
    }
  }
}
