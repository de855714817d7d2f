package io.backbone.bench;

import static org.awaitility.Awaitility.await;

import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.kafka.TopicSetup;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.processor.ProcessorConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Whole runs of {@code ./backbone replay}, on a history that {@code ./backbone run} has solved. */
@Command(
    name = "replay",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Times a replay on one core, on two, and of the last hundredth. Run it from the project's root; it needs taskset.")
public final class ReplayBenchmark implements Callable<Integer> {
  @Option(names = "--networks")
  int networks = 120;

  @Option(names = "--nodes")
  int nodes = 200;

  @Option(names = "--records")
  int records = 120_000;

  public static void main(String[] args) {
    SolverChoices.execute(new ReplayBenchmark(), args);
  }

  @Override
  public Integer call() throws Exception {
    Path folder = Files.createTempDirectory("backbone-bench");
    try (EmbeddedCluster cluster = EmbeddedCluster.start(folder.resolve("cluster"));
        Admin admin = Admin.create(Map.of("bootstrap.servers", cluster.bootstrapServers()))) {
      List<String> lastHundredth = new ArrayList<>();
      solveLive(cluster, admin, folder)
          .forEach(
              (partition, end) ->
                  lastHundredth.add(
                      "--from-offset="
                          + partition.partition()
                          + ":"
                          + (end.offset() - end.offset() / 100)));
      double one = replay(cluster, "0", List.of());
      double two = replay(cluster, "0,1", List.of());
      double last = replay(cluster, "0,1", lastHundredth);
      System.out.printf("%d snapshots of %d networks of %d nodes%n", records, networks, nodes);
      System.out.printf(
          "one core %.1f s, two cores %.1f s: %.2f times as fast%n", one, two, one / two);
      System.out.printf("the last hundredth %.1f s: %.3f of the whole%n", last, last / two);
    } finally {
      PathUtils.deleteDirectory(folder);
    }
    return 0;
  }

  /** Returns where the input's partitions end. */
  private Map<TopicPartition, OffsetAndMetadata> solveLive(
      EmbeddedCluster cluster, Admin admin, Path folder) throws Exception {
    new TopicSetup(admin, TopicLayout.DEFAULT, StreamPolicy.DEFAULT)
        .ensureInput(Topics.DEFAULT.snapshots());
    Process run =
        backbone(
            cluster,
            "0,1",
            List.of(
                "run",
                "--no-page",
                "--port=0",
                "--stream-threads=2",
                "--state-dir=" + folder.resolve("state")));
    try (SnapshotSource source = new SnapshotSource(cluster, networks, nodes)) {
      source.flood(Topics.DEFAULT.snapshots(), records);
      Map<TopicPartition, OffsetAndMetadata> ends =
          new HashMap<>(
              await()
                  .forever()
                  .until(
                      () ->
                          admin
                              .listConsumerGroupOffsets(ProcessorConfig.DEFAULT_APPLICATION_ID)
                              .partitionsToOffsetAndMetadata()
                              .get(),
                      offsets ->
                          offsets.values().stream().mapToLong(OffsetAndMetadata::offset).sum()
                              == records));
      ends.keySet().removeIf(partition -> !partition.topic().equals(Topics.DEFAULT.snapshots()));
      return ends;
    } finally {
      run.destroy();
      run.waitFor();
    }
  }

  private static double replay(EmbeddedCluster cluster, String cores, List<String> range)
      throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(List.of("replay", "--summary-only"));
    arguments.addAll(range);
    long began = System.nanoTime();
    if (backbone(cluster, cores, arguments).waitFor() != 0) {
      throw new IOException(arguments + " failed");
    }
    return (System.nanoTime() - began) / 1e9;
  }

  private static Process backbone(EmbeddedCluster cluster, String cores, List<String> arguments)
      throws IOException {
    List<String> command = new ArrayList<>(List.of("taskset", "-c", cores, "./backbone"));
    command.addAll(arguments);
    command.add("--bootstrap-servers=" + cluster.bootstrapServers());
    command.add("--schema-registry-url=" + cluster.registryUrl());
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().remove("JAVA_OPTS");
    return builder.start();
  }
}
