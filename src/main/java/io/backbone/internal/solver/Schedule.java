package io.backbone.internal.solver;

import io.backbone.internal.solver.cover.Budget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;

/**
 * Turns a stage into one task for each of its items, each with a budget, and runs them.
 *
 * @param ceiling the most work for all tasks of a stage together
 */
record Schedule(Workers workers, long ceiling, BooleanSupplier stop) {
  /** Within an effort and below this size, starting threads costs more than they save. */
  private static final int SMALLEST_THREADED = 5_000;

  static Schedule of(ReducedProblem problem, EffortTable effort, Control control) {
    boolean brief =
        control.goal() == Control.Goal.EFFORT && problem.whole.size() < SMALLEST_THREADED;
    int threads = brief ? 1 : control.threads();
    return new Schedule(new Workers(threads), effort.ceiling(), control.stop());
  }

  Budget budget(long work) {
    return new Budget(work, stop);
  }

  void run(List<Runnable> tasks) {
    workers.run(tasks);
  }

  /** The work is cut back evenly if it adds up to over the ceiling. */
  <T> List<Runnable> withinCeiling(
      List<T> items, ToLongFunction<T> work, BiConsumer<T, Budget> stage) {
    long[] wanted = items.stream().mapToLong(work).toArray();
    double total = 0;
    for (long each : wanted) {
      total += (double) each;
    }
    double cut = Math.min(1, (double) ceiling / Math.max(1, total));
    List<Runnable> tasks = new ArrayList<>();
    for (int i = 0; i < wanted.length; i++) {
      T item = items.get(i);
      long allowed = (long) (cut * (double) wanted[i]);
      if (allowed > 0) {
        tasks.add(() -> stage.accept(item, budget(allowed)));
      }
    }
    return tasks;
  }

  Schedule withoutCeiling() {
    return new Schedule(workers, Long.MAX_VALUE, stop);
  }
}
