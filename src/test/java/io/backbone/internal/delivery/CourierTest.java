package io.backbone.internal.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.endpoint.Backoff;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class CourierTest {
  private static final String TOPIC = "sets";
  private static final List<TopicPartition> PARTITIONS =
      List.of(new TopicPartition(TOPIC, 0), new TopicPartition(TOPIC, 1));

  @Test
  void aNewTargetGetsTheCurrentRolesAndThenEveryResult() throws Exception {
    World world = new World(0, false);
    List.of("a", "b", "a", "gone", "a").forEach(network -> world.write(network, false));
    world.write("gone", true);
    world.settle();
    assertThat(world.received).isEqualTo(Map.of("a", List.of(4), "b", List.of(1)));

    world.restart();
    world.write("a", false);
    world.write("a", false);
    world.write("b", true);
    world.settle();
    assertThat(world.received).isEqualTo(Map.of("a", List.of(4, 6, 7), "b", List.of(1, 8)));
  }

  @Test
  void aNetworkThatIsRefusedHoldsUpNoOtherAndLosesNothing() throws Exception {
    World world = new World(0, false);
    world.settle();
    world.refused.add("a");
    List.of("a", "c", "a", "c").forEach(network -> world.write(network, false));
    world.settle();
    assertThat(world.received).isEqualTo(Map.of("c", List.of(1, 3)));
    assertThat(world.health.status().problem()).isEqualTo("refused, for the network \"a\"");

    world.restart();
    world.refused.clear();
    world.settle();
    assertThat(world.received).isEqualTo(Map.of("a", List.of(0, 2), "c", List.of(1, 3)));
    assertThat(world.health.status().up()).isTrue();
  }

  @Test
  void whateverFailsEachResultArrivesAndNoneOutOfOrder() throws Exception {
    for (int seed = 0; seed < 200; seed++) {
      World world = new World(seed, seed % 2 == 0);
      Random random = world.random;
      int networks = seed % 5 == 0 ? 2 * Courier.MOST_HELD : 5;
      for (int i = random.nextInt(30); i > 0; i--) {
        world.write("n" + random.nextInt(networks), random.nextInt(8) == 0);
      }
      int joinedAt = world.written.size();
      world.step();
      for (int round = 0; round < 100; round++) {
        world.failures = round / 25 == 1 && seed % 3 != 0 ? 0.97 : 0.2;
        world.crashes = 0.03;
        for (int i = random.nextInt(4); i > 0; i--) {
          world.write("n" + random.nextInt(networks), random.nextInt(8) == 0);
        }
        world.step();
      }
      world.failures = 0;
      world.crashes = 0;
      world.settle();

      Map<String, Integer> current = new HashMap<>();
      for (int number = 0; number < world.written.size(); number++) {
        Delivery result = world.written.get(number);
        current.put(result.networkId(), number);
        if (result.retired()) {
          current.remove(result.networkId());
        }
        if (number >= joinedAt) {
          assertThat(world.received.get(result.networkId())).as("seed " + seed).contains(number);
        }
      }
      assertThat(world.retained).as("seed " + seed).isEqualTo(current);
      for (List<Integer> numbers : world.received.values()) {
        assertThat(numbers).as("seed " + seed).isSorted();
      }
    }
  }

  private static final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** A topic, a consumer group and a target, all of which outlive the courier. */
  private static final class World implements Target {
    final Random random;
    final List<Delivery> written = new ArrayList<>();
    final Map<String, List<Integer>> received = new HashMap<>();
    final Map<String, Integer> retained = new HashMap<>();
    final Set<String> refused = new HashSet<>();
    final EndpointHealth health = new EndpointHealth(EndpointStatus.Kind.TARGET, "test");
    double failures;
    double crashes;

    private final boolean forgets;
    private final Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> log =
        Map.of(PARTITIONS.get(0), new ArrayList<>(), PARTITIONS.get(1), new ArrayList<>());
    private final Map<TopicPartition, OffsetAndMetadata> group = new HashMap<>();
    private final Map<String, Delivery> unpacked = new HashMap<>();
    private boolean connected = true;
    private Courier courier;

    World(int seed, boolean forgets) {
      this.random = new Random(seed);
      this.forgets = forgets;
    }

    /** Odd offsets are left to transaction markers. */
    void write(String network, boolean retired) {
      TopicPartition partition = PARTITIONS.get(network.hashCode() % 2);
      List<ConsumerRecord<byte[], byte[]>> records = log.get(partition);
      long offset = 2L * records.size();
      records.add(
          new ConsumerRecord<>(
              TOPIC,
              partition.partition(),
              offset,
              network.getBytes(UTF_8),
              retired ? null : new byte[0]));
      Delivery delivery = new Delivery(network, retired, String.valueOf(written.size()));
      unpacked.put(partition.partition() + "@" + offset, delivery);
      written.add(delivery);
    }

    void restart() {
      courier = null;
    }

    void step() throws InterruptedException {
      if (courier == null) {
        Member consumer = new Member();
        courier =
            new Courier(
                consumer,
                record -> Optional.of(unpacked.get(record.partition() + "@" + record.offset())),
                this,
                health,
                new Backoff(Duration.ZERO, Duration.ZERO),
                () -> false);
        consumer.assign(PARTITIONS);
        courier.onPartitionsAssigned(PARTITIONS);
      }
      try {
        courier.step();
      } catch (Crash e) {
        restart();
      }
    }

    /** Steps until nothing has arrived for longer than a pass over the topic takes. */
    void settle() throws InterruptedException {
      for (int idle = 0; idle < written.size() + 5; idle++) {
        long before = health.status().messages();
        step();
        idle = health.status().messages() == before ? idle : 0;
      }
    }

    @Override
    public void deliver(Delivery delivery) throws EndpointException {
      boolean fails = random.nextDouble() < failures;
      if (refused.contains(delivery.networkId()) || (fails && random.nextBoolean())) {
        throw new EndpointException("refused");
      }
      int number = Integer.parseInt(delivery.json());
      received.computeIfAbsent(delivery.networkId(), network -> new ArrayList<>()).add(number);
      retained.compute(delivery.networkId(), (network, old) -> delivery.retired() ? null : number);
      maybeCrash();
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

    private void maybeCrash() {
      if (random.nextDouble() < crashes) {
        throw new Crash();
      }
    }

    /** Unlike its parent, it serves a record again after a seek. */
    private final class Member extends MockConsumer<byte[], byte[]> {
      Member() {
        super("earliest");
        log.forEach(
            (partition, records) -> {
              updateBeginningOffsets(Map.of(partition, 0L));
              updateEndOffsets(Map.of(partition, 2L * records.size()));
            });
      }

      @Override
      public synchronized ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> batch = new HashMap<>();
        for (TopicPartition partition : PARTITIONS) {
          List<ConsumerRecord<byte[], byte[]>> records = log.get(partition);
          int from = (int) (position(partition) + 1) / 2;
          int to = Math.min(records.size(), from + 1 + random.nextInt(6));
          if (!paused().contains(partition)) {
            batch.put(partition, IntStream.range(from, to).mapToObj(records::get).toList());
            seek(partition, 2L * to);
          }
        }
        return new ConsumerRecords<>(batch, Map.of());
      }

      @Override
      public synchronized void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets) {
        maybeCrash();
        offsets.values().forEach(offset -> assertThat(offset.metadata()).hasSizeLessThan(4096));
        group.putAll(offsets);
      }

      @Override
      public synchronized Map<TopicPartition, OffsetAndMetadata> committed(
          Set<TopicPartition> all) {
        return new HashMap<>(group);
      }
    }
  }
}
