package io.backbone.internal.monitor;

/** A background thread that is stopped by interrupting it, which Kafka's clients answer at once. */
final class Worker implements AutoCloseable {
  private static final long STOP_MILLIS = 5_000;

  private final Thread thread;

  Worker(String name, Runnable job) {
    thread = daemon(name, job);
    thread.start();
  }

  static Thread daemon(String name, Runnable job) {
    Thread thread = new Thread(job, name);
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
