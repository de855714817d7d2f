package io.backbone.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.Mosquitto;
import io.backbone.internal.endpoint.mqtt.MqttMessage;
import io.backbone.internal.read.neighbour.MeshtasticPacketsTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("try")
class SubscriptionTest extends WithSources {
  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void eachMessageIsASnapshotAndNeitherJunkNorARestartEndsThem(int version) throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder).start();
        Sources sources = start(mosquitto.url(version) + "/sites/+/map")) {
      EndpointHealth health = sources.health().get(0);
      mosquitto.awaitSubscriber("sites/+/map");
      mosquitto.publish("sites/a/map", path(2));
      mosquitto.publish("sites/a/map", path(2));
      mosquitto.publish("sites/a/map", "{\"links\": [");
      mosquitto.publish("sites/a/map", "connection lost");
      mosquitto.publish("sites/a/map", "connection lost");
      awaitProblem(health, "connection lost");
      mosquitto.publish("sites/a/map", " ".repeat(MAX_BYTES) + path(9));
      awaitProblem(health, "larger than");
      mosquitto.publish("sites/b/map", path(3));
      awaitPublished("a 2", "b 3");

      eventually(() -> assertThat(health.status().up()).isTrue());
      mosquitto.kill();
      eventually(() -> assertThat(health.status().up()).isFalse());
      mosquitto.start().publish("sites/a/map", path(4), "--retain");
      awaitPublished("a 2", "b 3", "a 4");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void nothingThatIsSentMeanwhileIsLostAndNoRetainedMessageUndoesIt(int version) throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder).start()) {
      String address = mosquitto.url(version) + "/maps/#";
      mosquitto.publish("maps/b\u2764\uFE0F", path(2), "--retain");
      try (Sources sources = start(address)) {
        awaitPublished("b\u2764\uFE0F 2");
        clusterIsDown = true;
        mosquitto.publish("maps/b\u2764\uFE0F", path(3));
        awaitProblem(sources.health().get(0), "no broker");
      }
      clusterIsDown = false;
      published.clear();
      mosquitto.publish("maps/huge", " ".repeat(3 << 20));
      mosquitto.publish("maps/a", path(4));
      mosquitto.publish("maps/a", path(5));
      try (Sources sources = start(address)) {
        awaitPublished("b\u2764\uFE0F 3", "a 4", "a 5");
        eventually(() -> assertThat(mosquitto.subscriptions("maps/#")).isEqualTo(2));
        mosquitto.publish("maps/c", path(6));
        awaitPublished("b\u2764\uFE0F 3", "a 4", "a 5", "c 6");
        assertThat(sources.health().get(0).status().failures()).isOne();
      }
    }
  }

  @Test
  void aRetainedMessageGoesOnceAfterAStartButDoesNotConfirmItsOwnLoss() throws Exception {
    heldBack.add(1L);
    try (Mosquitto mosquitto = new Mosquitto(folder).start()) {
      mosquitto.publish("maps/a", path(2), "--retain");
      try (Sources sources = start(mosquitto.url() + "/maps/+")) {
        awaitPublished("a 2");
        mosquitto.publish("maps/b", path(3), "--retain");
        eventually(
            () ->
                assertThat(folder.resolve("state"))
                    .isDirectoryContaining(file -> file.toString().endsWith("held.v1")));
      }
      try (Sources sources = start(mosquitto.url() + "/maps/+")) {
        awaitPublished("a 2", "b 3", "a 2");
        mosquitto.publish("maps/c", path(4));
        mosquitto.publish("maps/b", path(3), "--retain");
        awaitPublished("a 2", "b 3", "a 2", "c 4", "b 3");
      }
    }
  }

  @Test
  void aSharedSubscriptionNamesEachNetworkAndEachMemberHasItsOwnSession() throws Exception {
    String filter = "$share/group/maps/+";
    try (Mosquitto mosquitto = new Mosquitto(folder).start();
        Sources first = start(mosquitto.url() + "/" + filter);
        Sources second = start(mosquitto.url() + "/" + filter)) {
      eventually(() -> assertThat(mosquitto.subscriptions(filter)).isEqualTo(2));
      mosquitto.publish("maps/a", path(2));
      mosquitto.publish("maps/b", path(3));
      eventually(() -> assertThat(published).containsExactlyInAnyOrder("a 2", "b 3"));
      for (Sources member : List.of(first, second)) {
        eventually(() -> assertThat(member.health().get(0).status().messages()).isOne());
        assertThat(member.health().get(0).status().failures()).isZero();
      }
    }
  }

  @Test
  void anEditToTheTableOfNodesActsOnTheLastMessage() throws Exception {
    Path table = Files.writeString(folder.resolve("nodes.csv"), "id,role\nn0,excluded\n");
    flags = "--nodes " + table;
    try (Mosquitto mosquitto = new Mosquitto(folder).start();
        Sources sources = start(mosquitto.url() + "/map")) {
      mosquitto.awaitSubscriber("map");
      mosquitto.publish("map", path(3));
      awaitPublished("map 3 without n0");
      Files.writeString(table, "id,role\nn1,excluded\n");
      awaitPublished("map 3 without n0", "map 3 without n1");
    }
  }

  @Test
  void aGatewayThatDoesNotAnswerIsAskedAgainAndReported() throws Exception {
    question = new SourceSettings.Question("gateway/request", "raw");
    every = Duration.ofHours(6);
    timeout = Duration.ofSeconds(1);
    try (Mosquitto mosquitto = new Mosquitto(folder).start()) {
      Mosquitto.Subscriber gateway = mosquitto.subscribe("gateway/request");
      try (Sources sources = start(mosquitto.url() + "/gateway/response")) {
        awaitProblem(sources.health().get(0), "nothing has answered on gateway/request");
        eventually(
            () ->
                assertThat(gateway.messages())
                    .hasSizeGreaterThan(1)
                    .allMatch(asked -> asked.payload().equals("raw")));
        mosquitto.publish("gateway/response", path(2));
        awaitPublished("response 2");
      }
    }
  }

  @Test
  void reportsMakeASnapshotOnlyAfterAWholeWindowWasHeard() throws Exception {
    flags = "--network-id mesh --window 100m";
    EndpointHealth health = new EndpointHealth(EndpointStatus.Kind.SOURCE, "test");
    Intake intake = new Intake(settings(), this, health, folder.resolve("state"));
    Gathering gathering = new Gathering("test", intake::options, List.of(), intake);

    gathering.subscribed(minute(0));
    hear(gathering, report(1, 2), minute(10));
    hear(gathering, "{junk".getBytes(UTF_8), minute(11));
    gathering.tick(minute(50));
    gathering.subscribed(minute(51));
    hear(gathering, report(2, 3), minute(60));
    gathering.tick(minute(99));
    assertThat(published).isEmpty();
    gathering.tick(minute(100));
    assertThat(published).as("a blip costs nothing").containsExactly("mesh 3");

    gathering.subscribed(minute(150));
    hear(gathering, report(4, 5), minute(160));
    gathering.tick(minute(249));
    assertThat(published).as("an outage begins the window again").hasSize(1);
    clusterIsDown = true;
    CompletableFuture<?> back =
        CompletableFuture.runAsync(
            () -> {
              awaitProblem(health, "no broker");
              clusterIsDown = false;
            });
    gathering.tick(minute(250));
    back.join();
    assertThat(published).containsExactly("mesh 3", "mesh 2");

    gathering.tick(minute(350));
    assertThat(published).hasSize(2);
    assertThat(health.status().problem()).contains("no node has reported");
  }

  @Test
  void hearingOnlyWhatCannotBeUsedIsAFailureWithinMinutes() throws Exception {
    flags = "--network-id mesh --window 13h";
    EndpointHealth health = new EndpointHealth(EndpointStatus.Kind.SOURCE, "test");
    Intake intake = new Intake(settings(), this, health, folder.resolve("state"));
    Gathering gathering = new Gathering("test", intake::options, List.of(), intake);
    gathering.subscribed(minute(0));
    gathering.tick(minute(30));
    assertThat(health.status().up()).as("silence is no fault yet").isTrue();

    hear(gathering, MeshtasticPacketsTest.packet("2-hears-1"), minute(30));
    gathering.tick(minute(31));
    assertThat(health.status().problem()).contains("cannot use", "Valley", "--channel-key");

    hear(gathering, MeshtasticPacketsTest.packet("1-hears-2-plain"), minute(32));
    hear(gathering, MeshtasticPacketsTest.packet("2-hears-1"), minute(33));
    gathering.tick(minute(60));
    assertThat(health.status().up()).isTrue();
  }

  private static void hear(Gathering gathering, byte[] payload, Instant time) {
    gathering.take(new MqttMessage("mesh", payload, false, false, time, () -> {}), payload);
  }

  private static Instant minute(int minute) {
    return Instant.parse("2026-01-01T00:00:00Z").plusSeconds(60L * minute);
  }

  private static byte[] report(int node, int neighbour) {
    return """
        {"type": "neighborinfo", "from": %1$d, "payload": {"node_id": %1$d, "neighbors": [{"node_id": %2$d, "snr": 5}]}}"""
        .formatted(node, neighbour)
        .getBytes(UTF_8);
  }
}
