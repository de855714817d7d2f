package io.backbone.internal.solver;

import io.backbone.internal.thread.Daemons;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs independent tasks on a number of threads, the caller's among them. */
record Workers(int threads) {
  private static final String NAME = "backbone-solver";

  /** Starts the tasks in order and returns when all have ended. */
  void run(List<Runnable> tasks) {
    AtomicInteger next = new AtomicInteger();
    Runnable drain =
        () -> {
          for (int i = next.getAndIncrement(); i < tasks.size(); i = next.getAndIncrement()) {
            tasks.get(i).run();
          }
        };
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int i = 1; i < Math.min(threads, tasks.size()); i++) {
      others.add(CompletableFuture.runAsync(drain, Daemons.each(NAME)));
    }
    drain.run();
    others.forEach(Workers::join);
  }

  /** Begins the work, or with one thread does it. The supplier waits for its result. */
  <T> Supplier<T> ahead(Supplier<T> work) {
    CompletableFuture<T> result =
        threads > 1
            ? CompletableFuture.supplyAsync(work, Daemons.each(NAME))
            : CompletableFuture.completedFuture(work.get());
    return () -> join(result);
  }

  private static <T extends @Nullable Object> T join(CompletableFuture<T> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error; // callers tell a full heap from a fault
      }
      throw e;
    }
  }
}
