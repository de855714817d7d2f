package io.backbone.internal.processor;

import io.backbone.internal.processor.queue.Agenda;
import io.backbone.internal.processor.queue.InputView;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A consumer that holds its records in an {@link Agenda}, and returns each once it is decided.
 *
 * <p>A partition's position is that of its first held record. Whatever moves it or takes the
 * partition away first gives back the records of that task. The other tasks' decisions go on.
 */
class DecidingConsumer extends KafkaConsumer<byte[], byte[]> implements InputView {
  /** While records are held, a poll looks for new ones and for decisions this often. */
  private static final Duration TICK = Duration.ofMillis(4);

  private static final int ENDS_TIMEOUT_MILLIS = 5000;

  private final Agenda agenda;
  private final Admin admin;

  /** Paused for the length of one real poll, because enough of their records are held. */
  private Set<TopicPartition> resting = Set.of();

  DecidingConsumer(Map<String, Object> settings, Admin admin, Function<InputView, Agenda> agendas) {
    super(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.admin = admin;
    this.agenda = agendas.apply(this);
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    agenda.closedTasks().forEach(this::giveBack);
    agenda.advance();
    Duration patience = timeout.isZero() || agenda.isEmpty() ? timeout : agenda.await(TICK);
    Set<TopicPartition> full = new HashSet<>(agenda.full());
    full.removeAll(paused());
    resting = full;
    super.pause(resting);
    ConsumerRecords<byte[], byte[]> polled;
    try {
      polled = fetch(patience);
    } finally {
      wakeResting();
    }
    agenda.take(polled);
    agenda.advance();
    return agenda.handOut(paused());
  }

  /** Makes a real poll. */
  ConsumerRecords<byte[], byte[]> fetch(Duration timeout) {
    return super.poll(timeout);
  }

  /** Lets the next fetch go on elsewhere, and keeps the task's records. */
  final void fetchFrom(TopicPartition partition, OffsetAndMetadata offset) {
    super.seek(partition, offset);
  }

  final boolean holds(TopicPartition partition) {
    return agenda.placeOf(partition) != null;
  }

  /** Called within a poll, before any record of a new assignment is handed out. */
  void onAssignment() {}

  @Override
  public Set<TopicPartition> assigned() {
    return assignment();
  }

  @Override
  public long fetchedTo(TopicPartition partition) {
    try {
      return super.position(partition, Duration.ZERO);
    } catch (TimeoutException unknown) {
      return -1;
    }
  }

  /** The consumer's own request would queue behind a fetch that waits at the broker. */
  @Override
  public Map<TopicPartition, CompletableFuture<Long>> ends(Set<TopicPartition> partitions) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, OffsetSpec.latest()));
    ListOffsetsResult listed =
        admin.listOffsets(
            wanted,
            new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(ENDS_TIMEOUT_MILLIS));
    Map<TopicPartition, CompletableFuture<Long>> ends = new HashMap<>();
    for (TopicPartition partition : partitions) {
      ends.put(
          partition,
          listed
              .partitionResult(partition)
              .toCompletionStage()
              .thenApply(ListOffsetsResult.ListOffsetsResultInfo::offset)
              .toCompletableFuture());
    }
    return ends;
  }

  @Override
  public void subscribe(Collection<String> topics, ConsumerRebalanceListener listener) {
    super.subscribe(
        topics,
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            wakeResting();
            giveBack(partitions);
            listener.onPartitionsRevoked(partitions);
          }

          @Override
          public void onPartitionsLost(Collection<TopicPartition> partitions) {
            wakeResting();
            giveBack(partitions);
            listener.onPartitionsLost(partitions);
          }

          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            wakeResting();
            listener.onPartitionsAssigned(partitions);
            onAssignment();
          }
        });
  }

  /** Kafka Streams may pause a partition within a rebalance, and that must outlast the poll. */
  @Override
  public void pause(Collection<TopicPartition> partitions) {
    wakeResting();
    super.pause(partitions);
  }

  @Override
  public void seek(TopicPartition partition, long offset) {
    giveBack(partition.partition());
    super.seek(partition, offset);
  }

  @Override
  public void seek(TopicPartition partition, OffsetAndMetadata offset) {
    giveBack(partition.partition());
    super.seek(partition, offset);
  }

  @Override
  public void seekToBeginning(Collection<TopicPartition> partitions) {
    giveBack(partitions.isEmpty() ? assignment() : partitions);
    super.seekToBeginning(partitions);
  }

  @Override
  public void seekToEnd(Collection<TopicPartition> partitions) {
    giveBack(partitions.isEmpty() ? assignment() : partitions);
    super.seekToEnd(partitions);
  }

  @Override
  public long position(TopicPartition partition) {
    OffsetAndMetadata held = agenda.placeOf(partition);
    return held != null ? held.offset() : super.position(partition);
  }

  @Override
  public long position(TopicPartition partition, Duration timeout) {
    OffsetAndMetadata held = agenda.placeOf(partition);
    return held != null ? held.offset() : super.position(partition, timeout);
  }

  @Override
  public void unsubscribe() {
    giveBack(assignment());
    super.unsubscribe();
  }

  private void giveBack(Collection<TopicPartition> partitions) {
    partitions.forEach(partition -> giveBack(partition.partition()));
  }

  private void giveBack(int task) {
    agenda.giveBack(task).forEach(super::seek);
  }

  private void wakeResting() {
    if (!resting.isEmpty()) {
      super.resume(resting);
      resting = Set.of();
    }
  }
}
