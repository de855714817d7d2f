package io.backbone.internal.monitor;

import static io.backbone.internal.monitor.Rig.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backbone.internal.fixture.ChildJvm;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.monitor.history.HistoryIndex;
import io.backbone.internal.monitor.history.Moment;
import io.backbone.internal.monitor.history.Place;
import io.backbone.internal.monitor.page.SizeHistory;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.result.SolveResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiIT {
  private static Rig rig;
  private static Http http;

  @BeforeAll
  static void start(@TempDir Path folder) {
    rig = new Rig("api", folder);
    http = new Http(rig.monitor.port());
    eventually(() -> assertThat(http.get("/health/ready").statusCode()).isEqualTo(200));
  }

  @AfterAll
  static void stop() {
    rig.close();
  }

  @Test
  void everyInstanceGivesTheSameAnswer() throws Exception {
    String id = "../é &?#+%";
    try (Monitor bystander = rig.bystander()) {
      RecordMetadata sent = rig.publish(id, Samples.STAR_AND_STRAY);
      eventually(() -> assertThat(http.network(id).has("graph")).isTrue());

      JsonNode network = http.network(id);
      assertThat(network.get("dominatingSet")).hasToString("[\"hub\"]");
      assertThat(network.get("uncovered")).hasToString("[\"far\"]");
      assertThat(network.at("/source/offset").asLong()).isEqualTo(sent.offset());
      assertThat(network.at("/graph/nodes").findValuesAsText("id"))
          .containsExactly("a", "b", "c", "far", "hub");
      assertThat(network.at("/graph/links")).hasToString("[[0,4],[1,4],[2,4]]");
      eventually(() -> assertThat(new Http(bystander.port()).network(id)).isEqualTo(network));
    }
  }

  @Test
  void aNewInstanceFindsAQuietNetworkBehindALongHistoryAndNotARetiredOne() throws Exception {
    for (int size = 1; size <= 3; size++) {
      rig.publish("old-quiet", Samples.stars(size));
    }
    rig.publish("old-retired", Samples.stars(1));
    eventually(() -> assertThat(http.get("/metrics").body()).contains("old-retired"));
    rig.publish("old-retired", null);
    eventually(() -> assertThat(http.get("/metrics").body()).doesNotContain("old-retired"));
    List<SolveResult> results =
        List.of(Rig.resultOf(Samples.stars(1)), Rig.resultOf(Samples.stars(2)));
    try (Producer<String, byte[]> producer = rig.producer(Map.of())) {
      for (int offset = 0; offset < 20_000; offset++) {
        rig.writeResult(producer, "old-busy" + offset % 5, results.get(offset % 2), offset);
      }
    }

    try (Monitor restarted = rig.bystander()) {
      Http other = new Http(restarted.port());
      eventually(
          () ->
              assertThat(other.json("/api/v1/networks").at("/feed/lookingBack"))
                  .hasToString("false"));
      assertThat(other.networkIds("search=old-")).hasSize(6).doesNotContain("old-retired");
      assertThat(other.json("/api/v1/history?id=old-quiet").findValuesAsText("size"))
          .containsExactly("1", "2", "3");
      assertThat(other.json("/api/v1/history?id=old-busy0").get("history"))
          .hasSize(SizeHistory.MOST_POINTS);
      assertThat(other.network("old-quiet").at("/graph/nodes")).hasSize(12);
      assertThat(other.get("/api/v1/network?id=old-retired").statusCode()).isEqualTo(404);
    }
  }

  @Test
  void findsAPastResultByTheSnapshotsOwnTimeAcrossRetirementsAndRestarts() throws Exception {
    for (int day = 1; day <= 5; day++) {
      rig.publish("past", Samples.on("2020-03-0" + day, Samples.stars(day)));
      for (int other = 0; other < 4; other++) {
        rig.publish("past" + other, Samples.on("202" + day + "-01-01", Samples.stars(9)));
      }
    }
    eventually(() -> assertThat(sizeAt(http, "")).isEqualTo("5"));
    assertThat(sizeAt(http, "at=2020-03-03")).isEqualTo("3");
    assertThat(sizeAt(http, "at=2020-03-02T23:59:59.999Z")).isEqualTo("2");
    assertThat(sizeAt(http, "at=2020-03-03&step=-1")).isEqualTo("2");
    assertThat(sizeAt(http, "at=2020-02-29")).endsWith("begins later, at 2020-03-01T00:00:00Z");
    assertThat(sizeAt(http, "step=1")).isEqualTo("there is no later result");
    assertThat(sizesIn(http, "from=2020-03-02&to=2020-03-04")).containsExactly("2", "3", "4");
    assertThat(http.get("/api/v1/history?id=past&from=2021-01-01&to=2020-01-01").statusCode())
        .isEqualTo(400);
    // It has an index from now on, and misses what follows.
    try (Monitor before = rig.bystander()) {
      eventually(() -> assertThat(sizesIn(new Http(before.port()), "from=")).hasSize(5));
    }

    rig.publish("past", null);
    eventually(() -> assertThat(sizeAt(http, "at=2100-01-01")).contains("was retired at"));
    assertThat(sizeAt(http, "at=2020-03-05")).isEqualTo("5");
    rig.publish("past", Samples.on("2020-03-03", Samples.stars(7)));
    eventually(() -> assertThat(sizeAt(http, "")).isEqualTo("7"));

    try (Monitor restarted = rig.bystander()) {
      for (Http each : List.of(http, new Http(restarted.port()))) {
        eventually(() -> assertThat(sizeAt(each, "")).isEqualTo("7"));
        assertThat(sizesIn(each, "from=")).containsExactly("1", "2", "7");
        assertThat(sizeAt(each, "at=2020-03-02")).isEqualTo("2");
        assertThat(sizeAt(each, "at=2100-01-01")).isEqualTo("7");
        assertThat(each.json("/api/v1/changes?id=past&node=hub1").findValuesAsText("time"))
            .containsExactly("2020-03-03T00:00:00Z", "2020-03-02T00:00:00Z");
      }
    }
  }

  @Test
  void anIndexOfOtherTopicsOfTheSameNameIsNotBelieved(@TempDir Path folder) throws Exception {
    Path index = folder.resolve("state/page.history").resolve(rig.topics.certifications());
    try (HistoryIndex foreign = HistoryIndex.open(index)) {
      for (int partition = 0; partition < 2; partition++) {
        Place at = new Place(partition, 1_000_000);
        foreign.addResult("renamed", new Moment(at, at, Moment.Kind.WITHHELD, 0, 0, 9, 9, 9), true);
      }
    }
    rig.publish("renamed", Samples.stars(2));

    try (Monitor other = Monitor.start(Samples.config(10, 100, true))) {
      SerdeFactory serdes = SerdeFactory.of(rig.registry.url());
      SnapshotDecoder decoder = new SnapshotDecoder(serdes, Limits.STREAM);
      other.follow(rig.topics, rig.kafka, serdes, decoder, folder.resolve("state"));
      Http client = new Http(other.port());
      eventually(
          () ->
              assertThat(client.json("/api/v1/history?id=renamed&from=").findValuesAsText("size"))
                  .containsExactly("2"));
    }
  }

  @Test
  void explainsANodeAndGivesFilesThatVerifyAccepts(@TempDir Path folder) throws Exception {
    String options = "{\"options\": {\"minQuality\": 0.3}, ";
    rig.publish("village", Samples.on("2020-01-01", Samples.stars(1)));
    rig.publish("village", Samples.on("2020-01-02", options + Samples.VILLAGE.substring(1)));
    eventually(() -> assertThat(http.network("village").get("nodeCount").asInt()).isEqualTo(4));
    eventually(() -> assertThat(http.network("village").get("names")).isNotEmpty());

    JsonNode church = http.json("/api/v1/node?id=village&node=0x01");
    assertThat(church.get("strands")).hasToString("[\"0x03\"]");
    assertThat(church.get("replacements")).hasToString("[\"0x02\"]");
    assertThat(http.get("/api/v1/node?id=village&node=0x01&at=2020-01-01").statusCode())
        .isEqualTo(404);
    assertThat(http.json("/api/v1/graph?id=village").findValuesAsText("title")).contains("Church");

    Path snapshot = folder.resolve("snapshot.json");
    Path result = folder.resolve("result.json");
    Files.writeString(snapshot, http.get("/api/v1/export?id=village").body());
    Files.writeString(result, http.get("/api/v1/network?id=village").body());
    Process verify =
        ChildJvm.backbone("verify", snapshot.toString(), result.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(verify.getInputStream().readAllBytes(), UTF_8);
    assertThat(verify.waitFor()).as(said).isZero();
    assertThat(said).contains("checked");
  }

  @Test
  void findsNodesThatHaveLeftAndThoseOfANetworkTooLargeToDraw() throws Exception {
    String named =
        "{\"nodes\": [{\"id\": \"leaf0.0\", \"name\": \"Müller\"}], "
            + Samples.stars(2).substring(1);
    rig.publish("parted", Samples.on("2020-01-01", named));
    rig.publish("parted", Samples.on("2020-01-02", Samples.stars(2).replace("leaf0.0", "muller2")));
    rig.publish("vast", Samples.stars(5_001));
    eventually(
        () -> assertThat(http.network("parted").get("timestamp").asText()).contains("01-02"));
    eventually(() -> assertThat(http.network("vast").has("graphMissing")).isTrue());

    JsonNode found = http.json("/api/v1/nodes?id=parted&search=MULLER");
    assertThat(found.findValuesAsText("id")).containsExactly("leaf0.0", "muller2");
    assertThat(found.findValuesAsText("present")).containsExactly("false", "true");
    assertThat(found.at("/nodes/0/time").asText()).startsWith("2020-01-01");
    assertThat(found.get("sampled").asBoolean()).isFalse();
    JsonNode leaves = http.json("/api/v1/nodes?id=vast&search=leaf5000.&limit=2");
    assertThat(leaves.get("matched").asInt()).isEqualTo(3);
    assertThat(leaves.get("nodes")).hasSize(2);
  }

  /** The size of a backbone that comes with its graph, or the error. */
  private static String sizeAt(Http client, String query) throws Exception {
    JsonNode answer = client.json("/api/v1/network?id=past&" + query);
    return answer.has("graph")
        ? String.valueOf(answer.get("dominatingSet").size())
        : answer.path("error").asText();
  }

  private static List<String> sizesIn(Http client, String query) throws Exception {
    return client.json("/api/v1/history?id=past&" + query).findValuesAsText("size");
  }

  @Test
  void showsNothingAbortedAndStepsOverForeignRecords() throws Exception {
    SolveResult result = Rig.resultOf(Samples.stars(1));
    rig.send(rig.topics.certifications(), "tx-foreign", new byte[] {1, 2, 3});
    try (Producer<String, byte[]> producer =
        rig.producer(Map.of("transactional.id", "api-other"))) {
      producer.initTransactions();
      producer.beginTransaction();
      rig.writeResult(producer, "tx-kept", Rig.resultOf(Samples.stars(2)), 1);
      producer.flush();
      producer.abortTransaction();
      producer.beginTransaction();
      rig.writeResult(producer, "tx-kept", result, 1);
      producer.commitTransaction();
    }

    eventually(() -> assertThat(http.networkIds("search=tx-")).containsExactly("tx-kept"));
    assertThat(http.json("/api/v1/history?id=tx-kept").findValuesAsText("size"))
        .containsExactly("1");
  }

  @Test
  void listsARejectionWithItsReasonAndPlace() throws Exception {
    RecordMetadata sent = rig.publish("broken", "{\"links\": [{\"source\": \"a\"}]}");
    eventually(() -> assertThat(http.json("/api/v1/rejections").get("rejections")).hasSize(1));

    try (Monitor restarted = rig.bystander()) {
      Http other = new Http(restarted.port());
      eventually(() -> assertThat(other.json("/api/v1/rejections").get("rejections")).hasSize(1));
      JsonNode rejection = other.json("/api/v1/rejections").at("/rejections/0");
      assertThat(rejection.get("networkId").asText()).isEqualTo("broken");
      assertThat(rejection.get("reason").asText()).isEqualTo("link-without-end");
      assertThat(rejection.get("message").asText()).contains("target");
      assertThat(rejection.at("/source/offset").asLong()).isEqualTo(sent.offset());
      eventually(() -> assertThat(other.networkIds("show=attention")).contains("broken"));
      assertThat(other.networkIds("search=broken")).isEmpty();
      assertThat(other.network("broken").get("error").asText()).contains("rejected", "target");
    }
  }

  @Test
  void givesTheResultWithoutItsGraphOnceRetentionHasTakenTheSnapshot() throws Exception {
    RecordMetadata sent = rig.publish("expired", Samples.stars(2));
    eventually(() -> assertThat(http.networkIds("search=expired")).hasSize(1));
    try (Admin admin = Admin.create(rig.kafka)) {
      TopicPartition partition = new TopicPartition(sent.topic(), sent.partition());
      admin
          .deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(sent.offset() + 1)))
          .all()
          .get();
    }

    JsonNode network = http.network("expired");
    assertThat(network.get("dominatingSet")).hasSize(2);
    assertThat(network.get("graphMissing").asText()).contains("no longer in the input topic");
  }

  @Test
  void reportsARegistryOutageAndLosesNothingToIt() throws Exception {
    rig.publish("outage", Samples.stars(1));
    eventually(() -> assertThat(http.networkIds("search=outage")).hasSize(1));
    rig.registry.down();
    try (Monitor restarted = rig.bystander()) {
      Http other = new Http(restarted.port());
      try {
        eventually(
            () ->
                assertThat(other.json("/api/v1/networks").at("/feed/problem").asText())
                    .contains("registry"));
      } finally {
        rig.registry.up();
      }
      eventually(() -> assertThat(other.networkIds("search=outage")).hasSize(1));
      eventually(
          () -> assertThat(other.json("/api/v1/networks").at("/feed/problem").isNull()).isTrue());
    }
  }
}
