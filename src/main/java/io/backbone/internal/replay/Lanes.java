package io.backbone.internal.replay;

import io.backbone.internal.record.InputRecord;
import io.backbone.internal.thread.Daemons;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Works on the records of different networks side by side, and on those of one network in turn.
 * What follows from each is done on the caller's thread, in the order in which they were given.
 */
final class Lanes implements AutoCloseable {
  private static final int MOST_RECORDS = 512;

  /** A larger record is worked on alone, so that the heap need hold only one. */
  private static final int MOST_BYTES = 4 << 20;

  private record Pending(ByteBuffer network, int bytes, CompletableFuture<Runnable> sequel) {}

  private final @Nullable ExecutorService pool;
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final Map<ByteBuffer, CompletableFuture<Runnable>> lastOfNetwork = new HashMap<>();
  private long bytes;
  private volatile boolean failed;

  Lanes(int workers) {
    pool =
        workers == 1
            ? null
            : Executors.newFixedThreadPool(workers, Daemons.named("backbone-replay"));
  }

  /** Throws what the work on this or an earlier record threw. */
  void add(InputRecord input, Supplier<Runnable> work) {
    if (pool == null) {
      work.get().run();
      return;
    }
    int size = input.valueBytes();
    if (pending.size() == MOST_RECORDS || bytes + size > MOST_BYTES) {
      finishUntil(pending.size() / 2, Math.min(MOST_BYTES / 2, MOST_BYTES - size));
    }
    ByteBuffer network = ByteBuffer.wrap(Objects.requireNonNullElse(input.key(), new byte[0]));
    CompletableFuture<Runnable> before = lastOfNetwork.get(network);
    Supplier<Runnable> unlessFailed = () -> failed ? () -> {} : work.get();
    CompletableFuture<Runnable> sequel =
        before == null
            ? CompletableFuture.supplyAsync(unlessFailed, pool)
            : before.thenApplyAsync(done -> unlessFailed.get(), pool);
    lastOfNetwork.put(network, sequel);
    pending.add(new Pending(network, size, sequel));
    bytes += size;
    while (!pending.isEmpty() && pending.element().sequel().isDone()) {
      finishOldest();
    }
  }

  private void finishUntil(int recordsLeft, long bytesLeft) {
    while (!pending.isEmpty() && (pending.size() > recordsLeft || bytes > bytesLeft)) {
      finishOldest();
    }
  }

  private void finishOldest() {
    Pending oldest = pending.remove();
    lastOfNetwork.remove(oldest.network(), oldest.sequel());
    bytes -= oldest.bytes();
    boolean finished = false;
    try {
      oldest.sequel().join().run();
      finished = true;
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      failed |= !finished;
    }
  }

  /** Finishes the records up to the first that fails, and returns when no work is going on. */
  @Override
  public void close() {
    try {
      if (!failed) {
        finishUntil(0, 0);
      }
    } finally {
      pending.forEach(each -> each.sequel().exceptionally(ignored -> () -> {}).join());
      if (pool != null) {
        pool.shutdown();
      }
    }
  }
}
