package io.backbone.internal.cli;

import static io.backbone.internal.replay.WithHistory.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.Feed;
import io.backbone.internal.fixture.Outputs;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithCluster;
import io.backbone.internal.kafka.Partitions;
import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.processor.Processor;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.thread.Daemons;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** {@code backbone set} as an operator uses it, on a real broker. */
class SetIT extends WithCluster {
  private static final String MESH =
      """
      {"networkId": "plant", "options": {"slack": 0.1},
       "nodes": [{"id": "a", "name": "roof"}, {"id": "b"}, {"id": "c"}],
       "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]}""";

  private Deployment live;

  private Invocation set(String... words) {
    return live.command(
        Stream.concat(Stream.of("set", "--wait=3m"), Stream.of(words)).toArray(String[]::new));
  }

  private void assertRefused(String cause, String... words) {
    Invocation refused = set(words);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(cause);
  }

  private List<String> members(Outputs outputs, int outcomes) {
    outputs.await(outcomes);
    return outputs.sets().get(outputs.sets().size() - 1).getDominatingSet();
  }

  @Test
  void settingsActAtOnceAndEveryReaderAgreesOnThem() throws Exception {
    live = deployment("set-live");
    try (RunProcess run = live.join(live.registry()).awaitReady();
        Outputs outputs = new Outputs(live)) {
      assertThat(set("plant").out()).contains("nothing is stored");
      assertThat(set("plant", "--exclude=b").err()).contains("no snapshot yet");
      assertThat(set("plant").out().lines()).containsExactly("node b: excluded");
      run.awaitAnswer(
          "/api/v1/settings?id=plant",
          "\"applied\":false,\"options\":{},\"nodes\":{\"b\":{\"role\":\"excluded\"}}");

      Path mesh = Files.writeString(folder.resolve("mesh.json"), MESH);
      live.command("publish", mesh.toString());
      assertThat(members(outputs, 2)).containsExactly("a", "c");

      Invocation typo = set("plant", "--pin=rof", "--pin=roof", "--unset-role=b");
      assertThat(typo.err()).contains("\"rof\"", "did you mean \"roof\"", "2 members");
      assertRefused("are one node", "plant", "--pin=roof", "--exclude=a");
      assertRefused("needs a gateway", "plant", "--to-gateway");
      assertRefused("more than max-members 1 allows", "plant", "--max-members=1", "--pin=c");

      Path costs = Files.writeString(folder.resolve("costs.csv"), "id,cost\nb,7.5\n");
      Stream.of("--exclude=a", "--nodes=" + costs, "--slack=0", "--unset-node=rof")
          .map(flag -> CompletableFuture.supplyAsync(() -> set("plant", flag), Daemons.each("set")))
          .toList()
          .forEach(
              each -> assertThat(each.join().err()).contains("solved the last snapshot again"));
      assertThat(set("plant").out().lines())
          .containsExactlyInAnyOrder("slack 0", "node a: excluded", "node b: cost 7.5");
      assertThat(members(outputs, 7)).containsExactly("b");

      String source = outputs.sourcesOf("plant").get(5).offset() + "}";
      run.awaitAnswer("/api/v1/network?id=plant", source);
      assertThat(run.get("/api/v1/network?id=plant")).contains("{\"id\":\"b\",\"cost\":7.5}");
      assertThat(run.get("/api/v1/settings?id=plant")).contains("\"applied\":true", "\"slack\":0");
      assertThat(run.get("/api/v1/node?id=plant&node=b")).contains("\"member\":true");
      assertThat(run.get("/api/v1/networks")).contains("\"rejection\":null,\"deferral\":null");

      Path export =
          Files.writeString(
              folder.resolve("export.json"), run.get("/api/v1/export?id=plant").substring(4));
      Path shown =
          Files.writeString(
              folder.resolve("shown.json"), run.get("/api/v1/network?id=plant").substring(4));
      assertThat(Invocation.of("verify", export.toString(), shown.toString()).out())
          .contains("plant: valid");

      live.command("publish", mesh.toString());
      assertThat(set("plant", "--clear").out()).contains("nothing is stored");
      outputs.await(9);
      Path both = Files.writeString(folder.resolve("both.json"), MESH + MESH);
      Path results =
          Files.writeString(
              folder.resolve("results.jsonl"),
              live.command("tail", "--from-beginning", "--to-end").out());
      assertThat(Invocation.of("verify", both.toString(), results.toString()).out())
          .contains("8 valid, 0 faulty", "node b: cost 7.5");
      assertThat(live.command("replay", "--summary-only").out()).contains("identical: 9 of 9");
      assertThat(live.command("replay", "--audit").out()).contains("sound: 8 sets", "no faults");
      assertThat(live.command("replay", "--exclude=c").out().lines().findFirst().orElseThrow())
          .as("tried roles are laid over the stored ones")
          .contains("\"dominatingSet\":[\"a\"]");
    }
  }

  @Test
  void settingsAndTheLastSnapshotOutliveTheInputTheStateFolderAndTheLayout() throws Exception {
    live = deployment("set-lasting");
    String input = live.topics().snapshots();
    try (Processor processor = expiring(live)) {
      processor.start(Throwable::printStackTrace);
      try (Feed feed = new Feed(live);
          Outputs outputs = new Outputs(live)) {
        int away = (Partitions.of(Wire.utf8("n"), 3) + 1) % 3;
        feed.send(
            new ProducerRecord<>(input, away, Wire.utf8("n"), Wire.utf8(path("abcde", null))));
        outputs.await(1);
        assertThat(set("n", "--pin=c").err()).contains("3 members");
        assertThat(set("unborn", "--redundancy=2").status()).isZero();
      }
    }
    Invocation unheard = live.command("set", "n", "--exclude=b", "--wait=0.1s");
    assertThat(unheard.err()).contains("no processor has answered");
    assertThat(set("n").out().lines()).containsExactly("node c: pinned", "node b: excluded");
    assertRefused("more than max-members 1 allows", "n", "--pin=e", "--max-members=1");

    ADMIN.createPartitions(Map.of(input, NewPartitions.increaseTo(5))).all().get();
    Deployment elsewhere =
        new Deployment(live.name(), live.broker(), live.registry(), folder.resolve("elsewhere"));
    try (Processor processor = expiring(elsewhere);
        Outputs outputs = new Outputs(live)) {
      processor.start(Throwable::printStackTrace);
      assertThat(members(outputs, 4)).contains("a", "c");
      assertThat(live.command("replay", "--summary-only").out()).contains("identical: 4 of 4");
      deleteAll(input, 5);
      deleteAll(live.topics().rejections(), 3);

      assertThat(set("n", "--exclude=d").err()).contains("solved the last snapshot again");
      assertThat(members(outputs, 5)).containsExactly("a", "c", "e");
      assertThat(set("unborn").out().lines()).containsExactly("redundancy 2");

      live.command("publish", "--retire=n");
      assertThat(set("n").out()).contains("nothing is stored");
    }
  }

  @Test
  void noChangeIsLostWhileOneInstanceJoinsAndTheOtherLeaves() throws Exception {
    live = deployment("set-moving");
    List<String> networks = List.of("m", "n", "o");
    try (Processor first = live.processor();
        Processor second = live.processor()) {
      first.start(Throwable::printStackTrace);
      try (Feed feed = new Feed(live);
          Outputs outputs = new Outputs(live)) {
        String input = live.topics().snapshots();
        for (String network : networks) {
          feed.send(
              new ProducerRecord<>(input, Wire.utf8(network), Wire.utf8(path("abcde", null))));
        }
        outputs.await(networks.size());
      }
      second.start(Throwable::printStackTrace);
      networks.forEach(network -> set(network, "--pin=a"));
      CompletableFuture<Void> leaving = CompletableFuture.runAsync(first::close);
      networks.forEach(network -> set(network, "--exclude=b"));
      leaving.join();

      for (String network : networks) {
        assertThat(set(network).out().lines())
            .containsExactlyInAnyOrder("node a: pinned", "node b: excluded");
      }
      assertThat(live.command("replay", "--audit").out()).contains("sound: 9 sets", "no faults");
    }
  }

  @Test
  void whatMakesNoSenseByItselfNeedsNoBroker() {
    Map.of(
            "--redundancy=0", "at least 1",
            "--max-hops=many", "no whole number",
            "--pin=a --exclude=a", "both name",
            "--pipeline=paper --survivable", "cannot be combined",
            "--pin=a --gateway=b --max-members=1", "2 nodes are pinned",
            "--unset=redundency", "did you mean redundancy",
            "--slack=0 --unset=slack", "both given")
        .forEach(
            (flags, cause) -> {
              Invocation refused =
                  Invocation.of(("set n --bootstrap-servers=none " + flags).split(" "));
              assertThat(refused.err()).contains(cause);
              assertThat(refused.status()).isEqualTo(2);
            });
    Map<String, String> processors = Map.of("BACKBONE_REDUNDANCY", "0", "BACKBONE_PIN", "a");
    assertThat(
            Invocation.of(processors, "set", "n", "--exclude=a", "--bootstrap-servers=none").err())
        .as("the processor's variables are not stored")
        .contains("none")
        .doesNotContain("both name", "at least 1");
  }

  private static Processor expiring(Deployment deployment) {
    TopicLayout layout = new TopicLayout(true, 3, null, Duration.ofDays(1));
    return Processor.create(
        deployment.config(layout, Map.of(), null), deployment.serdes(), ProcessorListener.NONE);
  }

  private static void deleteAll(String topic, int partitions) throws Exception {
    Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
    for (int p = 0; p < partitions; p++) {
      all.put(new TopicPartition(topic, p), RecordsToDelete.beforeOffset(-1));
    }
    ADMIN.deleteRecords(all).all().get();
  }
}
