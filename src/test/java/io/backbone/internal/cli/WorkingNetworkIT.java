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
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** With no option that guards or filters, only roles that hold on the working network arrive. */
class WorkingNetworkIT extends WithCluster {
  /** By radio it is two stars. The server's tunnels and a dead link would each make it one. */
  private static final String TOWN =
      """
      {"timestamp": "2026-01-01T00:00:00+0000",
       "nodes": [{"node_id": "east", "is_online": true}, {"node_id": "west", "is_online": true},
         {"node_id": "e1", "is_online": true}, {"node_id": "e2", "is_online": true},
         {"node_id": "w1", "is_online": true}, {"node_id": "w2", "is_online": true},
         {"node_id": "off", "is_online": false}],
       "links": [
         {"source": "east", "target": "e1", "source_tq": 1, "target_tq": 0.9, "type": "wifi"},
         {"source": "east", "target": "e2", "source_tq": 1, "target_tq": 0, "type": "wifi"},
         {"source": "west", "target": "w1", "source_tq": 0.8, "target_tq": 1, "type": "wifi"},
         {"source": "west", "target": "w2", "source_tq": 1, "target_tq": 1, "type": "other"},
         {"source": "east", "target": "west", "source_tq": 0, "target_tq": 0, "type": "wifi"},
         {"source": "east", "target": "w1", "source_tq": 1, "target_tq": 1, "type": "vpn"},
         {"source": "east", "target": "w2", "source_tq": 1, "target_tq": 1, "type": "vpn"}]}""";

  /** Everything still lists the router that is unplugged. */
  private static final String HOME =
      """
      {"status": "ok", "data": {"type": "raw", "value": {
        "nodes": [{"ieeeAddr": "hub", "type": "Coordinator", "failed": []},
          {"ieeeAddr": "lamp", "type": "Router", "failed": []},
          {"ieeeAddr": "plug", "type": "Router", "failed": []},
          {"ieeeAddr": "dead", "type": "Router", "failed": ["lqi"]},
          {"ieeeAddr": "door", "type": "EndDevice"}, {"ieeeAddr": "gate", "type": "EndDevice"}],
        "links": [{"source": {"ieeeAddr": "lamp"}, "target": {"ieeeAddr": "hub"}, "lqi": 200},
          {"source": {"ieeeAddr": "plug"}, "target": {"ieeeAddr": "lamp"}, "lqi": 150},
          {"source": {"ieeeAddr": "door"}, "target": {"ieeeAddr": "lamp"}, "lqi": 90},
          {"source": {"ieeeAddr": "gate"}, "target": {"ieeeAddr": "plug"}, "lqi": 90},
          {"source": {"ieeeAddr": "dead"}, "target": {"ieeeAddr": "hub"}, "lqi": 255},
          {"source": {"ieeeAddr": "dead"}, "target": {"ieeeAddr": "lamp"}, "lqi": 255},
          {"source": {"ieeeAddr": "dead"}, "target": {"ieeeAddr": "plug"}, "lqi": 255}]}}}""";

  @Test
  void brokenExportsReachNoDevice() throws Exception {
    List<String> errors =
        List.of("Bad Gateway", "no healthy upstream", "{\"nodes\": [], \"links\": []}");
    // Each answer that is no map comes twice, and the one that has lost most links once.
    List<String> town = new ArrayList<>(List.of(TOWN));
    List<String> home = new ArrayList<>(List.of(HOME));
    String lost = TOWN.replace("\"wifi\"", "\"vpn\"").replace("00:00:00", "00:01:00");
    String bare = lost.replaceAll("(?s)\"links\".*", "\"links\": []}");
    town.addAll(List.of(lost, TOWN.substring(0, 300), bare, bare.replace("01:00", "01:30")));
    home.addAll(List.of(HOME.replace("[]", "[\"lqi\"]"), HOME.replace("[]", "[\"lqi\"]")));
    errors.forEach(error -> town.addAll(List.of(error, error)));
    errors.forEach(error -> home.addAll(List.of(error, error)));
    town.add(TOWN.replace("00:00:00", "00:02:00"));
    home.add(HOME.replace("150", "140"));

    try (MockSite site = new MockSite();
        Mosquitto mosquitto = new Mosquitto(folder).start()) {
      Mosquitto.Subscriber roles = mosquitto.subscribe("backbone/+");
      Mosquitto.Subscriber device = mosquitto.subscribe("backbone/home/door/desired");
      AtomicInteger released = new AtomicInteger();
      Map.of("/town.json", town, "/home.json", home)
          .forEach(
              (path, answers) -> {
                AtomicInteger served = new AtomicInteger();
                site.on(
                    path,
                    exchange -> {
                      int turn = Math.min(served.getAndAdd(released.get()), answers.size() - 1);
                      MockSite.answer(
                          exchange, 200, answers.get(turn).getBytes(StandardCharsets.UTF_8));
                    });
              });
      try (RunProcess run =
          deployment("working")
              .join(
                  SharedCluster.registry(),
                  "--source=" + site.url("/town.json") + " --every 0.01s",
                  "--source=" + site.url("/home.json") + " --every 0.02s",
                  "--target=" + mosquitto.url(),
                  "--per-node")) {
        await().atMost(RunProcess.PATIENCE).until(() -> roles.messages().size() == 2);
        released.set(1);
        await().atMost(RunProcess.PATIENCE).until(() -> roles.messages().size() >= 4);
        assertThat(run.log())
            .contains("was rejected (suspect)", "town.json fails", "home.json fails");
      }
      assertThat(members(roles, "town"))
          .containsExactly("[\"east\",\"west\"]", "[\"east\",\"west\"]");
      assertThat(members(roles, "home"))
          .containsExactly("[\"lamp\",\"plug\"]", "[\"lamp\",\"plug\"]");
      assertThat(device.messages())
          .extracting(Mosquitto.Message::payload)
          .containsExactly("{\"member\":false,\"server\":\"lamp\"}");
    }
  }

  private static List<String> members(Mosquitto.Subscriber roles, String network)
      throws IOException {
    List<String> sets = new ArrayList<>();
    for (Mosquitto.Message message : roles.messages()) {
      JsonNode delivery = new ObjectMapper().readTree(message.payload());
      if (delivery.get("networkId").asText().equals(network)) {
        sets.add(delivery.get("dominatingSet").toString());
      }
    }
    return sets;
  }
}
