package io.backbone.internal.processor.health;

import io.backbone.internal.kafka.ClientSettings;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * Asks the broker how far the group has got. Only committed offsets count: a processor whose
 * transactions keep failing is busy, but gets nowhere.
 */
public final class LagProbe {
  /** The offsets of one input partition. */
  record Span(long committed, long end) {
    long lag() {
      return Math.max(0, end - committed);
    }
  }

  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final Duration PEEK = Duration.ofMillis(200);

  private final Admin admin;
  private final Map<String, Object> consumerSettings;
  private final String group;
  private final String topic;

  public LagProbe(Admin admin, Map<String, Object> consumerSettings, String group, String topic) {
    this.admin = admin;
    this.consumerSettings = consumerSettings;
    this.group = group;
    this.topic = topic;
  }

  /** The span of every input partition. */
  Map<TopicPartition, Span> measure()
      throws ExecutionException, InterruptedException, TimeoutException {
    int timeout = (int) TIMEOUT.toMillis();
    Map<TopicPartition, OffsetSpec> earliest = new HashMap<>();
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    DescribeTopicsOptions describe = new DescribeTopicsOptions().timeoutMs(timeout);
    for (TopicDescription description :
        await(admin.describeTopics(List.of(topic), describe).allTopicNames()).values()) {
      for (TopicPartitionInfo info : description.partitions()) {
        earliest.put(new TopicPartition(topic, info.partition()), OffsetSpec.earliest());
        latest.put(new TopicPartition(topic, info.partition()), OffsetSpec.latest());
      }
    }
    Map<TopicPartition, Long> starts = offsets(earliest);
    Map<TopicPartition, OffsetAndMetadata> committed =
        await(
            admin
                .listConsumerGroupOffsets(
                    group, new ListConsumerGroupOffsetsOptions().timeoutMs(timeout))
                .partitionsToOffsetAndMetadata());
    Map<TopicPartition, Span> spans = new HashMap<>();
    offsets(latest)
        .forEach(
            (partition, end) -> {
              OffsetAndMetadata done = committed.get(partition);
              long start = starts.getOrDefault(partition, 0L);
              // What has expired waits for nobody.
              long next = done == null ? start : Math.max(start, done.offset());
              spans.put(partition, new Span(next, end));
            });
    return spans;
  }

  /** Whether a record waits in these partitions. Markers and aborted records only look like lag. */
  boolean recordWaits(Collection<TopicPartition> partitions, Map<TopicPartition, Span> spans) {
    try (KafkaConsumer<byte[], byte[]> consumer = ClientSettings.open(consumerSettings)) {
      Map<TopicPartition, Span> left = new HashMap<>(spans);
      left.keySet().retainAll(partitions);
      consumer.assign(left.keySet());
      left.forEach((partition, span) -> consumer.seek(partition, span.committed()));
      long deadline = System.nanoTime() + TIMEOUT.toNanos();
      while (!left.isEmpty() && System.nanoTime() - deadline < 0) {
        if (!consumer.poll(PEEK).isEmpty()) {
          return true;
        }
        left.entrySet().removeIf(e -> consumer.position(e.getKey(), TIMEOUT) >= e.getValue().end());
      }
      return !left.isEmpty();
    }
  }

  private Map<TopicPartition, Long> offsets(Map<TopicPartition, OffsetSpec> wanted)
      throws ExecutionException, InterruptedException, TimeoutException {
    ListOffsetsOptions options =
        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs((int) TIMEOUT.toMillis());
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listOffsets(wanted, options).all())
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  private static <T> T await(KafkaFuture<T> future)
      throws ExecutionException, InterruptedException, TimeoutException {
    return future.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
  }
}
