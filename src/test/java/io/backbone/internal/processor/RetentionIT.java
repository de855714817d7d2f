package io.backbone.internal.processor;

import static io.backbone.internal.replay.WithHistory.path;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.Feed;
import io.backbone.internal.fixture.Outputs;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.Wire;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --topic-retention} on a broker that acts on it at once. */
class RetentionIT {
  @TempDir Path folder;

  @Test
  void itAppliesToAnExistingFolderAndCurrentRolesOutliveIt() throws Exception {
    try (EmbeddedCluster cluster = EmbeddedCluster.start(folder.resolve("data"))) {
      Deployment before =
          new Deployment("aging", cluster.bootstrapServers(), cluster.registryUrl(), folder);
      try (Processor processor = before.processor();
          Feed feed = new Feed(before);
          Outputs outputs = new Outputs(before)) {
        processor.start(Throwable::printStackTrace);
        List.of("abc", "abcd", "abcde")
            .forEach(nodes -> feed.send("quiet", Wire.utf8(path(nodes, null))));
        outputs.awaitExactly(feed.finish());
      }
    }
    int kafka = RunProcess.freePort();
    int registry = RunProcess.freePort();
    Deployment after =
        new Deployment("aging", "127.0.0.1:" + kafka, "http://127.0.0.1:" + registry, folder);
    List<String> options =
        after.options(
            "--topic-retention=1s",
            "--kafka-port=" + kafka,
            "--registry-port=" + registry,
            "--broker=log.retention.check.interval.ms=200",
            "--broker=log.initial.task.delay.ms=0",
            "--broker=log.cleaner.backoff.ms=200");
    try (RunProcess run = new RunProcess(folder, options).awaitReady();
        Feed feed = new Feed(after)) {
      await()
          .atMost(RunProcess.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .until(
              () -> {
                // A segment is closed, and so compacted, only when a record follows it.
                IntStream.range(0, 9)
                    .forEach(i -> feed.send("busy" + i, Wire.utf8(path("abc", null))));
                return quietResults(after).size() < 3
                    && after
                        .command("replay", "--network=quiet", "--summary-only")
                        .out()
                        .contains("no records were replayed");
              });

      assertThat(quietResults(after)).singleElement().asString().contains("\"nodeCount\":5");
      run.awaitAnswer("/api/v1/network?id=quiet", "\"nodeCount\":5");
      assertThat(after.command("replay", "--audit").out()).contains("no faults");
      assertThat(run.log()).doesNotContain("not applied");
    }
  }

  private static List<String> quietResults(Deployment deployment) {
    return deployment
        .command("tail", "--network=quiet", "--from-beginning", "--to-end")
        .out()
        .lines()
        .toList();
  }
}
