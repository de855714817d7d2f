package io.backbone.internal.processor;

import static io.backbone.internal.report.ResultText.count;
import static java.util.Objects.requireNonNullElse;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.Partitions;
import io.backbone.internal.kafka.RangeReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every partition's copy of every network's state, read from the changelog to be brought home. */
final class StateCopies {
  private static final Logger LOG = LoggerFactory.getLogger(StateCopies.class);

  /** Marks a tombstone that a move left, which is no retirement. */
  private static final String MOVED = "backbone.moved";

  private static final int TRANSACTION_BYTES = 8 << 20;

  /** What one partition has of a network. A null state is a retirement. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  private record Copy(byte[] network, int partition, long written, byte @Nullable [] state) {
    static Copy of(byte[] sortKey, byte[] bytes) {
      int end = sortKey.length - Integer.BYTES;
      return new Copy(
          Arrays.copyOfRange(sortKey, Integer.BYTES, end),
          ByteBuffer.wrap(sortKey).getInt(end),
          ByteBuffer.wrap(bytes).getLong(),
          bytes.length == Long.BYTES ? null : Arrays.copyOfRange(bytes, Long.BYTES, bytes.length));
    }

    byte[] sortKey() {
      return ByteBuffer.allocate(network.length + 2 * Integer.BYTES)
          .putInt(network.length)
          .put(network)
          .putInt(partition)
          .array();
    }

    byte[] toBytes() {
      byte[] rest = requireNonNullElse(state, new byte[0]);
      return ByteBuffer.allocate(Long.BYTES + rest.length).putLong(written).put(rest).array();
    }
  }

  private final SortedStore copies;
  private final String changelog;
  private final int partitions;
  private final Runnable onProgress;
  private final List<Copy> ofOneNetwork = new ArrayList<>();
  private long networksMoved;
  private long uncommittedBytes;

  StateCopies(SortedStore copies, String changelog, int partitions, Runnable onProgress) {
    this.copies = copies;
    this.changelog = changelog;
    this.partitions = partitions;
    this.onProgress = onProgress;
  }

  void read(Map<TopicPartition, Long> ends, Map<String, Object> consumerSettings) {
    try (RangeReader reader = new RangeReader(ClientSettings.open(consumerSettings))) {
      ends.forEach((partition, end) -> reader.read(partition, 0, end, this::keep));
    }
  }

  /** The producer must be transactional. All that concerns one network is in one transaction. */
  void bringHome(Producer<byte[], byte[]> producer) {
    producer.beginTransaction();
    copies.ascend(
        new byte[1],
        new byte[] {Byte.MIN_VALUE},
        (key, value) -> {
          Copy copy = Copy.of(key, value);
          if (!ofOneNetwork.isEmpty()
              && !Arrays.equals(ofOneNetwork.get(0).network(), copy.network())) {
            gather(producer);
          }
          return ofOneNetwork.add(copy);
        });
    if (!ofOneNetwork.isEmpty()) {
      gather(producer);
    }
    producer.commitTransaction();
    if (networksMoved > 0) {
      LOG.info(
          "Moved the state of {} to fit {} partitions",
          count(networksMoved, "network"),
          partitions);
    }
  }

  private void keep(ConsumerRecord<byte[], byte[]> record) {
    onProgress.run();
    if (record.key() != null && !Followers.owns(record.key())) {
      Copy copy = new Copy(record.key(), record.partition(), record.timestamp(), record.value());
      copies.put(
          copy.sortKey(), record.headers().lastHeader(MOVED) == null ? copy.toBytes() : null);
    }
  }

  /** Of a network's several states the last written wins, since consumers have seen its result. */
  private void gather(Producer<byte[], byte[]> producer) {
    Copy last = Collections.max(ofOneNetwork, Comparator.comparingLong(Copy::written));
    int home = Partitions.of(last.network(), partitions);
    long before = uncommittedBytes;
    for (Copy copy : ofOneNetwork) {
      boolean stays = copy.partition() == home && last.state() != null;
      if (!stays && copy.state() != null) {
        send(producer, copy.partition(), copy.network(), null);
      }
    }
    if (last.partition() != home && last.state() != null) {
      send(producer, home, last.network(), last.state());
    }
    networksMoved += uncommittedBytes > before ? 1 : 0;
    ofOneNetwork.clear();
    onProgress.run();
    if (uncommittedBytes > TRANSACTION_BYTES) {
      producer.commitTransaction();
      producer.beginTransaction();
      uncommittedBytes = 0;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if a record does.
  private void send(
      Producer<byte[], byte[]> producer, int partition, byte[] network, byte @Nullable [] state) {
    Headers headers =
        state == null ? new RecordHeaders().add(MOVED, new byte[0]) : new RecordHeaders();
    producer.send(new ProducerRecord<>(changelog, partition, network, state, headers));
    uncommittedBytes += 1 + network.length + (state == null ? 0 : state.length);
  }
}
