package io.backbone.internal.processor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;

/** The records that have been polled, handed out in batches that each fit a transaction. */
final class Batches {
  private record Head(TopicPartition partition, long time) {}

  /** Kafka Streams would pause a partition of which it holds more. */
  private static final int MOST_RECORDS = 1000;

  private final Pacing pacing;

  /** The partitions that have records left, in the order of their turns. */
  private final Deque<TopicPartition> turns = new ArrayDeque<>();

  private final Map<TopicPartition, Deque<ConsumerRecord<byte[], byte[]>>> left = new HashMap<>();

  /** Where each partition goes on after the poll, which may be past a transaction's marker. */
  private final Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();

  private long bytes;

  Batches(Pacing pacing) {
    this.pacing = pacing;
  }

  boolean isEmpty() {
    return turns.isEmpty();
  }

  /** Takes a poll's records, of partitions that have none left. */
  void take(ConsumerRecords<byte[], byte[]> polled) {
    ends.putAll(polled.nextOffsets());
    polled.forEach(record -> bytes += sizeOf(record));
    for (TopicPartition partition : polled.partitions()) {
      turns.add(partition);
      left.put(partition, new ArrayDeque<>(polled.records(partition)));
    }
  }

  /** One record at least, if any is left. Its next offsets are what Kafka Streams will commit. */
  ConsumerRecords<byte[], byte[]> next() {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> batch = new HashMap<>();
    long room = pacing.batchMillis();
    while (!turns.isEmpty()) {
      TopicPartition partition = turns.element();
      Deque<ConsumerRecord<byte[], byte[]>> records = leftOf(partition);
      room -= pacing.allowanceMillis(sizeOf(records.element()));
      if (room < 0 && !batch.isEmpty()) {
        turns.add(turns.remove());
        break;
      }
      batch.computeIfAbsent(partition, first -> new ArrayList<>()).add(records.remove());
      if (records.isEmpty()) {
        left.remove(turns.remove());
      }
    }
    return handOut(batch);
  }

  /**
   * The same, oldest first across the partitions. The batch ends where a partition runs out that
   * has more to come. Kafka Streams takes a batch partition by partition, so it also ends before a
   * key would be in two.
   */
  ConsumerRecords<byte[], byte[]> nextByTime(
      ToLongFunction<ConsumerRecord<byte[], byte[]>> time, Predicate<TopicPartition> hasMore) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> batch = new HashMap<>();
    Map<Bytes, TopicPartition> keys = new HashMap<>();
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparingLong(Head::time));
    left.forEach(
        (partition, records) ->
            heads.add(new Head(partition, time.applyAsLong(records.element()))));
    long room = pacing.batchMillis();
    for (int count = 0; count < MOST_RECORDS && !heads.isEmpty(); count++) {
      TopicPartition partition = heads.remove().partition();
      Deque<ConsumerRecord<byte[], byte[]>> records = leftOf(partition);
      byte[] key = records.element().key();
      room -= pacing.allowanceMillis(sizeOf(records.element()));
      if ((room < 0 && count > 0)
          || (key != null
              && !keys.computeIfAbsent(Bytes.wrap(key), first -> partition).equals(partition))) {
        break;
      }
      batch.computeIfAbsent(partition, first -> new ArrayList<>()).add(records.remove());
      if (!records.isEmpty()) {
        heads.add(new Head(partition, time.applyAsLong(records.element())));
        continue;
      }
      left.remove(partition);
      turns.remove(partition);
      if (hasMore.test(partition)) {
        break;
      }
    }
    return handOut(batch);
  }

  /** The partitions that have records left. */
  Set<TopicPartition> partitions() {
    return Set.copyOf(turns);
  }

  /** Of the values that are left. */
  long bytes() {
    return bytes;
  }

  private static int sizeOf(ConsumerRecord<byte[], byte[]> record) {
    return record.value() == null ? 0 : record.value().length;
  }

  private ConsumerRecords<byte[], byte[]> handOut(
      Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> batch) {
    batch.values().forEach(records -> records.forEach(record -> bytes -= sizeOf(record)));
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(ends);
    next.keySet().removeAll(left.keySet());
    ends.keySet().retainAll(left.keySet());
    batch.keySet().stream()
        .filter(left::containsKey)
        .forEach(partition -> next.put(partition, placeOf(partition)));
    return new ConsumerRecords<>(batch, next);
  }

  /** Forgets the records that are left, and returns where each of their partitions must go on. */
  Map<TopicPartition, OffsetAndMetadata> giveBack() {
    Map<TopicPartition, OffsetAndMetadata> places = new HashMap<>();
    turns.forEach(partition -> places.put(partition, placeOf(partition)));
    turns.clear();
    left.clear();
    ends.clear();
    bytes = 0;
    return places;
  }

  boolean holds(TopicPartition partition) {
    return left.containsKey(partition);
  }

  /** Where a partition that has records left goes on. */
  OffsetAndMetadata placeOf(TopicPartition partition) {
    ConsumerRecord<byte[], byte[]> first = leftOf(partition).element();
    return new OffsetAndMetadata(first.offset(), first.leaderEpoch(), "");
  }

  private Deque<ConsumerRecord<byte[], byte[]>> leftOf(TopicPartition partition) {
    return Objects.requireNonNull(left.get(partition));
  }
}
