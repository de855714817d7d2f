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
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Polls any number of URLs. Each has one request at a time, and a thread only meanwhile. */
final class Poller implements AutoCloseable {
  private static final int DOCUMENTS_ON_THE_HEAP = 2;

  /** Each answer that waits for its turn holds a thread, so beyond these no poll begins. */
  private static final int MOST_WAITING_ANSWERS = 16;

  private static final Duration BETWEEN_STARTS = Duration.ofMillis(20);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(5);
  private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);

  private final Map<Access, Downloader> downloaders = new HashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(Daemons.named("backbone-poll"));
  private final Semaphore heap = new Semaphore(DOCUMENTS_ON_THE_HEAP, true);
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
        after(delay, url::poll);
        if (settings.reading().mayChange()) {
          after(BETWEEN_LOOKS.toNanos(), url::watchOptions);
        }
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void close() {
    threads.shutdownNow();
    downloaders.values().forEach(Downloader::close);
  }

  /** Once the threads are shut down, the task is dropped. */
  private void after(long nanos, Runnable task) {
    CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS, threads).execute(task);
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
      if (heap.getQueueLength() >= MOST_WAITING_ANSWERS) {
        after(BETWEEN_LOOKS.toNanos(), this::poll);
        return;
      }
      Duration every = settings.every();
      Failsafe.with(
              Pauses.betweenTries(
                      Collections.min(List.of(every, FIRST_RETRY)),
                      Collections.max(List.of(every, Pauses.LONGEST)))
                  .build())
          .with(threads)
          .runAsync(
              () -> {
                long start = System.nanoTime();
                fetch();
                after(start + every.toNanos() - System.nanoTime(), this::poll);
              });
    }

    void watchOptions() {
      try {
        synchronized (this) {
          intake.keepUpToDate(
              () -> {
                heap.acquire();
                try {
                  last.publishAgain((key, document) -> read(document));
                } finally {
                  heap.release();
                }
              });
        }
      } catch (IOException | RuntimeException e) {
        report(e);
      } catch (InterruptedException closing) {
        return;
      }
      after(BETWEEN_LOOKS.toNanos(), this::watchOptions);
    }

    /** Throws if it failed, which the health has been told. */
    private void fetch() throws EndpointException, InterruptedException {
      boolean good = true;
      try {
        Optional<Downloader.Download> changed =
            downloader.fetch(origin.address(), tagToSend(), settings.maxBytes());
        if (changed.isEmpty()) {
          synchronized (this) {
            intake.unchanged();
          }
        } else {
          try (Downloader.Download download = changed.get()) {
            good = take(download);
          }
        }
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        throw report(e);
      }
      if (!good) {
        throw new EndpointException("its document is bad");
      }
    }

    private synchronized @Nullable String tagToSend() {
      return intake.owesConfirmation() ? null : entityTag;
    }

    private synchronized boolean take(Downloader.Download download)
        throws IOException, InterruptedException {
      entityTag = null;
      heap.acquire();
      try {
        Contents contents = read(download.open());
        boolean good = intake.take(contents, occasion);
        if (!contents.snapshots().isEmpty()) {
          occasion = Intake.Occasion.NEW;
          if (settings.reading().mayChange()) {
            last.keep(name, download.open());
          }
        }
        entityTag = good ? download.entityTag() : null;
        return good;
      } finally {
        heap.release();
      }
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
