package io.backbone.internal.cli.command;

import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.console.StopSignal;
import io.backbone.internal.cli.option.ClusterOptions;
import io.backbone.internal.cli.option.InputOptions;
import io.backbone.internal.cli.option.SnapshotOptions;
import io.backbone.internal.cli.option.SourceOptions;
import io.backbone.internal.cli.option.TopicOptions;
import io.backbone.internal.client.Forecast;
import io.backbone.internal.client.SnapshotSender;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.source.Origin;
import io.backbone.internal.source.Sources;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serde;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "publish",
    description = {
      "Sends snapshots from files, URLs, MQTT or a folder to the input topic, as Avro.",
      "With --every, --follow or an MQTT address it goes on until Ctrl-C."
    },
    sortOptions = false,
    footer = {
      "",
      "Examples:",
      "  backbone publish mesh.json                      to the embedded broker",
      "  backbone publish --as plant-7 --connected links.csv",
      "  collect-topology | backbone publish -           each line as it arrives",
      "  backbone publish https://map.example/meshviewer.json --every 60s",
      "  backbone publish 'mqtt://localhost/meshes/+'    each message is a snapshot",
      "  backbone publish --follow /srv/exports          files as they appear",
      "  backbone publish --retire plant-7               forget a network",
      "  backbone publish --bootstrap-servers kafka:9092 \\",
      "      --schema-registry-url http://registry:8081 history.jsonl.xz"
    })
public final class PublishCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description = "Files, folders, - for standard input, http(s)://... or mqtt(s)://HOST/TOPIC.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--follow",
      paramLabel = "FOLDER",
      description = "Publish this folder's files as they appear or change. Repeatable.")
  private List<String> folders = new ArrayList<>();

  @Option(
      names = "--retire",
      paramLabel = "ID",
      description =
          "Retire this network before any file is sent: the processor forgets its state."
              + " Repeatable.")
  private List<String> retired = new ArrayList<>();

  @Mixin private InputOptions input;
  @Mixin private SnapshotOptions solver;
  @Mixin private SourceOptions sourceOptions;
  @Mixin private ClusterOptions cluster;
  @Mixin private TopicOptions topicOptions;

  @Override
  public Integer call() throws InterruptedException {
    List<String> listed = sourceOptions.listed();
    if ((inputs.isEmpty() && folders.isEmpty() && listed.isEmpty() && retired.isEmpty())
        || retired.contains("")) {
      throw new ParameterException(
          spec.commandLine(),
          "name a FILE or an address, a folder to --follow, or a network to --retire");
    }
    // Refuse a senseless option before time is spent on a broker.
    List<Sources.Given> all =
        sourceOptions.sources(
            Stream.of(inputs, folders, listed).flatMap(List::stream).toList(),
            input,
            solver.overrides(),
            Limits.LOCAL);
    List<Sources.Given> once = new ArrayList<>();
    List<Sources.Given> followed = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      (i >= inputs.size() || hasNoEnd(all.get(i), inputs.get(i)) ? followed : once).add(all.get(i));
    }
    if (sourceOptions.polls() && followed.isEmpty() && !once.isEmpty()) {
      err()
          .println("note: --every is for addresses, so files are read once; --follow watches them");
    }
    Topics topics = topicOptions.topics();
    SerdeFactory serdes = cluster.serdes();
    try (Sources sources = new Sources(followed);
        Serde<GraphSnapshot> serde = serdes.create(GraphSnapshot.class)) {
      cluster.requireBroker();
      SnapshotSender.requireTopic(cluster.adminSettings(), topics.snapshots());
      try (StopSignal stop = StopSignal.listen()) {
        int status =
            once.isEmpty() && retired.isEmpty() ? ExitStatus.DONE : publish(once, serde, stop);
        if (!followed.isEmpty() && !stop.requested()) {
          Path usual = Path.of(System.getProperty("user.home"), ".local", "state", "backbone");
          sources.start(SourceOptions.cluster(cluster, topics), sourceOptions.state(usual));
          stop.await();
        }
        return status;
      }
    }
  }

  private boolean hasNoEnd(Sources.Given source, String typed) {
    Origin origin = Origin.of(source.text());
    return origin != null && (origin.address().isMqtt() || sourceOptions.polls(typed));
  }

  private int publish(List<Sources.Given> once, Serde<GraphSnapshot> serde, StopSignal stop) {
    Topics topics = topicOptions.topics();
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    stop.onRequest(() -> stopped.complete(null));
    try (Forecast forecast = new Forecast(topics, cluster.consumerSettings(), cluster.serdes())) {
      return new PublishOnce(
              cluster.producerSettings(), topics.snapshots(), serde.serializer(), forecast, err())
          .run(retired, once, stopped);
    }
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
