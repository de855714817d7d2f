package io.backbone.internal.replay;

import static io.backbone.internal.replay.WithHistory.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.cli.Invocation;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.WithCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/** {@code replay --across} on a real broker, beside {@code solve} and {@code verify} on a file. */
class ReplayAcrossIT extends WithCluster {
  private static final String WHOLE = "{\"links\":[[\"h\",\"a\"],[\"h\",\"b\"],[\"h\",\"c\"]]}\n";
  private static final String BROKEN =
      "{\"nodes\":[\"c\"],\"links\":[[\"h\",\"a\"],[\"h\",\"b\"]]}\n";
  private static final String LINKED =
      "{\"options\":{\"connected\":true},\"links\":[[\"p\",\"q\"]]}";

  @Test
  void givesOneSetForEachNetworkInTheRange() throws Exception {
    Deployment site = deployment("across");
    String topic = site.topics().snapshots();
    ADMIN.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
    try (KafkaProducer<String, byte[]> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", site.broker()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      for (String value : new String[] {BROKEN, null, WHOLE, WHOLE, "{", WHOLE, BROKEN}) {
        producer.send(new ProducerRecord<>(topic, "w", value == null ? null : utf8(value))).get();
      }
      producer.send(new ProducerRecord<>(topic, "x", utf8(LINKED))).get();
    }

    Invocation all = site.command("replay", "--across=0.75");
    assertThat(all.err())
        .contains(
            "\"w\" was retired",
            "left out 1 record",
            "\"x\" has no result",
            "connected",
            "c in 3 of 4");
    assertThat(all.status()).isEqualTo(2);
    Path file = Files.writeString(folder.resolve("w.jsonl"), WHOLE.repeat(3) + BROKEN);
    Invocation solved =
        Invocation.of("solve", "--across=0.75", "--format=json", "--network-id=w", file.toString());
    assertThat(untimed(all.out())).isEqualTo(untimed(solved.out()));

    Path result = folder.resolve("result.json");
    Path html = folder.resolve("result.html");
    Invocation one =
        site.command("replay", "--across=1", "--network=w", "--output=" + result, "--html=" + html);
    assertThat(one.out()).contains("w: 2 of 4 nodes", "4 snapshots");
    assertThat(one.status()).isZero();
    assertThat(html).content().contains("\"across\":{\"share\":1");
    assertThat(Invocation.of("verify", "--strict", file.toString(), result.toString()).status())
        .isZero();

    assertThat(
            site.command(
                    "replay", "--across=1", "--from-offset=2", "--to-offset=4", "--summary-only")
                .out())
        .contains("w: 1 of 4 nodes", "2 snapshots");
    assertThat(site.command("replay", "--across=1", "--network=w", "--exclude=h").err())
        .contains("w: 3 of 4 nodes");
    assertThat(site.command("replay", "--across=1", "--audit").err())
        .contains("--across cannot be combined with --audit");
  }

  private static String untimed(String line) {
    return line.replaceAll("\"(solveMillis\":[^,]*|inputOptions\":\\[[^]]*])", "");
  }
}
