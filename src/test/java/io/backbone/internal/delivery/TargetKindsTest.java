package io.backbone.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.embedded.TestCertificate;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.MockSite;
import io.backbone.internal.endpoint.Mosquitto;
import io.backbone.internal.endpoint.Mosquitto.Message;
import io.backbone.internal.endpoint.mqtt.MqttConnection;
import io.backbone.internal.endpoint.mqtt.MqttSession;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.kafka.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class TargetKindsTest {
  private static final Access PLAIN = new Access("--deliver", Map.of(), RunProcess.PATIENCE);
  private static final Access HASTY = new Access("--deliver", Map.of(), Duration.ofMillis(300));

  @TempDir private static Path folder;
  private static TestCertificate certificate;

  @BeforeAll
  static void makeCertificate() throws Exception {
    certificate = TestCertificate.create(folder);
  }

  @Test
  void aWebhookGetsAPostOverTlsWithTheIdAsOneSegment() throws Exception {
    String path = "/roles/%2E.%2Fa%20b%3Fc%23%C3%BC";
    try (MockSite site = new MockSite(certificate);
        Target trusting =
            new Webhook(
                Address.parse(site.url("/roles/{network}?v=1")), trusting("token", "t0ken"));
        Target wary = new Webhook(Address.parse(site.url("/roles")), PLAIN)) {
      site.on(path, exchange -> MockSite.answer(exchange, 204, new byte[0]));
      trusting.deliver(Delivery.ofRetirement("../a b?c#ü"));

      MockSite.Request request = site.requests.get(0);
      assertThat(request.method() + " " + request.uri()).isEqualTo("POST " + path + "?v=1");
      assertThat(request.headers().getFirst("Authorization")).isEqualTo("Bearer t0ken");
      ObjectMapper json = new ObjectMapper();
      assertThat(json.readTree(request.body()))
          .isEqualTo(
              json.readTree(
                  """
                  {"networkId": "../a b?c#ü", "retired": true, "timestamp": null, "dominatingSet": [],
                   "added": [], "removed": [], "uncovered": [], "names": {}}"""));
      assertThatThrownBy(() -> trusting.deliver(delivery("other"))).hasMessageContaining("404");
      assertThatThrownBy(() -> wary.deliver(delivery("a"))).hasMessageContaining("TLS failed");
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aCommandGetsTheResultOnItsInputAndTheIdAsText() throws Exception {
    Path roles = Files.createDirectory(folder.resolve("roles"));
    new ShellCommand("cd '" + roles + "' && cat > $NETWORK_ID.json", PLAIN)
        .deliver(delivery("-a $(b);/c"));

    assertThat(roles.toFile().list()).containsExactly("%2Da%20%24%28b%29%3B%2Fc.json");
    assertThat(roles.toFile().listFiles()[0]).hasContent("{}");
    assertThatThrownBy(() -> new ShellCommand("exit 3", PLAIN).deliver(delivery("a")))
        .hasMessage("it exits with status 3");
    assertThatThrownBy(() -> new ShellCommand("sleep 600", HASTY).deliver(delivery("a")))
        .hasMessage("it took longer than 0.3 s");
  }

  @Test
  void mosquittoRetainsEachNetworkAtOneLevelUntilItIsRetired() throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder)) {
      String secure = "127.0.0.1:" + mosquitto.secure(certificate) + "/town/roles";
      mosquitto.start();
      try (Target target =
          retained(Address.parse("mqtts://operator:p%40ss%2Fw0rd@" + secure), trusting())) {
        target.connect();
        for (String network : List.of("gone", "a/b+#%", "köln \0\uD83D\uDCE1")) {
          target.deliver(delivery(network));
        }
        target.deliver(Delivery.ofRetirement("gone"));
      }
      Mosquitto.Subscriber late = mosquitto.subscribe("town/roles/+");
      mosquitto.publish("town/roles/end", "end");
      await()
          .atMost(RunProcess.PATIENCE)
          .until(() -> late.messages().contains(new Message("town/roles/end", "end")));
      assertThat(late.messages())
          .extracting(Message::topic)
          .containsExactlyInAnyOrder(
              "town/roles/a%2Fb%2B%23%25", "town/roles/köln %00%F0%9F%93%A1", "town/roles/end");

      Address bare = Address.parse("mqtts://" + secure);
      assertThatThrownBy(
              retained(bare, trusting("username", Mosquitto.USER, "password", "wrong"))::connect)
          .hasMessage("the broker refuses the username or password");
      assertThatThrownBy(retained(bare, PLAIN)::connect).hasMessageContaining("TLS failed");
      Address otherName = Address.parse("mqtts://" + secure.replace("127.0.0.1", "localhost"));
      assertThatThrownBy(retained(otherName, trusting())::connect)
          .hasMessageContaining("TLS failed");
    }
  }

  @Test
  void aBrokerThatDemandsACertificateGetsItAndAHugeMessageIsDroppedUnderTls() throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder)) {
      Address address = Address.parse("mqtts://127.0.0.1:" + mosquitto.secure(certificate));
      mosquitto.with("require_certificate true").with("use_identity_as_username true");
      mosquitto.with("cafile " + certificate.pemFile()).start();
      assertThatThrownBy(retained(address, trusting())::connect)
          .isInstanceOf(EndpointException.class);

      Access access =
          trusting(
              "ssl.keystore.location",
              certificate.keyStoreFile().toString(),
              "ssl.keystore.password",
              TestCertificate.PASSWORD);
      mosquitto.publish("huge", " ".repeat(1 << 20), "--retain");
      try (MqttConnection client = MqttConnection.open(address, access, MqttSession.passing(10))) {
        client.await(client.subscribe(List.of("#")));
        mosquitto.publish("small", "1");
        assertThat(client.poll(RunProcess.PATIENCE).payload()).isNull();
        assertThat(client.poll(RunProcess.PATIENCE).payload()).asString().isEqualTo("1");
      }
    }
  }

  @Test
  void aBrokerThatSpeaksOnlyVersion311TakesRoles() throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder).start();
        Target target = retained(Address.parse(mosquitto.url(3)), PLAIN)) {
      target.connect();
      target.deliver(delivery("a"));
      Mosquitto.Subscriber late = mosquitto.subscribe("#");
      await()
          .atMost(RunProcess.PATIENCE)
          .until(() -> late.messages().equals(List.of(new Message("backbone/a", "{}"))));
    }
  }

  @Test
  void whatABrokerDeniesOrFindsTooLargeFailsAloneAndWithItsCause() throws Exception {
    Path rights = Files.writeString(folder.resolve("rights"), "topic readwrite backbone/a\n");
    try (Mosquitto mosquitto =
            new Mosquitto(folder).with("acl_file " + rights).with("max_packet_size 500").start();
        Target target = retained(Address.parse(mosquitto.url()), PLAIN)) {
      target.connect();
      assertThatThrownBy(() -> target.deliver(delivery("b")))
          .hasMessage("the broker refuses the message: not authorized");
      assertThatThrownBy(
              () -> target.deliver(new Delivery("a", new DominatingSet(), " ".repeat(1000))))
          .hasMessage("the message is too large for the broker");
      target.deliver(delivery("a"));
    }
  }

  @Test
  void aTargetsNameHoldsNoSecret() {
    List<String> given =
        List.of(
            "https://u:secret@127.0.0.1:1/hook/secret?key=secret",
            "https://127.0.0.1:1/other",
            "mqtt://u:secret@127.0.0.1:1/roles",
            "exec:apply --key secret",
            "exec:KEY=secret apply");
    assertThat(
            new Targets(given, PLAIN, "group", Topics.DEFAULT, List.of(), Targets.PerNode.NO)
                .health())
        .extracting(health -> health.status().name())
        .containsExactly(
            "https://127.0.0.1:1",
            "https://127.0.0.1:1 (2)",
            "mqtt://127.0.0.1:1/roles",
            "exec:apply",
            "exec:command");
  }

  private static Target retained(Address address, Access access) {
    EndpointHealth health = new EndpointHealth(EndpointStatus.Kind.TARGET, "test");
    return new RetainedMessages(address, access, Targets.PerNode.NO, health);
  }

  private static Delivery delivery(String network) {
    return new Delivery(network, new DominatingSet(), "{}");
  }

  private static Access trusting(String... keysAndValues) {
    Map<String, String> settings =
        new HashMap<>(Map.of("ssl.truststore.location", certificate.pemFile().toString()));
    for (int i = 0; i < keysAndValues.length; i += 2) {
      settings.put(keysAndValues[i], keysAndValues[i + 1]);
    }
    return new Access("--deliver", settings, RunProcess.PATIENCE);
  }
}
