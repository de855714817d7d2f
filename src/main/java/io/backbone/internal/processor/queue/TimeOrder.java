package io.backbone.internal.processor.queue;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Says when partitions must be merged by their timestamps, and which of them a merge waits for.
 * They are merged through the backlog at the start, and while strays are about.
 *
 * <p>The broker is asked for the partitions' ends after a record was fetched. Whatever arrived
 * before that record lies before those ends, so a partition that is read so far hides none of it.
 * The consumer's own {@code currentLag} is no such proof: it is as old as the partition's last
 * fetch, and Kafka sets it from any listed offset, such as that of {@code beginningOffsets}.
 */
final class TimeOrder {
  private static final long MEMORY_NANOS = Duration.ofMinutes(10).toNanos();

  /** A partition that has no leader, or a long restore before it, holds up the others only once. */
  private static final long PATIENCE_NANOS = Duration.ofSeconds(5).toNanos();

  /** Nothing is being processed yet, and a backlog is likeliest. */
  private static final long FIRST_PATIENCE_NANOS = Duration.ofMinutes(1).toNanos();

  private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();

  private final InputView view;
  private final Runnable onAnswer;
  private final Map<TopicPartition, Long> awaitedSince = new HashMap<>();
  private Map<TopicPartition, CompletableFuture<Long>> ends = Map.of();
  private Map<TopicPartition, CompletableFuture<Long>> firstEnds = Map.of();
  private long askedAfterFetch = -1;
  private long askedAt;
  private boolean starting = true;
  private boolean anyPlaced;
  private boolean straySeen;
  private long straySeenAt;

  TimeOrder(InputView view, Runnable onAnswer) {
    this.view = view;
    this.onAnswer = onAnswer;
  }

  boolean applies() {
    return starting || (straySeen && System.nanoTime() - straySeenAt < MEMORY_NANOS);
  }

  void fetched(TopicPartition partition, boolean anyStray) {
    awaitedSince.remove(partition);
    if (anyStray) {
      straySeen = true;
      straySeenAt = System.nanoTime();
    }
  }

  /** Asks for the ends, unless those at hand will do for this record. */
  @SuppressWarnings("FutureReturnValueIgnored") // The answers are read from the futures themselves.
  void prepareFor(Pending oldest, Set<TopicPartition> assigned, long lastFetch) {
    long now = System.nanoTime();
    if (covers(oldest)
        && ends.keySet().equals(assigned)
        && (now - askedAt < RETRY_NANOS
            || ends.values().stream().noneMatch(CompletableFuture::isCompletedExceptionally))) {
      return;
    }
    ends = view.ends(assigned);
    ends.values().forEach(end -> end.thenRun(onAnswer));
    askedAfterFetch = lastFetch;
    askedAt = now;
    awaitedSince.keySet().retainAll(assigned);
    if (!anyPlaced) {
      firstEnds = ends;
    }
  }

  /** Whether the ends were asked for after this record was fetched. */
  boolean covers(Pending pending) {
    return pending.fetch <= askedAfterFetch;
  }

  /**
   * Whether to wait for a partition that has no fetched record left.
   *
   * @param running whether its task is, since a task must see the strays that are sent to it
   */
  boolean waitsFor(TopicPartition partition, boolean running) {
    Long end = answer(ends.get(partition));
    if (running && end != null && view.fetchedTo(partition) >= end) {
      awaitedSince.remove(partition);
      return false;
    }
    long now = System.nanoTime();
    return now - awaitedSince.computeIfAbsent(partition, first -> now)
        < (anyPlaced ? PATIENCE_NANOS : FIRST_PATIENCE_NANOS);
  }

  /** The start is over when the oldest record of all is one that arrived after it. */
  void placed(Pending oldest) {
    anyPlaced = true;
    if (starting) {
      CompletableFuture<Long> asked = firstEnds.get(oldest.line.partition);
      starting =
          asked != null
              && !asked.isCompletedExceptionally()
              && oldest.record.offset() < asked.getNow(Long.MAX_VALUE);
    }
  }

  private static @Nullable Long answer(@Nullable CompletableFuture<Long> asked) {
    return asked == null || !asked.isDone() || asked.isCompletedExceptionally()
        ? null
        : asked.join();
  }
}
