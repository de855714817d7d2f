package io.backbone.internal.delivery;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/**
 * The deliveries that are under way to one target, and how many more may start.
 *
 * <p>A target that answers promptly gets one at a time, and one retry beside it. A try that is slow
 * gives up its turn and adds another, so networks that hang are passed in a time that grows with
 * the logarithm of their number.
 */
final class Attempts {
  static final int MOST = 256;

  private static final long MOST_BYTES = 32 << 20;

  /** Failures in a row add turns too, up to this many. */
  private static final int MOST_FOR_FAILURES = 16;

  /** A try is slow after this many times the last good one's time, within the two bounds. */
  private static final int SLOW_FACTOR = 3;

  private static final long LEAST_PATIENCE = Duration.ofMillis(500).toNanos();
  private static final long MOST_PATIENCE = Duration.ofSeconds(2).toNanos();

  private final Target target;
  private final BiConsumer<Attempt, Runnable> threads;
  private final Set<Attempt> young = new LinkedHashSet<>();
  private final Set<Attempt> slow = new LinkedHashSet<>();
  private final BlockingQueue<Attempt> ended = new LinkedBlockingQueue<>();
  private long bytes;
  private long patience = LEAST_PATIENCE;
  private int failuresInARow;

  /** The threads are given each try, and the work that carries it out. */
  Attempts(Target target, BiConsumer<Attempt, Runnable> threads) {
    this.target = target;
    this.threads = threads;
  }

  boolean isEmpty() {
    return young.isEmpty() && slow.isEmpty();
  }

  /** If only the limit is in this lane's way, a slow try is broken off to make room for it. */
  boolean admits(Lane lane) {
    boolean retry = lane.failures() > 0;
    long alike = young.stream().filter(other -> (other.failures > 0) == retry).count();
    if (alike >= Math.max(1, slow.size() + failuresInARow)) {
      return false;
    } else if (young.size() + slow.size() < MOST && bytes < MOST_BYTES) {
      return true;
    }
    if (slow.stream().noneMatch(Attempt::isBrokenOff)) {
      slow.stream()
          .filter(other -> !retry || other.failures > lane.failures())
          .max(Comparator.comparingInt(other -> other.failures))
          .ifPresent(Attempt::breakOff);
    }
    return false;
  }

  void start(Attempt attempt, Delivery delivery) {
    threads.accept(
        attempt,
        () -> {
          attempt.run(target, delivery);
          ended.add(attempt);
        });
    young.add(attempt);
    bytes += Shelf.weight(attempt.record);
  }

  /** Waits at most so long for one to end. */
  List<Attempt> ended(Duration longest) throws InterruptedException {
    List<Attempt> all = new ArrayList<>();
    Attempt first = ended.poll(longest.toNanos(), TimeUnit.NANOSECONDS);
    if (first != null) {
      all.add(first);
      ended.drainTo(all);
    }
    return all;
  }

  void remove(Attempt attempt, long now) {
    young.remove(attempt);
    slow.remove(attempt);
    bytes -= Shelf.weight(attempt.record);
    if (attempt.failure() == null) {
      failuresInARow = 0;
      patience =
          Math.max(
              LEAST_PATIENCE, Math.min(MOST_PATIENCE, SLOW_FACTOR * (now - attempt.startedAt)));
    } else {
      failuresInARow = Math.min(failuresInARow + 1, MOST_FOR_FAILURES);
    }
  }

  void age(long now) {
    for (Attempt attempt : List.copyOf(young)) {
      if (now - attempt.startedAt > patience) {
        young.remove(attempt);
        slow.add(attempt);
        attempt.lane.slowed();
      }
    }
  }

  void breakOffAll() {
    young.forEach(Attempt::breakOff);
    slow.forEach(Attempt::breakOff);
  }
}
