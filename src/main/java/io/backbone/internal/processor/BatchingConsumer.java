package io.backbone.internal.processor;

import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A consumer whose polls are bounded by {@link Pacing}, not by a count of records.
 *
 * <p>A partition's position is that of its first held record. Whatever moves one, and every
 * rebalance, first gives all held records back.
 *
 * <p>While {@link StrayWatch strays are about}, it merges its partitions by time, so that a network
 * whose records are in several has them decided as they arrived.
 */
class BatchingConsumer extends KafkaConsumer<byte[], byte[]> {
  /** A merge that holds so much goes on without the partitions that it lacks. */
  private static final long MOST_HELD_BYTES = 64 << 20;

  /** After this, a real poll is due, so that a rebalance need not wait. */
  private static final Duration LONGEST_HOLD = Duration.ofSeconds(3);

  private final Batches batches;
  private final DecodeAhead ahead;
  private final Homes homes;
  private final StrayWatch strays;
  private final int pollRecords;

  /** Paused for the length of one real poll, because they have records held. */
  private Set<TopicPartition> resting = Set.of();

  private long polledAt;
  private boolean pollWasFull;

  BatchingConsumer(Map<String, Object> settings, Pacing pacing, DecodeAhead ahead, Homes homes) {
    super(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    batches = new Batches(pacing);
    strays = new StrayWatch(homes);
    pollRecords =
        Integer.parseInt(String.valueOf(settings.get(ConsumerConfig.MAX_POLL_RECORDS_CONFIG)));
    this.ahead = ahead;
    this.homes = homes;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    boolean merging = strays.ordersByTime();
    if (!merging && System.nanoTime() - polledAt > LONGEST_HOLD.toNanos()) {
      giveBack();
    }
    if (batches.isEmpty()) {
      fetch(timeout);
    }
    return batches.isEmpty() || !strays.ordersByTime() ? batches.next() : merge(timeout);
  }

  private ConsumerRecords<byte[], byte[]> merge(Duration timeout) {
    // One fetch shows all partitions at one moment, so the next is put off while it can be. But a
    // partition's lag is known only once the consumer has got to its part of that fetch.
    if (System.nanoTime() - polledAt > LONGEST_HOLD.toNanos()) {
      fetch(Duration.ZERO);
    }
    while (pollWasFull && batches.bytes() < MOST_HELD_BYTES) {
      fetch(Duration.ZERO);
    }
    if (batches.bytes() < MOST_HELD_BYTES) {
      Set<TopicPartition> unfetched = new HashSet<>(assignment());
      Set<TopicPartition> restoring = paused();
      unfetched.removeIf(one -> batches.holds(one) || !(restoring.contains(one) || lags(one)));
      if (strays.waitsFor(unfetched)) {
        fetch(timeout);
        return ConsumerRecords.empty();
      }
    }
    return batches.nextByTime(homes::inputTimestamp, this::lags);
  }

  private boolean lags(TopicPartition partition) {
    return currentLag(partition).orElse(1) > 0;
  }

  /** Makes a real poll for the partitions that have no record held. */
  private void fetch(Duration timeout) {
    resting = batches.partitions();
    if (!resting.isEmpty()) {
      super.pause(resting);
    }
    ConsumerRecords<byte[], byte[]> polled;
    try {
      polled = super.poll(timeout);
    } finally {
      wakeResting();
    }
    polledAt = System.nanoTime();
    strays.look(polled);
    ahead.offer(polled);
    batches.take(polled);
    pollWasFull = polled.count() >= pollRecords;
  }

  @Override
  public void subscribe(Collection<String> topics, ConsumerRebalanceListener listener) {
    super.subscribe(
        topics,
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            giveBack();
            listener.onPartitionsRevoked(partitions);
          }

          @Override
          public void onPartitionsLost(Collection<TopicPartition> partitions) {
            giveBack();
            listener.onPartitionsLost(partitions);
          }

          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            giveBack();
            listener.onPartitionsAssigned(partitions);
            onAssignment();
          }
        });
  }

  /** Called within a poll, before any record of a new assignment is handed out. */
  void onAssignment() {}

  @Override
  public void pause(Collection<TopicPartition> partitions) {
    if (!resting.isEmpty() || !paused().containsAll(partitions)) {
      giveBack();
    }
    super.pause(partitions);
  }

  @Override
  public void seek(TopicPartition partition, long offset) {
    giveBack();
    super.seek(partition, offset);
  }

  @Override
  public void seek(TopicPartition partition, OffsetAndMetadata offset) {
    giveBack();
    super.seek(partition, offset);
  }

  @Override
  public void seekToBeginning(Collection<TopicPartition> partitions) {
    giveBack();
    super.seekToBeginning(partitions);
  }

  @Override
  public void seekToEnd(Collection<TopicPartition> partitions) {
    giveBack();
    super.seekToEnd(partitions);
  }

  @Override
  public long position(TopicPartition partition) {
    return batches.holds(partition)
        ? batches.placeOf(partition).offset()
        : super.position(partition);
  }

  @Override
  public long position(TopicPartition partition, Duration timeout) {
    return batches.holds(partition) ? position(partition) : super.position(partition, timeout);
  }

  @Override
  public void unsubscribe() {
    giveBack();
    super.unsubscribe();
  }

  private void giveBack() {
    wakeResting();
    batches.giveBack().forEach(super::seek);
  }

  private void wakeResting() {
    if (!resting.isEmpty()) {
      super.resume(resting);
      resting = Set.of();
    }
  }
}
