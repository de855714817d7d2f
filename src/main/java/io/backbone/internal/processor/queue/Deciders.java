package io.backbone.internal.processor.queue;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * The threads that decide records, each network's one after another. Thread-safe.
 *
 * <p>Partitions take turns, and one that has fewer records running goes first. Large records run
 * side by side only as far as the heap allows. While every thread is at a slow record, a few spare
 * ones decide the small records of the other partitions.
 */
public final class Deciders {
  private static final long SLOW_NANOS = Duration.ofMillis(20).toNanos();

  /** Some 3,500 nodes in Avro. */
  private static final int SMALL_BYTES = 256 << 10;

  private final Decider decider;
  private final RegistryWait registry;
  private final HeapNeed heap;
  private final int threads;
  private final int solverThreads;
  private final int cores = Runtime.getRuntime().availableProcessors();
  private final ExecutorService pool =
      Executors.newCachedThreadPool(Daemons.named("backbone-decider"));

  /** The lines that have a runnable record, in the order of their turns. */
  private final List<Line> turns = new ArrayList<>();

  private final List<Pending> running = new ArrayList<>();

  /** One record gets up to {@code solverThreads}, if it is large and the cores are free. */
  public Deciders(
      Decider decider, RegistryWait registry, HeapNeed heap, int threads, int solverThreads) {
    this.decider = decider;
    this.registry = registry;
    this.heap = heap;
    this.threads = threads;
    this.solverThreads = solverThreads;
  }

  /** Whether a record has been running for longer than this, waits for the registry aside. */
  public synchronized boolean hasOneOlderThan(Duration age) {
    long now = System.nanoTime();
    return running.stream().anyMatch(pending -> now - pending.attemptNanos > age.toNanos());
  }

  /** Lets the idle threads go. The others stop with their tasks. */
  public synchronized void close() {
    pool.shutdown();
  }

  boolean hasSlowOne() {
    return hasOneOlderThan(Duration.ofNanos(SLOW_NANOS));
  }

  int threads() {
    return threads;
  }

  synchronized boolean hasQueue() {
    return !turns.isEmpty();
  }

  /** Queues a record that is to be decided on this state. */
  synchronized void submit(Pending pending, byte @Nullable [] state) {
    pending.state = state;
    queue(pending, false);
  }

  /** Queues a record that is to be decided on the state that another's decision leaves. */
  synchronized void submitAfter(Pending pending, Pending before) {
    if (before.isDecided()) {
      submit(pending, before.state);
    } else {
      before.next = pending;
    }
  }

  /** Puts threads to what is queued. It is due every few milliseconds while anything is. */
  synchronized void dispatch() {
    for (Pending next; !pool.isShutdown() && (next = pick()) != null; ) {
      Pending first = next;
      pool.execute(() -> work(first));
    }
  }

  private void queue(Pending pending, boolean atFront) {
    Line line = pending.line;
    if (line.runnable.isEmpty()) {
      turns.add(line);
    }
    if (atFront) {
      line.runnable.addFirst(pending);
    } else {
      line.runnable.addLast(pending);
    }
  }

  private void work(Pending first) {
    for (Pending pending = first; pending != null; ) {
      pending = finish(pending, decide(pending));
    }
  }

  /** Null if it failed, or was given up. */
  private @Nullable Decision decide(Pending pending) {
    Line line = pending.line;
    try {
      Decider own = decider.with(pending.solverThreads, line::isVoid, line.queuedBytes);
      return registry.until(
          () -> {
            if (line.isVoid()) {
              throw new StoppedException();
            }
            pending.attemptNanos = System.nanoTime();
            return own.decide(requireNonNull(pending.input), pending.state);
          });
    } catch (StoppedException unwanted) {
      return null;
    } catch (RuntimeException | Error e) {
      pending.failed(e);
      return null;
    }
  }

  /** Returns the record that this thread goes on with. */
  private synchronized @Nullable Pending finish(Pending pending, @Nullable Decision decision) {
    running.remove(pending);
    pending.line.running--;
    Pending next = pending.next;
    pending.next = null;
    if (decision != null) {
      pending.decided(decision);
      if (next != null) {
        next.state = pending.state;
        queue(next, true);
      }
    }
    Pending picked = pick();
    if (picked == null) {
      pending.line.onIdle.run();
    }
    return picked;
  }

  private @Nullable Pending pick() {
    long now = System.nanoTime();
    boolean spare = running.size() >= threads;
    if (turns.isEmpty() || (spare && !needsSpare(now))) {
      return null;
    }
    Line best = null;
    // Once a large record waits for room, no other large one passes it.
    boolean room = !spare;
    for (Line line : turns) {
      Pending first = line.runnable.element();
      boolean small = isSmall(first);
      room &= small || fits(first);
      if ((small ? !spare || line.running == 0 : room)
          && (best == null || line.running < best.running)) {
        best = line;
      }
    }
    if (best == null) {
      return null;
    }
    Pending picked = best.runnable.remove();
    turns.remove(best);
    if (!best.runnable.isEmpty()) {
      turns.add(best);
    }
    picked.solverThreads =
        isSmall(picked) ? 1 : Math.max(1, Math.min(solverThreads, cores - running.size()));
    picked.attemptNanos = now;
    best.running++;
    running.add(picked);
    return picked;
  }

  private boolean needsSpare(long now) {
    return running.size() < 2 * threads + 2
        && running.stream().allMatch(pending -> now - pending.attemptNanos > SLOW_NANOS);
  }

  private boolean fits(Pending large) {
    long taken = running.stream().filter(other -> !isSmall(other)).mapToLong(this::needOf).sum();
    return taken == 0 || taken + needOf(large) <= heap.heapBytes() / 4 * 3;
  }

  /** Small records always find room: all that can run at once need a quarter of the heap. */
  private boolean isSmall(Pending pending) {
    return bytesOf(pending) <= SMALL_BYTES && needOf(pending) <= heap.heapBytes() / (8L * threads);
  }

  private long needOf(Pending pending) {
    return heap.of(bytesOf(pending));
  }

  /** A small record may ask for a snapshot that its state keeps to be solved again. */
  private static int bytesOf(Pending pending) {
    int state = pending.state == null ? 0 : pending.state.length;
    return Math.max(state, requireNonNull(pending.input).valueBytes());
  }
}
