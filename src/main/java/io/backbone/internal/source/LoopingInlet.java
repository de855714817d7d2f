package io.backbone.internal.source;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.Pauses;
import io.backbone.internal.thread.Daemons;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A source with a thread of its own, which begins again after any failure. */
abstract class LoopingInlet implements Inlet {
  /** A failure after this long is no sequel to the last one. */
  private static final Duration STEADY = Duration.ofSeconds(5);

  private volatile boolean closed;
  private @Nullable Thread thread;

  /** Runs until it fails or is interrupted. */
  abstract void serve(Intake intake) throws IOException, InterruptedException;

  @Override
  public final void start(Intake intake) {
    thread = Daemons.thread("backbone-source", () -> run(intake));
    thread.start();
  }

  @Override
  public void close() {
    closed = true;
    if (thread != null) {
      thread.interrupt();
      Daemons.awaitEnd(thread);
    }
  }

  /** A library may swallow an interrupt. */
  final void checkOpen() throws InterruptedException {
    if (closed) {
      throw new InterruptedException();
    }
  }

  private void run(Intake intake) {
    try {
      while (!closed) {
        Failsafe.with(Pauses.betweenTries().build()).run(() -> serveUntilItFails(intake));
      }
    } catch (FailsafeException closing) {
      // Only the closing interrupts.
    }
  }

  private void serveUntilItFails(Intake intake) throws EndpointException, InterruptedException {
    long start = System.nanoTime();
    try {
      serve(intake);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      checkOpen();
      EndpointException failure = EndpointException.of(e);
      intake.health().failed(String.valueOf(failure.getMessage()));
      if (System.nanoTime() - start < STEADY.toNanos()) {
        throw failure;
      }
    }
  }
}
