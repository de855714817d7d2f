package io.backbone.internal.client;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.RangeReader;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.OutputDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads one network's records from several topics at once. For one thread at a time. */
final class NetworkRecords {
  private static final Duration POLL = Duration.ofMillis(100);

  private final Consumer<byte[], byte[]> consumer;
  private final String networkId;

  NetworkRecords(Consumer<byte[], byte[]> consumer, String networkId) {
    this.consumer = consumer;
    this.networkId = networkId;
  }

  /** The record, unless it is gone. After a topic was made anew, another's may lie there. */
  Optional<InputRecord> at(Position position) {
    return position.partition() >= partitions(position.topic()).size()
        ? Optional.empty()
        : new RangeReader(consumer).read(position).filter(this::isOurs).map(InputRecord::of);
  }

  /** Where each partition's records of this time or later begin. */
  Map<TopicPartition, Long> since(String topic, long millis) {
    Map<TopicPartition, Long> starts = ends(topic);
    Map<TopicPartition, Long> times = new HashMap<>();
    starts.keySet().forEach(partition -> times.put(partition, Math.max(0, millis)));
    consumer
        .offsetsForTimes(times)
        .forEach(
            (partition, found) -> {
              if (found != null) {
                starts.put(partition, found.offset());
              }
            });
    return starts;
  }

  Map<TopicPartition, Long> ends(String topic) {
    return new HashMap<>(consumer.endOffsets(partitions(topic)));
  }

  boolean hasLostRecords(String topic) {
    return consumer.beginningOffsets(partitions(topic)).values().stream().anyMatch(at -> at > 0);
  }

  /** Shows all that is there now from these offsets on, and says whether the time was enough. */
  boolean readAll(
      Map<TopicPartition, Long> starts,
      Duration longest,
      java.util.function.Consumer<InputRecord> visitor) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(starts.keySet());
    return read(
        starts,
        longest,
        visitor,
        () ->
            ends.entrySet().stream()
                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue()));
  }

  /** Shows the records from these offsets on, and says whether it was done in time. */
  boolean read(
      Map<TopicPartition, Long> starts,
      Duration longest,
      java.util.function.Consumer<InputRecord> visitor,
      BooleanSupplier done) {
    consumer.assign(starts.keySet());
    starts.forEach(consumer::seek);
    long deadline = System.nanoTime() + longest.toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        if (isOurs(record)) {
          visitor.accept(InputRecord.of(record));
        }
      }
    }
    return true;
  }

  private boolean isOurs(ConsumerRecord<byte[], byte[]> record) {
    return networkId.equals(OutputDecoder.networkId(record));
  }

  private List<TopicPartition> partitions(String topic) {
    return consumer.partitionsFor(topic).stream()
        .map(info -> new TopicPartition(topic, info.partition()))
        .toList();
  }
}
