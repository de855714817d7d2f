package io.backbone.internal.source;

import io.backbone.internal.endpoint.Backoff;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.thread.Daemons;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A source with a thread of its own, which begins again after any failure. */
abstract class LoopingSource implements Source {
  private final Backoff retries = new Backoff();
  private volatile boolean closed;
  private @Nullable Thread thread;

  /** Runs until it fails or is interrupted. It calls {@link #reached} once it has got through. */
  abstract void serve(Intake intake) throws IOException, InterruptedException;

  @Override
  public final void start(Intake intake) {
    thread = Daemons.thread("backbone-source", () -> run(intake));
    thread.start();
  }

  @Override
  public final void close() {
    closed = true;
    if (thread != null) {
      thread.interrupt();
      Daemons.awaitEnd(thread);
    }
  }

  final void reached() {
    retries.reset();
  }

  /** A library may swallow an interrupt. */
  final void checkOpen() throws InterruptedException {
    if (closed) {
      throw new InterruptedException();
    }
  }

  private void run(Intake intake) {
    try {
      while (true) {
        try {
          serve(intake);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
          checkOpen();
          intake.health().failed(String.valueOf(EndpointException.of(e).getMessage()));
          Thread.sleep(retries.fail().toMillis());
        }
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }
}
