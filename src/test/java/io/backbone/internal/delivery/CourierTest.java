package io.backbone.internal.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CourierTest {
  @Test
  void aNewTargetGetsTheCurrentRolesAndThenEveryResult() throws Exception {
    DeliveryWorld world = new DeliveryWorld(0, false);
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
    DeliveryWorld world = new DeliveryWorld(0, false);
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

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void howeverManyNetworksFailOrHangAnotherGoesAtOnceAndNoneLosesAResult(boolean hang)
      throws Exception {
    DeliveryWorld world = new DeliveryWorld(0, false);
    world.batch = 200;
    world.settle();
    List<String> bad = IntStream.range(0, 3 * Attempts.MOST).mapToObj(i -> "bad" + i).toList();
    (hang ? world.hanging : world.refused).addAll(bad);
    bad.forEach(network -> world.write(network, false));
    bad.forEach(network -> world.write(network, false));
    world.tick = Duration.ofMillis(hang ? 10 : 1);
    Duration start = world.now;
    world.write("good", false);
    world.stepUntil(() -> world.received.containsKey("good"));
    assertThat(world.now.minus(start)).isLessThan(Duration.ofSeconds(15));
    assertThat(world.mostAtOnce).isLessThanOrEqualTo(Attempts.MOST);

    world.tick = Duration.ofSeconds(1);
    world.stepUntil(() -> world.health.status().waitingCount() == bad.size());
    assertThat(world.health.status().waiting()).hasSize(100).startsWith("bad0");
    assertThat(world.health.status().problem()).contains("\"bad0\"", "\"bad1\"", "and 762 more");

    world.restart();
    world.hanging.clear();
    world.refused.clear();
    world.settle();
    for (int i = 0; i < bad.size(); i++) {
      assertThat(world.received.get(bad.get(i))).containsExactly(i, bad.size() + i);
    }
    assertThat(world.health.status().up()).isTrue();
  }

  @Test
  void aTargetThatAnswersPromptlyGetsOneDeliveryAtATime() throws Exception {
    DeliveryWorld world = new DeliveryWorld(0, false);
    world.settle();
    world.tick = Duration.ofMillis(10);
    IntStream.range(0, 100).forEach(i -> world.write("n" + i, false));
    world.stepUntil(() -> world.received.size() == 100);
    assertThat(world.mostAtOnce).isOne();
  }

  @Test
  void retiringEndsTheWaitOfANetworkThatIsRefusedButLosesNothingInAnOutage() throws Exception {
    DeliveryWorld world = new DeliveryWorld(0, false);
    world.settle();
    world.refused.addAll(List.of("unknown", "unlucky"));
    world.refusedOutright.add("unknown");
    for (String network : List.of("unknown", "unlucky")) {
      world.write(network, false);
      world.write(network, false);
      world.write(network, true);
    }
    world.settle();
    assertThat(world.health.status().waiting()).containsExactly("unlucky");

    world.refused.clear();
    world.write("unknown", false);
    world.settle();
    assertThat(world.received)
        .isEqualTo(Map.of("unlucky", List.of(3, 4, 5), "unknown", List.of(6)));
  }

  @Test
  void aBookmarkOfRelease020GoesOnWhereItStood() throws Exception {
    DeliveryWorld world = new DeliveryWorld(0, false, 1);
    List.of("plant", "plant", "map", "map").forEach(network -> world.write(network, false));
    try (InputStream sample =
        getClass().getResourceAsStream("/released/0.2.0/target-bookmark.txt")) {
      world.group.put(
          world.partitions.get(0),
          new OffsetAndMetadata(0, new String(sample.readAllBytes(), UTF_8).strip()));
    }
    world.settle();
    assertThat(world.received).isEqualTo(Map.of("plant", List.of(0, 1), "map", List.of(3)));
  }

  @Test
  void aPartitionThatIsAddedIsReadFromItsBeginning() throws Exception {
    DeliveryWorld world = new DeliveryWorld(0, false, 1);
    world.settle();
    world.addPartition();
    List.of("a", "a", "a").forEach(network -> world.write(network, false));
    world.restart();
    world.settle();
    assertThat(world.log.get(world.partitions.get(1))).hasSize(3);
    assertThat(world.received).isEqualTo(Map.of("a", List.of(0, 1, 2)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNetworkWhoseOwedResultsAreCompactedGetsItsCurrentRoles(boolean restart) throws Exception {
    DeliveryWorld world = new DeliveryWorld(0, false, 1);
    world.shelfBytes = 1000;
    world.settle();
    world.refused.addAll(List.of("a", "b"));
    List.of("a", "b", "a", "b", "a", "c").forEach(network -> world.write(network, false));
    world.settle();
    world.compact();
    if (restart) {
      world.restart();
    }
    world.refused.clear();
    world.settle();
    assertThat(world.retained).isEqualTo(Map.of("a", 4, "b", 3, "c", 5));
    assertThat(world.health.status().up()).isTrue();
  }

  @Test
  void aBookmarkFitsHoweverScatteredTheNetworksAre() {
    Random random = new Random(1);
    Shelf shelf = new Shelf(0);
    TopicPartition partition = new TopicPartition("sets", 0);
    Backlog backlog = new Backlog(partition, Bookmark.at(0, false, 1), 1, false, 0, 0, shelf);
    List<Lane> owing = new ArrayList<>();
    long offset = 0;
    for (int network = 0; network < 20_000; network++) {
      offset += 1 + random.nextInt(100);
      Lane lane = backlog.read("n" + network, new ConsumerRecord<>("sets", 0, offset, null, null));
      owing.add(lane);
    }
    backlog.reached(offset + 1);
    Bookmark allOwed = Bookmark.of(backlog.bookmark(owing).toOffset());
    assertThat(allOwed.owesCurrent()).as("a target that is down loses nothing").isFalse();
    assertThat(allOwed.marks()).isEmpty();

    owing.stream().filter(lane -> random.nextBoolean()).forEach(Lane::dealtWithAllSoFar);
    owing.removeIf(lane -> !lane.owes());
    assertThat(backlog.bookmark(owing).fits()).isTrue();
    assertThat(backlog.bookmark(owing).owesCurrent()).isTrue();

    owing.subList(2000, owing.size()).forEach(Lane::dealtWithAllSoFar);
    owing.removeIf(lane -> !lane.owes());
    assertThat(Bookmark.of(backlog.bookmark(owing).toOffset()).marks()).hasSize(2000);
  }

  @Test
  void whateverFailsEachResultArrivesAndNoneOutOfOrder() throws Exception {
    for (int seed = 0; seed < 200; seed++) {
      DeliveryWorld world = new DeliveryWorld(seed, seed % 2 == 0);
      Random random = world.random;
      world.shelfBytes = seed % 4 < 2 ? 1000 + random.nextInt(30_000) : 1 << 20;
      world.delays = random.nextDouble() / 2;
      int networks = seed % 5 == 0 ? 64 : 5;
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
      world.delays = 0;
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
}
