package io.backbone.internal.decision;

import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.message.Failures;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells work that is too large for the heap from work that found the heap taken by another thread.
 * Any thread may meet an {@link OutOfMemoryError}, whichever of them is at fault. Thread-safe.
 */
final class HeapShortage {
  private static final Logger LOG = LoggerFactory.getLogger(HeapShortage.class);

  /** More than one, since the thread at fault may have let go of the heap just before a look. */
  private static final int FAILURES_WITH_ROOM = 2;

  private static final long PAUSE_MILLIS = 1000;

  /** One retry at a time in the process, or two large snapshots would fail each other again. */
  private static final Object RETRYING = new Object();

  private final BooleanSupplier stop;

  /** What waits for the work to end is not waited for in turn. */
  private final LongSupplier queuedBytes;

  /** With more than this in use after a collection, somebody else is holding the heap. */
  private final long crowdedAbove;

  HeapShortage(BooleanSupplier stop) {
    this(stop, () -> 0, aQuarterOfWhatIsFree());
  }

  private HeapShortage(BooleanSupplier stop, LongSupplier queuedBytes, long crowdedAbove) {
    this.queuedBytes = queuedBytes;
    this.stop = stop;
    this.crowdedAbove = crowdedAbove;
  }

  /** The same, with another stop for its waits, and beside a queue. */
  HeapShortage until(BooleanSupplier otherStop, LongSupplier queued) {
    return new HeapShortage(otherStop, queued, crowdedAbove);
  }

  private static long aQuarterOfWhatIsFree() {
    long heap = Runtime.getRuntime().maxMemory();
    long atRest = Math.min(used(), heap / 2);
    return atRest + (heap - atRest) / 4;
  }

  /**
   * The work's answer, or null if it keeps running out of a heap that it has to itself.
   *
   * @throws StoppedException if a stop came while it waited for room
   */
  <T> @Nullable T survive(Supplier<T> work) {
    T answer = attempt(work);
    if (answer != null) {
      return answer;
    }
    synchronized (RETRYING) {
      for (int failures = 0; failures < FAILURES_WITH_ROOM; ) {
        awaitRoom();
        answer = attempt(work);
        if (answer != null) {
          return answer;
        }
        failures = isCrowded() ? 0 : failures + 1;
      }
      return null;
    }
  }

  /** Whether a failure stands for a lack of heap, however a library has wrapped it. */
  static boolean caused(Throwable failure) {
    return (failure instanceof RefusedException refusal && refusal.reason() == Reason.OUT_OF_MEMORY)
        || Failures.causes(failure).stream().anyMatch(OutOfMemoryError.class::isInstance);
  }

  private static <T> @Nullable T attempt(Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      return null;
    } catch (RuntimeException e) {
      if (caused(e)) {
        return null;
      }
      throw e;
    }
  }

  private void awaitRoom() {
    for (int looks = 0; isCrowded(); looks++) {
      if (stop.getAsBoolean()) {
        throw new StoppedException();
      }
      Utils.sleep(PAUSE_MILLIS);
      if (looks == 1) {
        LOG.warn("Other work is holding the heap; a snapshot waits for it");
      }
    }
  }

  private boolean isCrowded() {
    System.gc();
    return used() - queuedBytes.getAsLong() > crowdedAbove;
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
