package io.backbone.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.Mosquitto;
import io.backbone.internal.endpoint.Mosquitto.Message;
import io.backbone.internal.endpoint.RoleStatus;
import io.backbone.internal.fixture.RunProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The network is a ring, and Mosquitto's own clients play its devices. */
class PerNodeTest {
  private static final Access ACCESS = new Access("--deliver", Map.of(), RunProcess.PATIENCE);
  private static final Duration FOR_EVER = Duration.ofDays(1);
  private static final int RING = 6;

  @TempDir private Path folder;
  private EndpointHealth health;
  private int fences;

  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void slowWrongAndSilentDevicesNeverLeaveANodeWithoutCover(int version) throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder).start()) {
      Mosquitto.Subscriber all = mosquitto.subscribe("backbone/#");
      try (Target target = connect(mosquitto.url(version), FOR_EVER)) {
        target.deliver(everyThird(RING, 0));
        report(mosquitto, "n0", "{\"member\": true}");
        report(mosquitto, "n3", "{\"member\": true, \"uptime\": 4}");
        awaitStatus(0, 0);

        target.deliver(everyThird(RING, 1));
        report(mosquitto, "n1", "{\"member\": true}");
        report(mosquitto, "n4", "{\"member\": false}");
        for (String junk :
            List.of("yes", "{\"member\": \"true\"}", "[true]", "{\"member\": true} x")) {
          mosquitto.publish("backbone/ring/n4/reported", junk);
        }
        mosquitto.publish("backbone/ring/stranger/reported", "{\"member\": true}");
        eventually(() -> assertThat(health.status().ignoredReports()).isEqualTo(5));
        awaitStatus(1, 2);
        assertThat(roles().apart()).containsExactly(new RoleStatus.Device("n4", true, false));
      }
      try (Target restarted = connect(mosquitto.url(version), FOR_EVER)) {
        restarted.deliver(everyThird(RING, 1));
        awaitStatus(1, 2);
        assertThat(toldMembers(mosquitto, all)).containsExactlyInAnyOrder("n0", "n1", "n3", "n4");

        restarted.deliver(everyThird(RING, 2));
        report(mosquitto, "n2", "{\"member\": true}");
        awaitStatus(2, 4);
        report(mosquitto, "n5", "{\"member\": true}");
        eventually(() -> assertThat(roles().awaitingRelease()).isZero());
        eventually(() -> assertThat(toldMembers(mosquitto, all)).containsOnly("n2", "n5"));
        for (String node : List.of("n0", "n1", "n3")) {
          report(mosquitto, node, "{\"member\": false}");
        }
        awaitStatus(0, 0);
      }
      assertCoverAtEveryMoment(all.messages());

      try (Target hasty = connect(mosquitto.url(version), Duration.ofMillis(300))) {
        hasty.deliver(everyThird(RING, 0));
        eventually(() -> assertThat(toldMembers(mosquitto, all)).containsOnly("n0", "n3"));
        awaitStatus(4, 0);
        hasty.deliver(Delivery.ofRetirement("ring"));
        assertThat(health.status().roles()).isEmpty();
      }
      assertThat(heard(mosquitto, mosquitto.subscribe("backbone/ring/#"), "backbone/ring/fence"))
          .isEmpty();
    }
  }

  @Test
  void aChangeAmongTenThousandNodesSendsOnlyItselfEvenAfterARestart() throws Exception {
    int size = 10_002;
    try (Mosquitto mosquitto = new Mosquitto(folder).start()) {
      try (Target target = connect(mosquitto.url(), Duration.ZERO)) {
        target.deliver(everyThird(size, 0));
      }
      Mosquitto.Subscriber changes =
          mosquitto.subscribe("backbone/ring/+/desired", "-R", "-q", "0");
      try (Target restarted = connect(mosquitto.url(), Duration.ZERO)) {
        // The last node is gone, and n5001 hands over to n5002.
        restarted.deliver(
            result(size - 1, v -> Math.abs(v - 5001) <= 1 ? 5002 : server(size, 0, v)));
      }
      assertThat(heard(mosquitto, changes, "backbone/ring/fence/desired"))
          .containsExactly(
              new Message("backbone/ring/n5002/desired", "{\"member\":true,\"server\":\"n5002\"}"),
              new Message("backbone/ring/n10001/desired", ""),
              new Message("backbone/ring/n5000/desired", "{\"member\":false,\"server\":\"n5002\"}"),
              new Message(
                  "backbone/ring/n5001/desired", "{\"member\":false,\"server\":\"n5002\"}"));
    }
  }

  /** A device acts from its report that it is a member until it is told that it is none. */
  private static void assertCoverAtEveryMoment(List<Message> messages) throws Exception {
    Set<Integer> acting = new HashSet<>();
    int checked = 0;
    for (Message message : messages) {
      String[] levels = message.topic().split("/");
      if (levels.length == 4 && levels[2].matches("n\\d") && message.payload().matches("\\{.*}")) {
        int node = Integer.parseInt(levels[2].substring(1));
        if (!new ObjectMapper().readTree(message.payload()).get("member").booleanValue()) {
          acting.remove(node);
        } else if (levels[3].equals("reported")) {
          acting.add(node);
        }
      }
      if (checked > 0 || acting.size() == 2) {
        checked++;
        for (int v = 0; v < RING; v++) {
          assertThat(acting)
              .as("after " + message)
              .containsAnyOf(v, (v + 1) % RING, (v + RING - 1) % RING);
        }
      }
    }
    assertThat(checked).isGreaterThan(15);
  }

  private Target connect(String url, Duration patience) throws Exception {
    health = new EndpointHealth(EndpointStatus.Kind.TARGET, "test");
    Target target =
        new RetainedMessages(
            Address.parse(url), ACCESS, new Targets.PerNode(true, patience), health);
    target.connect();
    return target;
  }

  private RoleStatus roles() {
    assertThat(health.status().roles()).hasSize(1);
    return health.status().roles().get(0);
  }

  private void awaitStatus(int apart, int awaitingRelease) {
    eventually(
        () ->
            assertThat(List.of(roles().apartCount(), roles().awaitingRelease()))
                .containsExactly(apart, awaitingRelease));
  }

  private static void report(Mosquitto mosquitto, String node, String payload) throws Exception {
    mosquitto.publish("backbone/ring/" + node + "/reported", payload, "--retain");
  }

  /** All that was published before now. */
  private List<Message> heard(Mosquitto mosquitto, Mosquitto.Subscriber subscriber, String topic)
      throws Exception {
    Message fence = new Message(topic, "fence " + ++fences);
    mosquitto.publish(fence.topic(), fence.payload());
    eventually(() -> assertThat(subscriber.messages()).contains(fence));
    return subscriber.messages().stream().filter(each -> !each.topic().equals(topic)).toList();
  }

  private Set<String> toldMembers(Mosquitto mosquitto, Mosquitto.Subscriber all) throws Exception {
    Set<String> members = new HashSet<>();
    for (Message message : heard(mosquitto, all, "backbone/fence")) {
      if (message.topic().endsWith("/desired")) {
        String node = message.topic().split("/")[2];
        members.remove(node);
        if (message.payload().contains("\"member\":true")) {
          members.add(node);
        }
      }
    }
    return members;
  }

  private static Delivery everyThird(int size, int first) throws Exception {
    return result(size, v -> server(size, first, v));
  }

  private static int server(int size, int first, int v) {
    return ((v - first + 1 + size) / 3 * 3 + first) % size;
  }

  private static Delivery result(int size, IntUnaryOperator server) throws Exception {
    Map<String, String> assignments = new HashMap<>();
    for (int v = 0; v < size; v++) {
      assignments.put("n" + v, "n" + server.applyAsInt(v));
    }
    DominatingSet set = new DominatingSet();
    set.setDominatingSet(new ArrayList<>(new HashSet<>(assignments.values())));
    set.setAssignments(assignments);
    set.setUncovered(List.of());
    set.setLeftOut(List.of());
    return new Delivery(
        "ring", set, new ObjectMapper().writeValueAsString(Map.of("assignments", assignments)));
  }

  private static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(assertion);
  }
}
