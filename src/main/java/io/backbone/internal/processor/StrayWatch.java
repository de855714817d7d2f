package io.backbone.internal.processor;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/**
 * Says when one consumer must hand out its partitions' records in the order of their timestamps,
 * and for which partitions that has to wait. It is so only while strays are about, and at the start
 * until every partition has shown whether it has any.
 */
final class StrayWatch {
  private static final long MEMORY_NANOS = Duration.ofMinutes(10).toNanos();

  /** A partition that has no leader, or a long restore before it, holds up the others only once. */
  private static final long PATIENCE_NANOS = Duration.ofSeconds(5).toNanos();

  /** Nothing is being processed yet, and a backlog is likeliest. */
  private static final long FIRST_PATIENCE_NANOS = Duration.ofMinutes(1).toNanos();

  private final Homes homes;
  private final Map<TopicPartition, Long> awaitedSince = new HashMap<>();
  private boolean starting = true;
  private boolean seen;
  private long seenAt;

  StrayWatch(Homes homes) {
    this.homes = homes;
  }

  boolean ordersByTime() {
    return starting || (seen && System.nanoTime() - seenAt < MEMORY_NANOS);
  }

  void look(ConsumerRecords<byte[], byte[]> polled) {
    awaitedSince.keySet().removeAll(polled.partitions());
    for (ConsumerRecord<byte[], byte[]> record : polled) {
      if (homes.isStray(record)) {
        seen = true;
        seenAt = System.nanoTime();
        return;
      }
    }
  }

  /** Whether to wait for these partitions, which have records that are not fetched yet. */
  boolean waitsFor(Set<TopicPartition> unfetched) {
    long now = System.nanoTime();
    awaitedSince.keySet().retainAll(unfetched);
    unfetched.forEach(partition -> awaitedSince.putIfAbsent(partition, now));
    long patience = starting ? FIRST_PATIENCE_NANOS : PATIENCE_NANOS;
    boolean waits = awaitedSince.values().stream().anyMatch(since -> now - since < patience);
    starting &= waits;
    return waits;
  }
}
