package io.backbone.internal.thread;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;

/** Threads that do not keep the process alive, since they may be waiting on anyone's server. */
public final class Daemons {
  private static final Duration LAST_WORK = Duration.ofSeconds(5);

  private Daemons() {}

  public static ThreadFactory named(String name) {
    return task -> thread(name, task);
  }

  /** Not yet started. */
  public static Thread thread(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Runs each task on a new thread. */
  public static Executor each(String name) {
    return task -> thread(name, task).start();
  }

  /** Gives a thread that was asked to stop a little time to do so. */
  public static void awaitEnd(Thread thread) {
    try {
      thread.join(LAST_WORK.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
