package io.backbone.internal.processor;

import static io.backbone.internal.replay.WithHistory.path;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.Feed;
import io.backbone.internal.fixture.Outputs;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithCluster;
import io.backbone.internal.kafka.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A network has one state and one order, whichever partitions its records arrive on. */
@Execution(ExecutionMode.CONCURRENT)
class PartitionsIT extends WithCluster {
  private static final List<String> NETWORKS = List.of("n0", "n1", "n2", "n3", "n4", "n5", "n6");
  private static final Instant LIVE = Instant.parse("2026-01-01T00:00:00Z");

  private final Random random = new Random(20);

  @Test
  void otherPeoplesProducersShareANetworkWithPublish() throws Exception {
    Deployment deployment = deployment("foreign");
    String topic = deployment.topics().snapshots();
    String python =
        "import sys, confluent_kafka as k; p = k.Producer({'bootstrap.servers': sys.argv[1]});"
            + " p.produce(sys.argv[2], key='plant', value=sys.stdin.read()); sys.exit(p.flush(60))";
    assumeTrue(
        succeeds("", "kcat", "-V")
            && succeeds("", "/usr/bin/python3", "-c", "import confluent_kafka"));
    Path old =
        Files.writeString(
            folder.resolve("plant.json"), path("xyz", Instant.parse("2020-01-01T00:00:00Z")));
    try (Processor processor = deployment.processor();
        Outputs outputs = new Outputs(deployment)) {
      assertThat(
              succeeds(
                  "plant|" + path("abc", LIVE),
                  "kcat",
                  "-P",
                  "-b",
                  deployment.broker(),
                  "-t",
                  topic,
                  "-K|"))
          .isTrue();
      assertThat(deployment.command("publish", old.toString()).err())
          .contains("1 will be rejected as stale");
      processor.start(Throwable::printStackTrace);
      outputs.await(2);
      assertThat(outputs.reasons()).containsExactly("stale");
      assertThat(outputs.sourcesOf("plant").get(0).partition())
          .isNotEqualTo(processor.home("plant").partition());

      assertThat(deployment.command("publish", "--retire", "plant").err())
          .contains("retired 1 network");
      assertThat(
              succeeds(
                  path("abc", LIVE), "/usr/bin/python3", "-c", python, deployment.broker(), topic))
          .isTrue();
      outputs.await(4);
      assertThat(outputs.sets())
          .extracting(set -> set.getAdded())
          .containsExactly(List.of("b"), List.of("b"));
      assertThat(deployment.command("publish", "--retire", "plant").err())
          .contains("retired 1 network");
      outputs.await(5);
      assertReproduced(deployment, 5);
    }
  }

  @Test
  void scatteredRecordsAreDecidedAsTheyArrivedInABacklogAndLive() throws Exception {
    Deployment deployment = deployment("scattered");
    try (Processor processor = deployment.processor();
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      List<String> keys = new ArrayList<>();
      for (int i = 0; i < 200; i++) {
        if (i == 140) {
          processor.start(Throwable::printStackTrace);
          outputs.await(i);
        }
        keys.add(NETWORKS.get(random.nextInt(NETWORKS.size())));
        // The backlog is more than one fetch holds, and its partitions fill unevenly.
        int partition = Math.min(2, random.nextInt(5));
        String json = path("abcde", null) + " ".repeat(i < 140 ? 40_000 : 0);
        send(feed, deployment, keys.get(i), partition, i % 11 == 0 ? null : json);
        feed.finish();
        // Between partitions, only a later millisecond is later.
        for (long now = System.currentTimeMillis(); System.currentTimeMillis() == now; ) {
          Thread.onSpinWait();
        }
      }
      List<Position> sent = feed.finish();
      outputs.awaitExactly(sent);

      for (String network : NETWORKS) {
        List<Position> arrived =
            IntStream.range(0, sent.size())
                .filter(i -> keys.get(i).equals(network))
                .mapToObj(sent::get)
                .toList();
        assertThat(outputs.sourcesOf(network)).isEqualTo(arrived);
      }
      assertReproduced(deployment, sent.size());
      assertThat(deployment.command("replay", "--audit", "--partition=2").out())
          .contains("no faults");
      assertThat(deployment.command("replay", "--audit", "--from-offset=20").out())
          .contains("no faults");
    }
  }

  @Test
  void anOldSnapshotThatOvertakesTheLiveOneDoesNotMakeItSuspect() throws Exception {
    Deployment deployment = deployment("overtaken");
    try (Processor processor = deployment.processor();
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment);
        var slow =
            new KafkaProducer<>(
                Map.of(
                    "bootstrap.servers", deployment.broker(), "transactional.id", "slow-producer"),
                new StringSerializer(),
                new StringSerializer())) {
      processor.start(Throwable::printStackTrace);
      int home = processor.home("plant").partition();
      // It arrives first, and nobody can read it until the old one is solved.
      slow.initTransactions();
      slow.beginTransaction();
      slow.send(
              new ProducerRecord<>(
                  deployment.topics().snapshots(), (home + 1) % 3, "plant", path("abc", LIVE)))
          .get();
      send(feed, deployment, "plant", home, path("xyz", Instant.parse("2020-01-01T00:00:00Z")));
      outputs.await(1);
      slow.commitTransaction();
      outputs.await(2);

      assertThat(outputs.sets())
          .extracting(set -> set.getDominatingSet())
          .containsExactly(List.of("y"), List.of("b"));
      assertReproduced(deployment, 2);
    }
  }

  @Test
  void twoInstancesKeepEveryStateWhenAllTopicsGainPartitions() throws Exception {
    Deployment deployment = deployment("growing");
    try (Processor first = deployment.processor();
        Processor second = deployment.processor();
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      first.start(Throwable::printStackTrace);
      second.start(Throwable::printStackTrace);
      awaitBothAtWork(first, second, 3);
      NETWORKS.forEach(network -> feed.send("quiet-" + network, Wire.utf8(path("abc", LIVE))));
      scatter(feed, deployment, 3);
      outputs.awaitExactly(feed.finish());

      Map<String, NewPartitions> more = new HashMap<>();
      deployment.topics().all().forEach(topic -> more.put(topic, NewPartitions.increaseTo(5)));
      more.remove(deployment.topics().rejections());
      ADMIN.createPartitions(more).all().get();
      scatter(feed, deployment, 3);
      awaitBothAtWork(first, second, 5);
      scatter(feed, deployment, 5);
      for (String network : NETWORKS) {
        int home = first.home("quiet-" + network).partition();
        send(feed, deployment, "quiet-" + network, home, path("abc", LIVE.minusSeconds(1)));
        send(feed, deployment, "quiet-" + network, home, path("abc", LIVE));
      }

      // These outputs read only the three partitions that there were, so no network has left its
      // own.
      List<Position> sent = feed.finish();
      outputs.awaitExactly(sent);
      assertThat(outputs.sets())
          .filteredOn(set -> set.getNetworkId().startsWith("quiet-") && set.getAdded().isEmpty())
          .hasSize(NETWORKS.size());
      assertReproduced(deployment, sent.size());
    }
  }

  @Test
  void aCompressedStrayThatIsLargerThanTheTopicsTakeGetsHome() throws Exception {
    Deployment deployment = deployment("packed");
    for (String topic :
        List.of(deployment.topics().snapshots(), ProcessorConfig.detour("packed"))) {
      ADMIN
          .createTopics(
              List.of(
                  new NewTopic(topic, 3, (short) 1).configs(Map.of("max.message.bytes", "20000"))))
          .all()
          .get();
    }
    Map<String, Object> settings =
        Map.of("bootstrap.servers", deployment.broker(), "compression.type", "gzip");
    try (Processor processor = deployment.processor();
        var producer =
            new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
        Outputs outputs = new Outputs(deployment)) {
      processor.start(Throwable::printStackTrace);
      int elsewhere = (processor.home("net").partition() + 1) % 3;
      producer
          .send(
              new ProducerRecord<>(
                  deployment.topics().snapshots(),
                  elsewhere,
                  "net",
                  path("abc", null) + " ".repeat(100_000)))
          .get();
      outputs.await(1);
      assertThat(outputs.sets()).hasSize(1);
    }
  }

  /**
   * Dated, undated, late, suspect and broken snapshots and retirements, as fast as they will go.
   */
  private void scatter(Feed feed, Deployment deployment, int partitions) throws Exception {
    for (int i = 0; i < 120; i++) {
      String nodes = List.of("abcde", "abcdef", "bcdefg", "uvw").get(random.nextInt(4));
      Instant time = random.nextBoolean() ? null : LIVE.plusSeconds(i + random.nextInt(30));
      String json = i % 23 == 0 ? null : i % 31 == 0 ? "{" : path(nodes, time);
      send(feed, deployment, NETWORKS.get(random.nextInt(3)), random.nextInt(partitions), json);
      if (i % 4 == 0) {
        feed.finish();
      }
    }
  }

  private static void send(
      Feed feed, Deployment deployment, String network, int partition, String json) {
    feed.send(
        new ProducerRecord<>(
            deployment.topics().snapshots(),
            partition,
            Wire.utf8(network),
            json == null ? null : Wire.utf8(json)));
  }

  private static void awaitBothAtWork(Processor first, Processor second, int partitions) {
    await()
        .atMost(RunProcess.PATIENCE)
        .until(
            () ->
                tasks(first) > 0
                    && tasks(second) > 0
                    && tasks(first) + tasks(second) == partitions);
  }

  private static int tasks(Processor processor) {
    return processor.health().ready()
        ? processor.streams().metadataForLocalThreads().stream()
            .mapToInt(thread -> thread.activeTasks().size())
            .sum()
        : 0;
  }

  private static void assertReproduced(Deployment deployment, int records) {
    assertThat(deployment.command("replay", "--summary-only").out())
        .contains("identical: %1$d of %1$d".formatted(records));
    assertThat(deployment.command("replay", "--audit").out())
        .contains("no faults")
        .doesNotContain("not checked");
  }

  private static boolean succeeds(String input, String... command) throws InterruptedException {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      try (var in = process.getOutputStream()) {
        in.write(Wire.utf8(input));
      }
      process.getInputStream().transferTo(System.err);
      return process.waitFor() == 0;
    } catch (IOException missing) {
      return false;
    }
  }
}
