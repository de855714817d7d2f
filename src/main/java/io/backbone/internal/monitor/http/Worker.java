package io.backbone.internal.monitor.http;

import io.backbone.internal.thread.Daemons;

/** A background thread that is stopped by interrupting it, which Kafka's clients answer at once. */
public final class Worker implements AutoCloseable {

  private final Thread thread;

  public Worker(String name, Runnable job) {
    thread = Daemons.thread(name, job);
    thread.start();
  }

  @Override
  public void close() {
    thread.interrupt();
    Daemons.awaitEnd(thread);
  }
}
