package io.backbone.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.cli.Invocation;
import io.backbone.internal.fixture.RunProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.commons.compress.archivers.examples.Expander;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tukaani.xz.XZInputStream;

/**
 * Carries on from a data folder that 0.1.0 wrote, and looks at the service from outside. The folder
 * has 14 input records: five each of "field" and "mesh", a stale one of "field", one of "gone" and
 * its retirement, and one of "steady", the path a-b-c. To leave no machine's name in it, RocksDB's
 * logs were deleted and its tables compacted under the host ID "localhost".
 */
class DataFolderIT {
  private static final int OLD_RECORDS = 14;
  private static final int NEW_RECORDS = 3;
  private static final Path RELEASE = ReleaseSamples.FOLDER.resolve("0.1.0");
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir static Path folder;
  private static RunProcess service;
  private static String broker;
  private static String registry;

  @BeforeAll
  static void openTheFolderAndSendMore() throws Exception {
    Path archive = RELEASE.resolve("data.tar.xz");
    try (var tar = new TarArchiveInputStream(new XZInputStream(Files.newInputStream(archive)))) {
      new Expander().expand(tar, folder);
    }
    int brokerPort = RunProcess.freePort();
    int registryPort = RunProcess.freePort();
    broker = "127.0.0.1:" + brokerPort;
    registry = "http://127.0.0.1:" + registryPort;
    service =
        new RunProcess(
            folder,
            List.of(
                "--data-dir=" + folder.resolve("data"),
                "--kafka-port=" + brokerPort,
                "--registry-port=" + registryPort));
    service.awaitReady();

    String triangle =
        """
        {"timestamp": "%s", "links": [{"source": "a", "target": "b"},
          {"source": "b", "target": "c"}, {"source": "c", "target": "a"}]}""";
    Map<String, Object> settings = Map.of("bootstrap.servers", broker);
    try (var producer =
        new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
      for (ProducerRecord<String, String> record :
          List.of(
              snapshot("steady", triangle.formatted("2025-12-31T00:00:00Z")),
              snapshot("steady", triangle.formatted("2026-01-02T00:00:00Z")),
              snapshot("gone", null))) {
        producer.send(record).get();
      }
    }
    awaitJson("/api/v1/network?id=steady", network -> network.path("linkCount").asInt() == 3);
    awaitJson("/api/v1/rejections", answer -> answer.path("rejections").size() == 2);
    awaitJson(
        "/api/v1/networks",
        answer -> answer.path("total").asInt() == 3 && !answer.at("/feed/lookingBack").asBoolean());
    awaitRecords("dominating-sets", 2, record -> record.value() == null);
  }

  @AfterAll
  static void stop() {
    if (service != null) {
      service.close();
    }
  }

  @Test
  void theOldResultsAreThere() throws IOException {
    List<String> stored = new ArrayList<>();
    for (String network : List.of("field", "mesh")) {
      JsonNode result = awaitJson("/api/v1/network?id=" + network, answer -> answer.has("graph"));
      for (String field : List.of("/dominatingSet", "/added", "/certification/lowerBound")) {
        stored.add(network + field + " " + result.at(field));
      }
    }
    assertThat(stored).hasSameElementsAs(Files.readAllLines(RELEASE.resolve("stored-results.txt")));
  }

  @Test
  void theNextSnapshotIsSolvedFromTheOldState() throws IOException {
    JsonNode result = json("/api/v1/network?id=steady");
    assertThat(result.get("dominatingSet")).hasToString("[\"b\"]");
    assertThat(result.get("added")).hasToString("[]");
    assertThat(json("/api/v1/rejections").get("rejections"))
        .filteredOn(rejection -> rejection.get("networkId").asText().equals("steady"))
        .extracting(rejection -> rejection.get("reason").asText())
        .containsExactly("stale");
  }

  @Test
  void aReplayGoesThroughOldAndNewRecords() {
    assertThat(replay("--events").out().lines()).hasSize(OLD_RECORDS + NEW_RECORDS);
  }

  @Test
  void anAuditFindsOneTrueOutcomeForEachRecord() {
    assertThat(replay("--audit").out()).contains(String.valueOf(OLD_RECORDS + NEW_RECORDS));
  }

  @Test
  void theRegistryServesItsOldSchemas() throws IOException {
    List<String> offered = new ArrayList<>();
    for (String topic : List.of("network-snapshots", "dominating-sets", "certifications")) {
      String route = "/subjects/" + topic + "-value/versions/1";
      try (InputStream body = URI.create(registry + route).toURL().openStream()) {
        JsonNode version = JSON.readTree(body);
        offered.add(route + " id " + version.get("id") + " guid " + version.get("guid"));
      }
    }
    assertThat(offered)
        .hasSameElementsAs(Files.readAllLines(RELEASE.resolve("stored-schemas.txt")));
  }

  private static ProducerRecord<String, String> snapshot(String network, String value) {
    return new ProducerRecord<>("network-snapshots", network, value);
  }

  private static Invocation replay(String... options) {
    List<String> args = new ArrayList<>(List.of("replay", "--work-dir=" + folder));
    args.addAll(List.of("--bootstrap-servers=" + broker, "--schema-registry-url=" + registry));
    args.addAll(List.of(options));
    Invocation ran = Invocation.of(args.toArray(String[]::new));
    assertThat(ran.status()).as(ran.out() + ran.err()).isZero();
    return ran;
  }

  private static JsonNode json(String route) throws IOException {
    String answer = service.get(route);
    return answer.startsWith("200 ") ? JSON.readTree(answer.substring(4)) : JSON.missingNode();
  }

  private static JsonNode awaitJson(String route, Predicate<JsonNode> wanted) {
    return await(route).atMost(RunProcess.PATIENCE).until(() -> json(route), wanted);
  }

  private static List<ConsumerRecord<String, String>> awaitRecords(
      String topic, int count, Predicate<ConsumerRecord<String, String>> wanted) {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", broker, "isolation.level", "read_committed");
    List<ConsumerRecord<String, String>> found = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList());
      consumer.seekToBeginning(consumer.assignment());
      await(topic)
          .atMost(RunProcess.PATIENCE)
          .pollInSameThread()
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(100)).forEach(found::add);
                found.removeIf(wanted.negate());
                return found.size() >= count;
              });
    }
    return found;
  }
}
