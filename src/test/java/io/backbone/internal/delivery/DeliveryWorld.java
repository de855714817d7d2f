package io.backbone.internal.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.avro.DominatingSet;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;

/** A topic, a consumer group and a target, which outlive the courier, on one thread and clock. */
final class DeliveryWorld implements Target {
  private static final String TOPIC = "sets";
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private static final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private record Running(Attempt attempt, Runnable work) {}

  final Random random;
  final List<TopicPartition> partitions = new ArrayList<>();
  final Map<TopicPartition, NavigableMap<Long, ConsumerRecord<byte[], byte[]>>> log =
      new HashMap<>();
  final Map<TopicPartition, OffsetAndMetadata> group = new HashMap<>();
  final List<Delivery> written = new ArrayList<>();
  final Map<String, List<Integer>> received = new HashMap<>();
  final Map<String, Integer> retained = new HashMap<>();
  final Set<String> refused = new HashSet<>();
  final Set<String> refusedOutright = new HashSet<>();
  final Set<String> hanging = new HashSet<>();
  EndpointHealth health;
  double failures;
  double crashes;
  double delays;
  int batch = 6;
  long shelfBytes = 1 << 16;
  int mostAtOnce;
  Duration now = Duration.ZERO;
  Duration tick = Duration.ofMillis(300);

  private final boolean forgets;
  private final Map<String, Delivery> unpacked = new HashMap<>();
  private final List<Running> running = new ArrayList<>();
  private boolean connected = true;
  private Courier courier;
  private Shelf shelf;

  DeliveryWorld(int seed, boolean forgets) {
    this(seed, forgets, 2);
  }

  DeliveryWorld(int seed, boolean forgets, int partitions) {
    this.random = new Random(seed);
    this.forgets = forgets;
    for (int i = 0; i < partitions; i++) {
      addPartition();
    }
  }

  void addPartition() {
    TopicPartition partition = new TopicPartition(TOPIC, partitions.size());
    partitions.add(partition);
    log.put(partition, new TreeMap<>());
  }

  /** Odd offsets are left to transaction markers. */
  void write(String network, boolean retired) {
    TopicPartition partition = partitions.get(Math.floorMod(network.hashCode(), partitions.size()));
    long offset = end(partition);
    log.get(partition)
        .put(
            offset,
            new ConsumerRecord<>(
                TOPIC,
                partition.partition(),
                offset,
                network.getBytes(UTF_8),
                retired ? null : new byte[0]));
    Delivery delivery =
        new Delivery(network, retired ? null : new DominatingSet(), String.valueOf(written.size()));
    unpacked.put(partition.partition() + "@" + offset, delivery);
    written.add(delivery);
  }

  void compact() {
    Set<String> seen = new HashSet<>();
    for (var records : log.values()) {
      records.descendingMap().values().removeIf(each -> !seen.add(new String(each.key(), UTF_8)));
    }
  }

  /** As after kill -9. */
  void restart() {
    courier = null;
    running.clear();
  }

  void step() throws InterruptedException {
    now = now.plus(tick);
    try {
      if (courier == null) {
        start();
      }
      courier.step(Duration.ZERO);
      assertThat(shelf.isBelow(1 + 500.0 / shelfBytes)).isTrue();
      mostAtOnce = Math.max(mostAtOnce, running.size());
      running.removeIf(this::finish);
      maybeCrash();
    } catch (Crash e) {
      restart();
    }
  }

  void stepUntil(BooleanSupplier done) throws InterruptedException {
    for (int steps = 0; !done.getAsBoolean(); steps++) {
      assertThat(steps).isLessThan(20_000);
      step();
    }
  }

  /** Steps until nothing has arrived for longer than a pause and a pass over the topic take. */
  void settle() throws InterruptedException {
    step();
    for (int idle = 0; idle < 2 * written.size() / batch + 80; idle++) {
      long before = health.status().messages();
      step();
      idle = health.status().messages() == before ? idle : 0;
    }
  }

  @Override
  public void deliver(Delivery delivery) throws EndpointException {
    String network = delivery.networkId();
    boolean fails = random.nextDouble() < failures;
    if (!connected
        || refused.contains(network)
        || hanging.contains(network)
        || (fails && random.nextBoolean())) {
      throw new EndpointException("refused", refusedOutright.contains(network), Duration.ZERO);
    }
    int number = Integer.parseInt(delivery.json());
    received.computeIfAbsent(network, first -> new ArrayList<>()).add(number);
    retained.compute(network, (same, old) -> delivery.retired() ? null : number);
    if (fails) {
      if (forgets && random.nextInt(4) == 0) {
        connected = false;
        retained.clear();
      }
      throw new EndpointException("the answer was lost");
    }
  }

  @Override
  public boolean forgets() {
    return forgets;
  }

  @Override
  public boolean isConnected() {
    return connected;
  }

  @Override
  public void connect() {
    connected = true;
  }

  private void start() {
    Member consumer = new Member();
    health = new EndpointHealth(EndpointStatus.Kind.TARGET, "test");
    shelf = new Shelf(shelfBytes);
    courier =
        new Courier(
            new Courier.Reading(consumer, new Rereader(new Member()), network -> true, shelf),
            this,
            new Dispatcher(
                new Attempts(this, (attempt, work) -> running.add(new Running(attempt, work))),
                record -> Optional.of(unpacked.get(record.partition() + "@" + record.offset())),
                health,
                () -> now.toNanos()),
            health,
            () -> now.toNanos());
    consumer.assign(partitions);
    courier.onPartitionsAssigned(partitions);
  }

  private boolean finish(Running each) {
    Attempt attempt = each.attempt();
    boolean hangs =
        hanging.contains(attempt.lane.networkId)
            && !attempt.isBrokenOff()
            && now.toNanos() - attempt.startedAt < TIMEOUT.toNanos();
    if (hangs || random.nextDouble() < delays) {
      return false;
    }
    each.work().run();
    return true;
  }

  private long end(TopicPartition partition) {
    return log.get(partition).isEmpty() ? 0 : log.get(partition).lastKey() + 2;
  }

  private void maybeCrash() {
    if (random.nextDouble() < crashes) {
      throw new Crash();
    }
  }

  /** Unlike its parent, it serves a record again after a seek. */
  private final class Member extends MockConsumer<byte[], byte[]> {
    Member() {
      super("earliest");
      for (TopicPartition partition : partitions) {
        updateBeginningOffsets(Map.of(partition, 0L));
        updateEndOffsets(Map.of(partition, end(partition)));
      }
      updatePartitions(
          TOPIC,
          partitions.stream()
              .map(each -> new PartitionInfo(TOPIC, each.partition(), null, null, null))
              .toList());
    }

    @Override
    public synchronized ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> all = new HashMap<>();
      for (TopicPartition partition : assignment()) {
        List<ConsumerRecord<byte[], byte[]>> records =
            log.get(partition).tailMap(position(partition)).values().stream()
                .limit(random.nextInt(batch + 1))
                .toList();
        if (!records.isEmpty()) {
          all.put(partition, records);
          seek(partition, records.get(records.size() - 1).offset() + 2);
        }
      }
      return new ConsumerRecords<>(all, Map.of());
    }

    @Override
    public synchronized void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets) {
      maybeCrash();
      offsets.values().forEach(offset -> assertThat(offset.metadata()).hasSizeLessThan(4097));
      group.putAll(offsets);
    }

    @Override
    public synchronized Map<TopicPartition, OffsetAndMetadata> committed(Set<TopicPartition> all) {
      return new HashMap<>(group);
    }
  }
}
