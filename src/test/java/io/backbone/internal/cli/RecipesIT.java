package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.endpoint.MockSite;
import io.backbone.internal.endpoint.Mosquitto;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.SharedCluster;
import io.backbone.internal.fixture.WithCluster;
import io.backbone.internal.read.neighbour.MeshtasticPacketsTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs the commands of docs/recipes.md against mocks. */
@SuppressWarnings("try")
class RecipesIT extends WithCluster {
  private static final String MAP = "/meshviewer.json";

  private Mosquitto mosquitto;
  private MockSite site;
  private Mosquitto.Subscriber roles;

  @BeforeEach
  void startMocks() throws IOException {
    site = new MockSite();
    mosquitto = new Mosquitto(folder).start();
    roles = mosquitto.subscribe("backbone/#");
  }

  @AfterEach
  void stopMocks() {
    site.close();
    if (mosquitto != null) {
      mosquitto.close();
    }
  }

  @Test
  void freifunkEndsWithTheRightRolesAndNoneOutOfOrderWhicheverPartIsKilled() throws Exception {
    site.serve(MAP, meshviewer(1, 1));
    try (RunProcess first = cook("Freifunk")) {
      awaitRoles(roles, "town", "hub1");

      site.stop();
      first.awaitAnswer("/metrics", "backbone_source_up{source=\"" + site.url(MAP) + "\"} 0.0");
      site.serve(MAP, meshviewer(2, 2));
      site.start();
      awaitRoles(roles, "town", "hub1", "hub2");
      assertThat(first.log()).containsOnlyOnce(site.url(MAP) + " fails");

      mosquitto.kill();
      first.awaitAnswer(
          "/metrics", "backbone_target_up{target=\"" + mosquitto.url() + "/backbone\"} 0.0");
      awaitRoles(mosquitto.start().subscribe("backbone/+"), "town", "hub1", "hub2");

      site.serve(MAP, meshviewer(3, 3));
      site.awaitMoreRequests(1);
      first.kill();
    }
    site.serve(MAP, meshviewer(4, 4));
    try (RunProcess second = cook("Freifunk")) {
      awaitRoles(roles, "town", "hub1", "hub2", "hub3", "hub4");

      // A loss of most links, after which the map never changes again.
      site.serve(MAP, meshviewer(5, 1));
      awaitRoles(roles, "town", "hub1");
      assertThat(second.log()).contains("was rejected (suspect)");
      assertThat(second.stop()).isZero();
    }
    assertThat(deliveries(roles, "town"))
        .extracting(each -> each.get("timestamp").asText())
        .isSorted();
    assertThat(deliveries(roles, "town").get(0).at("/names/hub1").asText()).isEqualTo("Roof 1");
  }

  @Test
  void zigbee2MqttIsAskedForItsMap() throws Exception {
    Mosquitto.Subscriber gateway = mosquitto.subscribe("zigbee2mqtt/bridge/request/networkmap");
    try (RunProcess run = cook("Zigbee2MQTT")) {
      await().atMost(RunProcess.PATIENCE).until(() -> !gateway.messages().isEmpty());
      assertThat(gateway.messages().get(0).payload()).isEqualTo("raw");
      mosquitto.publish(
          "zigbee2mqtt/bridge/response/networkmap",
          """
          {"status": "ok", "data": {"routes": false, "type": "raw", "value": {
            "nodes": [{"ieeeAddr": "0x01", "friendlyName": "Coordinator", "type": "Coordinator"},
                      {"ieeeAddr": "0x02", "friendlyName": "Hall lamp", "type": "Router"},
                      {"ieeeAddr": "0x03", "friendlyName": "Door", "type": "EndDevice"}],
            "links": [{"source": {"ieeeAddr": "0x02"}, "target": {"ieeeAddr": "0x01"}, "lqi": 200},
                      {"source": {"ieeeAddr": "0x03"}, "target": {"ieeeAddr": "0x02"}, "lqi": 120}]}}}""");
      await().atMost(RunProcess.PATIENCE).until(() -> !deliveries(roles, "home").isEmpty());
      JsonNode delivery = deliveries(roles, "home").get(0);
      assertThat(members(delivery)).contains("0x02").doesNotContain("0x03");
      assertThat(delivery.at("/names/0x02").asText()).isEqualTo("Hall lamp");
    }
  }

  @Test
  void meshtasticsPacketsAreDecryptedAndGathered() throws Exception {
    // Retained, so that however slowly the process starts, they fall into its first window.
    for (String name :
        List.of("1-hears-2-plain", "2-is-named", "2-says-hi", "1-asks-5-by-2-and-3")) {
      mosquitto.publish(
          "msh/EU_868/2/e/Valley/" + name, MeshtasticPacketsTest.packet(name), "--retain");
    }
    try (RunProcess run = cook("Meshtastic")) {
      awaitRoles(roles, "valley", "!00000002");
      JsonNode delivery = deliveries(roles, "valley").get(0);
      assertThat(delivery.get("nodeCount").asInt()).isEqualTo(3);
      assertThat(delivery.at("/names/!00000002").asText()).startsWith("Höhe");
    }
  }

  private RunProcess cook(String heading) throws IOException {
    Matcher recipe =
        Pattern.compile("## " + heading + "\\s+```sh\\s+\\./backbone run ([^`]+)")
            .matcher(Files.readString(Path.of("docs/recipes.md")));
    assertThat(recipe.find()).isTrue();
    String[] options =
        recipe
            .group(1)
            .replace("https://map.example", site.url(""))
            .replace("YOUR_KEY", MeshtasticPacketsTest.KEY)
            .replace("mqtt://localhost", mosquitto.url())
            .replaceAll("--every \\w+", "--every 0.3s")
            .replaceAll("--(window|step) \\w+", "--$1 3s")
            .replaceAll("['\\\\]", "")
            .strip()
            .split("\\s+");
    assertThat(options).noneMatch(option -> option.matches(".*://(?!127\\.0\\.0\\.1:).*"));
    return deployment("recipe-" + heading).join(SharedCluster.registry(), options).awaitReady();
  }

  private static void awaitRoles(
      Mosquitto.Subscriber subscriber, String network, String... members) {
    await()
        .pollInterval(Duration.ofMillis(100))
        .atMost(RunProcess.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(deliveries(subscriber, network))
                    .isNotEmpty()
                    .last()
                    .extracting(RecipesIT::members)
                    .isEqualTo(List.of(members)));
  }

  private static List<JsonNode> deliveries(Mosquitto.Subscriber subscriber, String network)
      throws IOException {
    List<JsonNode> deliveries = new ArrayList<>();
    for (Mosquitto.Message message : subscriber.messages()) {
      assertThat(message.topic()).isEqualTo("backbone/" + network);
      deliveries.add(new ObjectMapper().readTree(message.payload()));
    }
    return deliveries;
  }

  private static List<String> members(JsonNode delivery) {
    return delivery.get("dominatingSet").valueStream().map(JsonNode::asText).toList();
  }

  /** Stars of three nodes, whose rims have tunnels to the first star's. */
  private static String meshviewer(int minute, int stars) {
    String nodes =
        """
        {"node_id": "hub#", "hostname": "Roof #", "is_online": true},
        {"node_id": "left#", "is_online": true}, {"node_id": "right#", "is_online": true}""";
    String links =
        """
        {"source": "hub#", "target": "left#", "source_tq": 1, "target_tq": 1, "type": "wifi"},
        {"source": "hub#", "target": "right#", "source_tq": 1, "target_tq": 1, "type": "wifi"},
        {"source": "left1", "target": "right#", "source_tq": 1, "target_tq": 1, "type": "vpn"}""";
    return "{\"timestamp\": \"2020-01-01T00:0%d:00+0000\", \"nodes\": [%s],\n \"links\": [%s]}"
        .formatted(minute, numbered(nodes, stars), numbered(links, stars));
  }

  private static String numbered(String text, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(number -> text.replace("#", String.valueOf(number)))
        .collect(Collectors.joining(","));
  }
}
