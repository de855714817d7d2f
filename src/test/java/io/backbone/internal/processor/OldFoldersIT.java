package io.backbone.internal.processor;

import static io.backbone.internal.replay.WithHistory.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.fixture.Archives;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.Feed;
import io.backbone.internal.fixture.Outputs;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Data folders that release 0.2.0 wrote, without their local copy of the state. */
class OldFoldersIT {
  @TempDir Path folder;

  /** A kill left its commit decided and without markers, with 177 of 200 snapshots to go. */
  @Test
  void aFolderThatACrashLeftStuckOpensWithNothingLostOrRepeated() throws Exception {
    Archives.unpack("/faults/stuck-data-folder.tar.xz", folder.resolve("data"));
    try (EmbeddedCluster cluster = EmbeddedCluster.start(folder.resolve("data"));
        Processor processor = on(cluster).processor();
        Outputs outputs = new Outputs(on(cluster))) {
      outputs.await(23);
      assertThat(outputs.sets()).as("the commit was decided, so it stands").hasSize(23);

      processor.start(Throwable::printStackTrace);
      outputs.awaitExactly(
          LongStream.range(0, 200)
              .mapToObj(at -> new Position(Topics.DEFAULT.snapshots(), 0, at))
              .toList());
      assertThat(on(cluster).command("replay", "--audit").out())
          .contains("sound: 200 sets", "no faults")
          .doesNotContain("not checked");
    }
  }

  /**
   * The folder has 11 records. kcat sent the path a-b-c of 2026 for "by-kcat", "split" and
   * "retired". Java's partitioner placed the same for "by-java", then x-y-z of 2020 for "split" and
   * a retirement for "retired". "tunnels", "dead-link" and "cut-off" have results that today's
   * rules would not give.
   */
  @Test
  void oldResultsPassAnAuditAndEveryNetworkGoesOnFromOneState() throws Exception {
    Archives.unpack("/released/0.2.0/data.tar.xz", folder);
    try (EmbeddedCluster cluster = EmbeddedCluster.start(folder.resolve("data"))) {
      Deployment old = on(cluster);
      assertThat(
              old.command("replay", "--audit").out().lines().filter(line -> line.contains("fault")))
          .satisfiesExactly(
              line ->
                  assertThat(line).contains("network-snapshots-1@0 \"split\"").contains("removed"),
              line -> assertThat(line).isEqualTo("1 fault"));

      try (Processor processor = old.processor();
          Feed feed = new Feed(old);
          Outputs outputs = new Outputs(old)) {
        processor.start(Throwable::printStackTrace);
        Instant earlier = Instant.parse("2025-01-01T00:00:00Z");
        for (String network : List.of("by-kcat", "by-java", "retired")) {
          feed.send(network, Wire.utf8(path("abc", earlier)));
        }
        feed.send("by-kcat", Wire.utf8(path("abc", null)));
        feed.send(
            new ProducerRecord<>(
                old.topics().snapshots(), 5, Wire.utf8("split"), Wire.utf8(path("xyz", null))));
        outputs.await(11 + 5);

        assertThat(outputs.reasons()).containsExactly("stale", "stale");
        Map<String, List<String>> lastAdded = new HashMap<>();
        outputs.sets().forEach(set -> lastAdded.put(set.getNetworkId(), set.getAdded()));
        assertThat(lastAdded)
            .containsEntry("by-kcat", List.of())
            .containsEntry("split", List.of())
            .containsEntry("retired", List.of("b"));
        assertThat(old.command("set", "by-java", "--exclude=b", "--wait=3m").err())
            .as("a state that names no last snapshot")
            .contains("solved the last snapshot again: 2 members");
      }
      assertThat(old.command("replay", "--audit").out()).contains("audited 17 input", "1 fault");
    }
  }

  private Deployment on(EmbeddedCluster cluster) {
    return new Deployment(
        "backbone", cluster.bootstrapServers(), cluster.registryUrl(), Topics.DEFAULT, folder);
  }
}
