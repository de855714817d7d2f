package io.backbone.internal.replay;

import static io.backbone.internal.replay.WithHistory.pairs;
import static io.backbone.internal.replay.WithHistory.path;
import static io.backbone.internal.replay.WithHistory.tooDenseToCertify;
import static io.backbone.internal.replay.WithHistory.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backbone.avro.DominatingSet;
import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.cli.Main;
import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.processor.Processor;
import io.backbone.internal.processor.ProcessorConfig;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.replay.history.KafkaLog;
import io.backbone.internal.replay.history.Log;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.verify.ResultLines;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The command beside a running processor on a real broker. The last tests damage the topics. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(300)
class ReplayIT {
  private record Run(int status, String out, String err) {}

  private static final Topics LIVE = Topics.DEFAULT;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final String LIVE_OPTIONS =
      "--pipeline=paper --consistency --effort=fast --max-link-loss=1";
  private static final String OUTCOMES = "12 sets, 1 withheld, 6 rejected, 1 retired";

  @TempDir private static Path folder;
  private static EmbeddedCluster cluster;
  private static Admin admin;
  private static Processor processor;
  private static KafkaProducer<String, byte[]> producer;
  private static SerdeFactory serdes;

  @BeforeAll
  static void makeHistory() throws Exception {
    cluster = EmbeddedCluster.start(folder.resolve("cluster"));
    serdes = SerdeFactory.of(cluster.registryUrl());
    Map<String, Object> kafka = Map.of("bootstrap.servers", cluster.bootstrapServers());
    admin = Admin.create(kafka);
    NewTopic narrow =
        new NewTopic(LIVE.certifications(), 2, (short) 1)
            .configs(Map.of("max.message.bytes", "20000"));
    admin.createTopics(List.of(narrow)).all().get();
    TopicLayout layout = new TopicLayout(true, 4, null, null);
    StreamPolicy rules = WithHistory.rules(WithHistory.settings(true, 1));
    processor =
        Processor.create(
            new ProcessorConfig(
                "backbone",
                LIVE,
                layout,
                rules,
                kafka,
                folder.resolve("state"),
                16 << 20,
                1,
                1,
                null),
            serdes,
            ProcessorListener.NONE);
    processor.start(Throwable::printStackTrace);
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", cluster.bootstrapServers(), "transactional.id", "test"),
            new StringSerializer(),
            new ByteArraySerializer());
    producer.initTransactions();
    sendHistory();
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofSeconds(1))
        .until(() -> run("tail --from-beginning --to-end --events").out().lines().count() == 20);
  }

  /** Partitions 0 and 1 end in an aborted transaction, and the other two stay empty. */
  private static void sendHistory() {
    Serializer<GraphSnapshot> avro = serdes.create(GraphSnapshot.class).serializer();
    MovingMesh north = new MovingMesh("north", 30, 1);
    MovingMesh south = new MovingMesh("south", 30, 2);
    for (int step = 0; step < 6; step++) {
      producer.beginTransaction();
      send(0, "north", avro.serialize(LIVE.snapshots(), north.next()));
      send(1, "south", avro.serialize(LIVE.snapshots(), south.next()));
      if (step == 2) {
        send(0, "north", utf8(path("abc", Instant.EPOCH)));
        send(0, "north", utf8(path("abc", Instant.parse("2999-01-01T00:00:00Z"))));
        send(0, "north", utf8("{"));
        send(0, null, utf8("{}"));
        send(0, "north", utf8(tooDenseToCertify()));
        send(1, "south", utf8(pairs(3000)));
        send(1, "south", null);
        send(1, "north", utf8(path("abc", Instant.EPOCH)));
      }
      producer.commitTransaction();
    }
    producer.beginTransaction();
    send(0, "north", null);
    send(1, "south", null);
    producer.flush();
    producer.abortTransaction();
  }

  @AfterAll
  static void stop() {
    producer.close();
    processor.close();
    admin.close();
    cluster.close();
  }

  @Test
  @Order(1)
  void reproducesTheLiveResultsOnStdoutAndLeavesNoTrace() throws Exception {
    Set<String> topics = admin.listTopics().names().get();
    Run replay = run("replay --events --kafka=group.id=backbone " + LIVE_OPTIONS);

    assertThat(replay.err()).contains("replay: " + OUTCOMES, "identical: 20 of 20 outcomes");
    assertThat(replay.out()).contains("\"stale\"", "\"future\"", "\"result-too-large\"");
    assertThat(replay.status()).as("a set was withheld").isEqualTo(3);
    assertThat(replay.out().lines()).containsExactlyInAnyOrderElementsOf(tail(""));
    assertThat(admin.listTopics().names().get()).isEqualTo(topics);
    assertThat(admin.listGroups().all().get())
        .extracting(GroupListing::groupId)
        .containsExactly("backbone");
  }

  @Test
  @Order(2)
  void writesToTopicsOfItsOwnAndToNoOthers() {
    Run replay = run("replay --output-prefix=trial. " + LIVE_OPTIONS);
    assertThat(replay.out()).contains("identical: 20 of 20");
    String own =
        " --sets-topic=trial.dominating-sets --certifications-topic=trial.certifications"
            + " --rejections-topic=trial.rejected-snapshots";
    assertThat(tail(own)).containsExactlyInAnyOrderElementsOf(tail(""));

    assertThat(run("replay --output-prefix=trial.").status()).isEqualTo(2);
    assertThat(run("replay --output-prefix=").err()).contains("a topic of the live processor");
  }

  @Test
  @Order(3)
  void triesAnotherSettingOnARangeIntoAFile() throws IOException {
    Path file = folder.resolve("south.jsonl");
    Run replay =
        run("replay --network=south --from=1d --to-offset=4 --redundancy=2 --output=" + file);

    assertThat(replay.status()).isZero();
    assertThat(replay.out()).contains("identical: 0 of 2", "redundancy 2 (live 1)");
    assertThat(Files.readAllLines(file))
        .extracting(line -> ResultLines.read(line).settings().redundancy())
        .containsExactly(2, 2);
    assertThat(run("replay --from=2999-01-01").err()).contains("no records were replayed");
  }

  @Test
  @Order(3)
  void triesOtherRolesButOnlyThoseThatAreTyped() throws IOException {
    String first = "replay --network=south --to-offset=1 --effort=fast";
    List<String> usual = ResultLines.read(run(first).out().strip()).dominatingSet();
    String outsider =
        IntStream.range(0, 30)
            .mapToObj(i -> "n" + i)
            .filter(id -> !usual.contains(id))
            .findFirst()
            .orElseThrow();
    Path table =
        Files.writeString(folder.resolve("nodes.csv"), "id,role\n" + usual.get(1) + ",excluded\n");

    Run tried =
        run(
            first
                + " --pin=%s --pin=nobody --exclude=%s --nodes=%s"
                    .formatted(outsider, usual.get(0), table));
    assertThat(ResultLines.read(tried.out().strip()).dominatingSet())
        .contains(outsider)
        .doesNotContain(usual.get(0), usual.get(1));
    assertThat(tried.err()).contains("nodes are changed by", "match no node", "nobody");

    Path config = Files.writeString(folder.resolve("live.properties"), "pin=" + outsider);
    assertThat(ResultLines.read(run(first + " --config=" + config).out().strip()).dominatingSet())
        .isEqualTo(usual);
    assertThat(run("replay --audit --pin=n1").status()).isEqualTo(2);
  }

  @Test
  @Order(3)
  void aCombinationThatCannotBeSolvedIsLeftOutOfAComparison() {
    Run replay =
        run(
            "replay --network=south --to-offset=1 --compare=pipeline=full,paper --compare=max-members=off,3");

    assertThat(replay.status()).isZero();
    assertThat(replay.out())
        .contains(
            "pipeline full, max-members 3", "left out of the comparison: max-members 3 cannot")
        .doesNotContain("pipeline paper, max-members 3");
  }

  @Test
  @Order(3)
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsAFailure() {
    Run replay = run("replay --output=/dev/full");
    assertThat(replay.err()).contains("cannot write all of /dev/full");
    assertThat(replay.status()).isEqualTo(1);
  }

  @Test
  @Order(4)
  void waitsForTheRegistry() throws Exception {
    cluster.stopRegistry();
    StringWriter err = new StringWriter();
    CompletableFuture<Run> replay =
        CompletableFuture.supplyAsync(
            () -> run("replay --summary-only " + LIVE_OPTIONS, err),
            task -> new Thread(task).start());
    try {
      await()
          .atMost(PATIENCE)
          .until(() -> err.toString().contains("waiting for the schema registry"));
    } finally {
      cluster.startRegistry();
    }
    assertThat(replay.get().out()).contains("replay: " + OUTCOMES, "identical: 20 of 20");
  }

  @Test
  @Order(5)
  void theAuditPassesUntilAForgedResultIsCommitted() {
    Run clean = run("replay --audit");
    assertThat(clean.out()).contains("sound: " + OUTCOMES).doesNotContain("not checked");
    assertThat(clean.status()).isZero();

    SolveResult real = ResultLines.read(run("replay --partition=0 --to-offset=1").out().strip());
    DominatingSet forged = AvroMapping.toSet(real, new Position(LIVE.snapshots(), 0, 0));
    forged.setDominatingSet(List.of("n0"));
    byte[] value = serdes.create(DominatingSet.class).serializer().serialize(LIVE.sets(), forged);
    for (boolean commit : List.of(false, true)) {
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(LIVE.sets(), "north", value));
      producer.flush();
      if (commit) {
        producer.commitTransaction();
      } else {
        producer.abortTransaction();
      }
      Run audit = run("replay --audit");
      assertThat(audit.status()).isEqualTo(commit ? 1 : 0);
      assertThat(audit.out())
          .contains(commit ? "network-snapshots-0@0 \"north\": it has more than one" : "no faults");
    }
  }

  @Test
  @Order(6)
  void endsDespiteALostHeadAndAnOpenTransaction() throws Exception {
    TopicPartition first = new TopicPartition(LIVE.snapshots(), 0);
    admin.deleteRecords(Map.of(first, RecordsToDelete.beforeOffset(2))).all().get();
    producer.beginTransaction();
    send(0, "north", null);
    producer.flush();
    Run replay = run("replay --summary-only " + LIVE_OPTIONS);
    producer.abortTransaction();
    assertThat(replay.out()).contains("of 19 outcomes", "retention has deleted the oldest");

    // As if retention had struck after the range was fixed.
    Log.Reader reader =
        new Log.Reader() {
          private final List<String> events = new ArrayList<>();

          @Override
          public void take(ConsumerRecord<byte[], byte[]> record) {
            events.add("record " + record.offset());
          }

          @Override
          public void lostBefore(long offset) {
            events.add("lost before " + offset);
          }

          @Override
          public String toString() {
            return String.join(", ", events);
          }
        };
    Map<String, Object> kafka = Map.of("bootstrap.servers", cluster.bootstrapServers());
    try (KafkaLog log = new KafkaLog(admin, kafka, () -> false)) {
      log.read(first, 0, 4, reader);
    }
    assertThat(reader).hasToString("lost before 2, record 2");
  }

  private static void send(int partition, String key, byte[] value) {
    producer.send(new ProducerRecord<>(LIVE.snapshots(), partition, key, value));
  }

  private static List<String> tail(String topics) {
    return run("tail --from-beginning --to-end --events" + topics).out().lines().toList();
  }

  private static Run run(String command) {
    return run(command, new StringWriter());
  }

  private static Run run(String command, StringWriter err) {
    Map<String, String> environment =
        Map.of(
            "BACKBONE_BOOTSTRAP_SERVERS", cluster.bootstrapServers(),
            "BACKBONE_SCHEMA_REGISTRY_URL", cluster.registryUrl());
    StringWriter out = new StringWriter();
    int status =
        Main.run(command.split(" "), environment, new PrintWriter(out), new PrintWriter(err));
    return new Run(status, out.toString(), err.toString());
  }
}
