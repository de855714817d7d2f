package io.backbone.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.kafka.Partitions;
import io.backbone.internal.kafka.RangeReader;
import io.backbone.internal.record.OutputDecoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds a network's last few records in one topic, by reading partitions backwards in growing
 * pieces. What is read serves all networks, and the search gives up rather than take long.
 */
final class RecentRecords {
  private static final int KEPT_PER_NETWORK = 4;
  private static final int FIRST_PIECE = 64;
  private static final long MOST_BYTES = 128 << 20;
  private static final Duration LONGEST = Duration.ofSeconds(3);

  /** The answer could not be found out: the topic may not be read, or it would take too long. */
  static final class UnknownException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** One partition, of which all from {@code from} to {@code end} has been read. */
  private static final class Stretch {
    final TopicPartition partition;
    final long beginning;
    final long end;
    final Map<String, TreeMap<Long, ConsumerRecord<byte[], byte[]>>> byNetwork = new HashMap<>();
    long from;
    long oldestTime = Long.MAX_VALUE;

    Stretch(TopicPartition partition, long beginning, long end) {
      this.partition = partition;
      this.beginning = beginning;
      this.end = end;
      this.from = end;
    }
  }

  private final Consumer<byte[], byte[]> consumer;
  private final String topic;
  private final List<Stretch> stretches = new ArrayList<>();
  private long bytesRead;
  private long nanosSpent;
  private boolean unreadable;

  RecentRecords(Consumer<byte[], byte[]> consumer, String topic) {
    this.consumer = consumer;
    this.topic = topic;
  }

  /** The numbers of the partitions, beginning with the one where the network is likeliest to be. */
  List<Integer> partitionsFor(String networkId) {
    int count = guarded(this::stretches).size();
    int home = Partitions.of(networkId.getBytes(UTF_8), count);
    return IntStream.range(0, count).mapToObj(step -> (home + step) % count).toList();
  }

  /** The last few of an output topic, where a network is in one partition. Oldest first. */
  List<ConsumerRecord<byte[], byte[]>> latest(String networkId) {
    for (int partition : partitionsFor(networkId)) {
      List<ConsumerRecord<byte[], byte[]>> found = of(networkId, partition, 0, Long.MIN_VALUE);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  /**
   * Oldest first. The search goes back to the offset {@code floor} or the time, whichever is later.
   */
  List<ConsumerRecord<byte[], byte[]>> of(String networkId, int partition, long floor, long since) {
    Stretch stretch = guarded(this::stretches).get(partition);
    while (!stretch.byNetwork.containsKey(networkId)
        && stretch.from > Math.max(floor, stretch.beginning)
        && stretch.oldestTime >= since) {
      boolean first = stretch.from == stretch.end;
      if (!first && nanosSpent > LONGEST.toNanos()) {
        throw new UnknownException();
      }
      long start = System.nanoTime();
      long from =
          Math.max(
              Math.max(floor, stretch.beginning),
              stretch.from - Math.max(FIRST_PIECE, stretch.end - stretch.from));
      guarded(
          () ->
              new RangeReader(consumer)
                  .read(stretch.partition, from, stretch.from, record -> keep(stretch, record)));
      nanosSpent += first ? 0 : System.nanoTime() - start;
      stretch.from = from;
    }
    return stretch
        .byNetwork
        .getOrDefault(networkId, new TreeMap<>())
        .tailMap(floor)
        .values()
        .stream()
        .filter(record -> record.timestamp() >= since)
        .toList();
  }

  private <T> T guarded(Supplier<T> reading) {
    if (unreadable) {
      throw new UnknownException();
    }
    try {
      return reading.get();
    } catch (KafkaException | UnknownException e) {
      // A publisher need have no right to read.
      unreadable = true;
      throw new UnknownException();
    }
  }

  private List<Stretch> stretches() {
    if (stretches.isEmpty()) {
      List<TopicPartition> all =
          IntStream.range(0, consumer.partitionsFor(topic).size())
              .mapToObj(number -> new TopicPartition(topic, number))
              .toList();
      if (all.isEmpty()) {
        throw new UnknownException();
      }
      Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(all);
      Map<TopicPartition, Long> ends = consumer.endOffsets(all);
      all.forEach(
          one ->
              stretches.add(
                  new Stretch(one, beginnings.getOrDefault(one, 0L), ends.getOrDefault(one, 0L))));
    }
    return stretches;
  }

  private void keep(Stretch stretch, ConsumerRecord<byte[], byte[]> record) {
    bytesRead += Math.max(0, record.serializedValueSize());
    if (bytesRead > MOST_BYTES) {
      throw new UnknownException();
    }
    stretch.oldestTime = Math.min(stretch.oldestTime, record.timestamp());
    String network = OutputDecoder.networkId(record);
    if (network != null) {
      TreeMap<Long, ConsumerRecord<byte[], byte[]>> kept =
          stretch.byNetwork.computeIfAbsent(network, id -> new TreeMap<>());
      kept.put(record.offset(), record);
      if (kept.size() > KEPT_PER_NETWORK) {
        kept.pollFirstEntry();
      }
    }
  }
}
