package io.backbone.internal.processor.health;

import io.backbone.internal.kafka.ClientSettings;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;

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
  private final Map<TopicPartition, Long> purged = new HashMap<>();
  private final String group;
  private final String input;
  private final String detour;
  private final String changelog;

  public LagProbe(
      Admin admin,
      Map<String, Object> consumerSettings,
      String group,
      String input,
      String detour,
      String changelog) {
    this.admin = admin;
    this.consumerSettings = new HashMap<>(consumerSettings);
    this.consumerSettings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    this.group = group;
    this.input = input;
    this.detour = detour;
    this.changelog = changelog;
  }

  boolean isInput(TopicPartition partition) {
    return partition.topic().equals(input);
  }

  /** The span of every partition of the input and the detour. */
  Map<TopicPartition, Span> measure()
      throws ExecutionException, InterruptedException, TimeoutException {
    int timeout = (int) TIMEOUT.toMillis();
    Set<TopicPartition> partitions = partitions(List.of(input, detour));
    Map<TopicPartition, Long> starts =
        offsets(partitions, OffsetSpec.earliest(), IsolationLevel.READ_COMMITTED);
    Map<TopicPartition, OffsetAndMetadata> committed =
        await(
            admin
                .listConsumerGroupOffsets(
                    group, new ListConsumerGroupOffsetsOptions().timeoutMs(timeout))
                .partitionsToOffsetAndMetadata());
    Map<TopicPartition, Span> spans = new HashMap<>();
    offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED)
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

  /** An open transaction that a restore of the state has to wait for, in words. */
  Optional<String> openTransaction()
      throws ExecutionException, InterruptedException, TimeoutException {
    Set<TopicPartition> partitions = partitions(List.of(changelog));
    Map<TopicPartition, Long> ends =
        offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    return offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED)
        .entrySet()
        .stream()
        .filter(stable -> stable.getValue() < ends.getOrDefault(stable.getKey(), 0L))
        .map(
            stable ->
                "the transaction that is open in %s at offset %d"
                    .formatted(stable.getKey(), stable.getValue()))
        .findFirst();
  }

  /** Frees the disk of what has come through the detour. Without the right, that just stays. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void purgeDetour(Map<TopicPartition, Span> spans) {
    Map<TopicPartition, RecordsToDelete> done = new HashMap<>();
    spans.forEach(
        (partition, span) -> {
          long before = purged.getOrDefault(partition, 0L);
          if (!isInput(partition) && span.committed() > before) {
            purged.put(partition, span.committed());
            done.put(partition, RecordsToDelete.beforeOffset(span.committed()));
          }
        });
    if (!done.isEmpty()) {
      admin.deleteRecords(done);
    }
  }

  private Set<TopicPartition> partitions(List<String> topics)
      throws ExecutionException, InterruptedException, TimeoutException {
    DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs((int) TIMEOUT.toMillis());
    return await(admin.describeTopics(topics, options).allTopicNames()).values().stream()
        .flatMap(
            topic ->
                topic.partitions().stream()
                    .map(info -> new TopicPartition(topic.name(), info.partition())))
        .collect(Collectors.toSet());
  }

  private Map<TopicPartition, Long> offsets(
      Set<TopicPartition> partitions, OffsetSpec which, IsolationLevel isolation)
      throws ExecutionException, InterruptedException, TimeoutException {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, which));
    ListOffsetsOptions options =
        new ListOffsetsOptions(isolation).timeoutMs((int) TIMEOUT.toMillis());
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
