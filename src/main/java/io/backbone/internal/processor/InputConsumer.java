package io.backbone.internal.processor;

import io.backbone.internal.processor.queue.Agenda;
import io.backbone.internal.processor.queue.InputView;
import io.backbone.internal.record.LostInput;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The consumer of the input topic, which notices records that were deleted before it read them.
 * Kafka's own would move on without a word. What is thrown on from here, Kafka Streams answers with
 * the operator's {@code auto.offset.reset}.
 */
final class InputConsumer extends DecidingConsumer {
  private static final Logger LOG = LoggerFactory.getLogger(InputConsumer.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final Homes homes;
  private final LossLog losses;
  private final String resetPolicy;

  InputConsumer(
      Map<String, Object> settings,
      Admin admin,
      Function<InputView, Agenda> agendas,
      Homes homes,
      LossLog losses) {
    super(withoutReset(settings), admin, agendas);
    this.homes = homes;
    this.losses = losses;
    this.resetPolicy = String.valueOf(settings.get(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG));
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    try {
      return super.poll(timeout);
    } catch (NoOffsetForPartitionException e) {
      if (resetPolicy.equals("earliest")) {
        // The detour's offsets say that the state is laid out, which only the StateMover may.
        commitStart(
            e.partitions().stream()
                .filter(one -> one.topic().equals(homes.input()))
                .collect(Collectors.toSet()));
      }
      throw e;
    }
  }

  @Override
  ConsumerRecords<byte[], byte[]> fetch(Duration timeout) {
    try {
      return super.fetch(timeout);
    } catch (LogTruncationException e) {
      // After an unclean election, go on where the logs part, as Kafka's own consumer does.
      if (e.divergentOffsets().isEmpty()) {
        throw e;
      }
      e.divergentOffsets().forEach(this::fetchFrom);
      LOG.warn("The broker has lost the end of {}, which was read already", e.partitions());
      return ConsumerRecords.empty();
    } catch (OffsetOutOfRangeException e) {
      return passGap(e);
    }
  }

  /** An instance that was away while partitions were added would take networks for another's. */
  @Override
  void onAssignment() {
    if (partitionsFor(homes.input()).size() > homes.partitions()) {
      throw new PartitionsAddedException();
    }
  }

  /** Without an offset, a loss before a partition's first record would look like a first start. */
  private void commitStart(Set<TopicPartition> partitions) {
    try {
      Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
      beginningOffsets(partitions, TIMEOUT)
          .forEach(
              (partition, start) -> {
                starts.put(partition, new OffsetAndMetadata(start));
                if (start > 0) {
                  LOG.warn(
                      "The group has no place in {} and begins at offset {}; the records before it"
                          + " are deleted",
                      partition,
                      start);
                }
              });
      commitSync(starts, TIMEOUT);
    } catch (KafkaException e) {
      LOG.debug("The first result will commit the place in {}", partitions, e);
    }
  }

  /** The consumer reports one partition at a time, and the others at the next polls. */
  private ConsumerRecords<byte[], byte[]> passGap(OffsetOutOfRangeException outOfRange) {
    Map.Entry<TopicPartition, Long> position =
        outOfRange.offsetOutOfRangePartitions().entrySet().iterator().next();
    TopicPartition partition = position.getKey();
    if (paused().contains(partition) || holds(partition)) {
      // The gap is met again when its task is ready for it.
      return ConsumerRecords.empty();
    }
    long start;
    try {
      start = beginningOffsets(Set.of(partition), TIMEOUT).getOrDefault(partition, 0L);
    } catch (TimeoutException e) {
      return ConsumerRecords.empty();
    }
    if (start <= position.getValue()) {
      LOG.warn(
          "{} ends before the group's offset {}, so auto.offset.reset={} applies",
          partition,
          position.getValue(),
          resetPolicy);
      throw outOfRange;
    }
    LostInput lost = new LostInput(position.getValue(), start - 1);
    losses.report(partition, lost);
    if (resetPolicy.equals("none")) {
      throw outOfRange;
    }
    fetchFrom(partition, new OffsetAndMetadata(start));
    return new ConsumerRecords<>(
        Map.of(partition, List.of(standIn(partition, lost))),
        Map.of(partition, new OffsetAndMetadata(start)));
  }

  private static ConsumerRecord<byte[], byte[]> standIn(TopicPartition partition, LostInput lost) {
    return new ConsumerRecord<>(
        partition.topic(),
        partition.partition(),
        lost.last(),
        ConsumerRecord.NO_TIMESTAMP,
        TimestampType.NO_TIMESTAMP_TYPE,
        ConsumerRecord.NULL_SIZE,
        ConsumerRecord.NULL_SIZE,
        null,
        null,
        new RecordHeaders().add(lost),
        Optional.empty());
  }

  private static Map<String, Object> withoutReset(Map<String, Object> settings) {
    Map<String, Object> changed = new HashMap<>(settings);
    changed.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    return changed;
  }
}
