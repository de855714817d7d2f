package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.client.BrokerWatch;
import io.backbone.internal.delivery.Targets;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.MockSite;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.WithCluster;
import io.backbone.internal.processor.Processor;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("try")
class PublishAndPushIT extends WithCluster {
  private final Map<String, String> environment = new HashMap<>();

  @Test
  void publishForeseesStaleSnapshotsAndUnknownNetworks() throws Exception {
    try (Processor processor = use(deployment("foresee")).processor()) {
      assertThat(publish(file("plant", 5, "b")).err()).doesNotContain("stale");
      assertThat(publish(file("plant", 3, "b"), file("other", 1, "b")).err())
          .as("before the processor has seen the newer one")
          .contains("replay --order snapshot --network \"plant\"", "; 1 will be rejected as stale")
          .doesNotContain("retire", "other");

      processor.start(failure -> {});
      Invocation.of(environment, "tail", "--from-beginning", "--max=2");
      Invocation late =
          publish(
              file("plant", 4, "b"),
              file("plant", 5, "c"),
              file("plant", 7, "b"),
              file("plant", 6, "b"));
      assertThat(late.status()).isZero();
      assertThat(late.err()).containsOnlyOnce("warning").contains("; 2 will be rejected as stale");

      assertThat(publish("--retire=typo").err())
          .isEqualToIgnoringNewLines("note: there is no network \"typo\" to retire");
      assertThat(publish("--retire=plant", file("plant", 1, "b")).err())
          .contains("retired 1 network")
          .doesNotContain("stale");
      assertThat(publish("--retire=other", "--retire=typo").err()).contains("retired 1 network");
    }
  }

  @Test
  void aLiveNetworkStartsFromItsCurrentMembers() throws Exception {
    try (Processor processor = use(deployment("current")).processor()) {
      processor.start(failure -> {});
      String current = "--current=" + Files.writeString(folder.resolve("current.txt"), "a\nb\n");
      assertThat(publish(current, file("plant", 1, "b")).err()).doesNotContain("note");
      assertThat(publish(current, file("plant", 2, "b")).err()).contains("--retire starts it anew");

      var results = Invocation.of(environment, "tail", "--from-beginning", "--max=2").jsonLines();
      assertThat(results).map(result -> result.get("added").size()).containsExactly(0, 0);
      assertThat(results).map(result -> result.get("removed").size()).containsExactly(1, 0);
      assertThat(Invocation.of(environment, "replay", "--audit").out()).contains("no faults");
    }
  }

  @Test
  void aFetchedSnapshotWithItsFlagsReachesAWebhookWhileAnotherHangs() throws Exception {
    Deployment deployment = use(deployment("hooks"));
    environment.put("BACKBONE_REDUNDANCY", "2");
    try (MockSite site = new MockSite();
        MockSite hook = new MockSite();
        Processor processor = deployment.processor()) {
      processor.start(failure -> {});
      site.serve("/plant.csv", "source,target\na,b\nb,c\n");
      site.on("/hangs", exchange -> LockSupport.parkNanos(RunProcess.PATIENCE.toNanos()));
      hook.on("/", exchange -> MockSite.answer(exchange, 200, new byte[0]));
      Invocation missing = publish(site.url("/missing?key=secret"));
      assertThat(missing.status()).isEqualTo(1);
      assertThat(missing.err())
          .contains("/missing: it answers with status 404")
          .doesNotContain("secret");
      assertThat(publish("--assignments", site.url("/plant.csv")).status()).isZero();

      List<String> given = List.of(site.url("/hangs"), hook.url("/"));
      Access access = new Access("--deliver", Map.of(), RunProcess.PATIENCE);
      try (Targets targets =
          new Targets(given, access, "hooks", deployment.topics(), List.of(), Targets.PerNode.NO)) {
        targets.start(Map.of("bootstrap.servers", deployment.broker()), deployment.serdes());
        await().atMost(RunProcess.PATIENCE).until(() -> hook.requests.size() == 1);
        publish("--retire=plant");
        await().atMost(RunProcess.PATIENCE).until(() -> hook.requests.size() == 2);
        site.stop();
      }
      JsonNode first = new ObjectMapper().readTree(hook.requests.get(0).body());
      assertThat(first.get("dominatingSet")).as("a variable is no flag").hasToString("[\"b\"]");
      assertThat(first.at("/assignments/a").asText()).isEqualTo("b");
      assertThat(hook.requests.get(1).body()).contains("\"retired\":true");
    }
  }

  @Test
  void networksThatHangOrAreRefusedHoldUpNoOtherAndLoseNothingOverARestart() throws Exception {
    Deployment deployment = use(deployment("waiting"));
    Map<String, Object> cluster = Map.of("bootstrap.servers", deployment.broker());
    Access access = new Access("--deliver", Map.of(), RunProcess.PATIENCE.multipliedBy(2));
    Map<String, List<String>> taken = new ConcurrentHashMap<>();
    AtomicBoolean mended = new AtomicBoolean();
    List<String> bad = IntStream.range(0, 50).mapToObj(i -> (i < 10 ? "hung" : "bad") + i).toList();
    try (MockSite hook = new MockSite();
        Processor processor = deployment.processor()) {
      processor.start(failure -> {});
      for (String network : Stream.concat(bad.stream(), Stream.of("first", "good")).toList()) {
        hook.on(
            "/" + network,
            exchange -> {
              boolean fails = bad.contains(network) && !mended.get();
              if (fails && network.startsWith("hung")) {
                LockSupport.parkNanos(access.timeout().toNanos());
              } else if (!fails) {
                String body =
                    hook.requests.stream()
                        .filter(request -> request.uri().equals("/" + network))
                        .reduce((earlier, later) -> later)
                        .orElseThrow()
                        .body();
                taken
                    .computeIfAbsent(network, first -> new CopyOnWriteArrayList<>())
                    .add(
                        new ObjectMapper()
                            .readTree(body)
                            .get("timestamp")
                            .asText()
                            .substring(9, 10));
              }
              MockSite.answer(exchange, fails ? 500 : 204, new byte[0]);
            });
      }
      List<String> given = List.of(hook.url("/{network}"));
      try (Targets targets =
          new Targets(
              given, access, "waiting", deployment.topics(), List.of(), Targets.PerNode.NO)) {
        targets.start(cluster, deployment.serdes());
        publish(file("first", 1, "b"));
        await().atMost(RunProcess.PATIENCE).until(() -> taken.containsKey("first"));
        List<String> files = new ArrayList<>();
        for (int day = 1; day <= 2; day++) {
          for (String network : bad) {
            files.add(file(network, day, "b"));
          }
        }
        files.add(file("good", 1, "b"));
        assertThat(publish(files.toArray(String[]::new)).status()).isZero();
        await().atMost(RunProcess.PATIENCE).until(() -> taken.containsKey("good"));
        await()
            .atMost(RunProcess.PATIENCE)
            .until(() -> targets.health().get(0).status().waitingCount() == 40);
        try (Targets second =
            new Targets(
                given, access, "waiting", deployment.topics(), List.of(), Targets.PerNode.NO)) {
          second.start(cluster, deployment.serdes());
          await("a second instance to take over some")
              .atMost(RunProcess.PATIENCE)
              .until(() -> second.health().get(0).status().waitingCount() > 0);
        }
      }
      mended.set(true);
      try (Targets targets =
          new Targets(
              given, access, "waiting", deployment.topics(), List.of(), Targets.PerNode.NO)) {
        targets.start(cluster, deployment.serdes());
        await()
            .atMost(RunProcess.PATIENCE)
            .until(() -> taken.values().stream().mapToInt(List::size).sum() >= 2 * bad.size() + 2);
      }
    }
    bad.forEach(network -> assertThat(taken.get(network)).containsExactly("1", "2"));
    assertThat(taken.get("good")).containsExactly("1");
  }

  @Test
  void aBrokerThatIsAwayIsMentioned() {
    List<String> notes = new CopyOnWriteArrayList<>();
    String broker = "127.0.0.1:" + RunProcess.freePort();
    try (BrokerWatch watch = BrokerWatch.start(Map.of("bootstrap.servers", broker), notes::add)) {
      await().atMost(RunProcess.PATIENCE).until(() -> !notes.isEmpty());
    }
    assertThat(notes)
        .containsExactly("the broker at " + broker + " does not answer; waiting for it");
  }

  private Deployment use(Deployment deployment) {
    environment.put("BACKBONE_BOOTSTRAP_SERVERS", deployment.broker());
    environment.put("BACKBONE_SCHEMA_REGISTRY_URL", deployment.registry());
    environment.put("BACKBONE_SNAPSHOTS_TOPIC", deployment.topics().snapshots());
    environment.put("BACKBONE_SETS_TOPIC", deployment.topics().sets());
    environment.put("BACKBONE_CERTIFICATIONS_TOPIC", deployment.topics().certifications());
    environment.put("BACKBONE_REJECTIONS_TOPIC", deployment.topics().rejections());
    return deployment;
  }

  private Invocation publish(String... arguments) {
    List<String> all = new ArrayList<>(List.of("publish"));
    all.addAll(List.of(arguments));
    return Invocation.of(environment, all.toArray(String[]::new));
  }

  private String file(String network, int day, String peer) throws IOException {
    String json =
        """
        {"networkId": "%s", "timestamp": "2020-01-0%dT00:00:00Z", "links": [{"source": "a", "target": "%s"}]}"""
            .formatted(network, day, peer);
    return Files.writeString(Files.createTempFile(folder, "snapshot", ".json"), json).toString();
  }
}
