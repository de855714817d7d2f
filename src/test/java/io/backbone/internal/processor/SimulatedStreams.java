package io.backbone.internal.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.processor.queue.Agenda;
import io.backbone.internal.processor.queue.Deciders;
import io.backbone.internal.processor.queue.Desks;
import io.backbone.internal.processor.queue.HeapNeed;
import io.backbone.internal.processor.queue.InputView;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.RegistryWait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * An {@link Agenda} and its tasks on logs in memory. Fetches, the broker's answers, commits and
 * aborts come at random, and the tasks take a batch's partitions in any order.
 */
final class SimulatedStreams implements InputView, AutoCloseable {
  private record Task(
      SnapshotProcessor processor,
      MockProcessorContext<byte[], BackboneTopology.Outgoing> context,
      KeyValueStore<byte[], byte[]> store) {}

  private static final int PARTITIONS = 3;
  private static final String INPUT = "in";
  private static final String DETOUR = "detour";

  private final Homes homes = new Homes(INPUT, DETOUR, PARTITIONS, 1 << 20, true);
  private final Desks desks = new Desks();
  private final Decider decider;
  private final Random random;
  private final Deciders deciders;
  private final Agenda agenda;
  private final Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> logs = new HashMap<>();
  private final Map<TopicPartition, Integer> fetched = new HashMap<>();
  private final Map<TopicPartition, Integer> processed = new HashMap<>();
  private final Map<TopicPartition, Integer> committed = new HashMap<>();
  private final Map<Integer, Task> tasks = new HashMap<>();
  private final Map<Integer, List<KeyValue<byte[], byte[]>>> changelog = new HashMap<>();
  private final List<Runnable> transaction = new ArrayList<>();
  private final List<Runnable> answers = new ArrayList<>();
  private final Map<String, List<String>> outputs = new HashMap<>();
  private long clock = 1_800_000_000_000L;
  private int abortsLeft = 3;

  SimulatedStreams(Decider decider, Random random) {
    this.decider = decider;
    this.random = random;
    // In the smaller heap, a partition has room for a few records only.
    long heap = random.nextBoolean() ? 256 << 10 : 1 << 30;
    HeapNeed need = new HeapNeed(Limits.STREAM, heap);
    deciders = new Deciders(decider, new RegistryWait(), need, 1 + random.nextInt(4), 1);
    agenda = new Agenda(homes, desks, deciders, this, heap);
    for (int i = 0; i < PARTITIONS; i++) {
      logs.put(new TopicPartition(INPUT, i), new ArrayList<>());
      logs.put(new TopicPartition(DETOUR, i), new ArrayList<>());
    }
  }

  static String describe(byte[] value, Headers headers) {
    return Arrays.toString(value) + headers;
  }

  InputRecord arrive(byte[] key, String json, boolean stray) {
    int partition = (homes.of(key) + (stray ? 1 + random.nextInt(PARTITIONS - 1) : 0)) % PARTITIONS;
    byte[] value = json == null ? null : Wire.utf8(json);
    return InputRecord.of(
        append(new TopicPartition(INPUT, partition), key, value, new RecordHeaders()));
  }

  /** One poll, and what Kafka Streams does with it. */
  void step() {
    int starting = random.nextInt(PARTITIONS);
    if (!tasks.containsKey(starting)) {
      start(starting);
    }
    if (!answers.isEmpty() && random.nextBoolean()) {
      answers.forEach(Runnable::run);
      answers.clear();
    }
    agenda.advance();
    agenda.await(Duration.ofNanos(random.nextInt(100_000)));
    agenda.take(fetch());
    agenda.advance();
    ConsumerRecords<byte[], byte[]> batch = agenda.handOut(Set.of());
    List<TopicPartition> partitions = new ArrayList<>(batch.partitions());
    Collections.shuffle(partitions, random);
    partitions.forEach(partition -> batch.records(partition).forEach(this::process));
    batch.nextOffsets().forEach((partition, next) -> processed.put(partition, (int) next.offset()));
    if (random.nextInt(4) == 0) {
      commit();
    } else if (!transaction.isEmpty() && random.nextInt(20) == 0 && abortsLeft-- > 0) {
      abort();
    }
  }

  boolean isThrough() {
    return logs.keySet().stream()
        .allMatch(partition -> committed.getOrDefault(partition, 0) == logs.get(partition).size());
  }

  /** Those that are committed, by network. */
  Map<String, List<String>> outputs() {
    return outputs;
  }

  @Override
  public Set<TopicPartition> assigned() {
    return logs.keySet();
  }

  @Override
  public long fetchedTo(TopicPartition partition) {
    return fetched.getOrDefault(partition, 0);
  }

  @Override
  public Map<TopicPartition, CompletableFuture<Long>> ends(Set<TopicPartition> partitions) {
    Map<TopicPartition, CompletableFuture<Long>> ends = new HashMap<>();
    partitions.forEach(partition -> ends.put(partition, new CompletableFuture<>()));
    answers.add(
        () -> ends.forEach((partition, end) -> end.complete((long) logs.get(partition).size())));
    return ends;
  }

  @Override
  public void close() {
    deciders.close();
  }

  private ConsumerRecord<byte[], byte[]> append(
      TopicPartition to, byte[] key, byte[] value, Headers headers) {
    List<ConsumerRecord<byte[], byte[]>> log = logs.get(to);
    log.add(
        new ConsumerRecord<>(
            to.topic(),
            to.partition(),
            log.size(),
            ++clock,
            TimestampType.LOG_APPEND_TIME,
            0,
            0,
            key,
            value,
            headers,
            Optional.empty()));
    return log.get(log.size() - 1);
  }

  private ConsumerRecords<byte[], byte[]> fetch() {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
    Set<TopicPartition> full = agenda.full();
    logs.forEach(
        (partition, log) -> {
          int from = (int) fetchedTo(partition);
          int to = Math.min(log.size(), from + random.nextInt(12) - 5);
          if (to > from && tasks.containsKey(partition.partition()) && !full.contains(partition)) {
            records.put(partition, List.copyOf(log.subList(from, to)));
            next.put(partition, new OffsetAndMetadata(to));
            fetched.put(partition, to);
          }
        });
    return new ConsumerRecords<>(records, next);
  }

  private void process(ConsumerRecord<byte[], byte[]> record) {
    Task task = tasks.get(record.partition());
    InputRecord input =
        new InputRecord(
            Position.of(record),
            record.timestamp(),
            record.key(),
            record.value(),
            record.headers(),
            true);
    task.processor().process(new Record<>(record.key(), input, clock));
    for (var forward : task.context().forwarded()) {
      byte[] value = forward.record().value().value();
      Headers headers = forward.record().headers();
      transaction.add(
          forward.childName().orElseThrow().equals(BackboneTopology.DETOUR)
              ? () ->
                  append(
                      new TopicPartition(DETOUR, homes.of(record.key())),
                      record.key(),
                      value,
                      headers)
              : () ->
                  outputs
                      .computeIfAbsent(new String(record.key(), UTF_8), first -> new ArrayList<>())
                      .add(describe(value, headers)));
    }
    task.context().resetForwards();
  }

  private void start(int partition) {
    Properties settings = new Properties();
    settings.put("application.id", "test");
    var context =
        new MockProcessorContext<byte[], BackboneTopology.Outgoing>(
            settings, new TaskId(0, partition), null);
    KeyValueStore<byte[], byte[]> store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(BackboneTopology.STORE),
                Serdes.ByteArray(),
                Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    store.putAll(changelog.getOrDefault(partition, List.of()));
    SnapshotProcessor processor =
        new SnapshotProcessor(homes, decider, new RegistryWait(), desks, ProcessorListener.NONE);
    processor.init(context);
    tasks.put(partition, new Task(processor, context, store));
  }

  private void commit() {
    transaction.forEach(Runnable::run);
    transaction.clear();
    committed.putAll(processed);
    tasks.forEach(
        (partition, task) -> {
          changelog.put(partition, new ArrayList<>());
          try (var all = task.store().all()) {
            all.forEachRemaining(changelog.get(partition)::add);
          }
        });
  }

  private void abort() {
    transaction.clear();
    tasks.values().forEach(task -> task.processor().close());
    tasks.keySet().forEach(agenda::giveBack);
    tasks.clear();
    for (Map<TopicPartition, Integer> offsets : List.of(fetched, processed)) {
      offsets.clear();
      offsets.putAll(committed);
    }
  }
}
