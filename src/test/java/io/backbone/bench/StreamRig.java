package io.backbone.bench;

import static org.awaitility.Awaitility.await;

import io.backbone.internal.cli.option.ProcessorOptions;
import io.backbone.internal.decision.Solved;
import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.ChangelogSettings;
import io.backbone.internal.kafka.TopicSetup;
import io.backbone.internal.monitor.Monitor;
import io.backbone.internal.monitor.http.HttpConfig;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.processor.Processor;
import io.backbone.internal.processor.ProcessorConfig;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.processor.StreamsSettings;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import picocli.CommandLine;

/** An embedded broker, on which Backbone and the {@link PassThrough} are started in turns. */
final class StreamRig implements AutoCloseable {
  final EmbeddedCluster cluster;
  private final Path folder = Files.createTempDirectory("backbone-bench");
  private final Admin admin;
  private final List<String> options;
  private int runs;

  /** The options are those of {@code run}, over its defaults. */
  StreamRig(List<String> options, boolean synced) throws IOException {
    this.options = options;
    Map<String, String> broker =
        synced ? Map.of() : Map.of("log.flush.interval.messages", "" + Long.MAX_VALUE);
    cluster =
        EmbeddedCluster.start(
            new EmbeddedCluster.Config(folder.resolve("cluster"), "127.0.0.1", 0, 0, broker));
    admin = Admin.create(Map.of("bootstrap.servers", cluster.bootstrapServers()));
  }

  void createInput(String topic) {
    ProcessorConfig config = config(topic);
    new TopicSetup(admin, config.layout(), config.policy()).ensureInput(topic);
  }

  /** A new application on this input, with outputs of its own. */
  ProcessorConfig config(String input) {
    String name = "run" + runs++;
    List<String> args = new ArrayList<>(options);
    args.addAll(List.of("--application-id=" + name, "--snapshots-topic=" + input));
    for (String output : List.of("sets", "certifications", "rejections")) {
      args.add("--%s-topic=%s.%1$s".formatted(output, name));
    }
    return CommandLine.populateCommand(new ProcessorOptions(), args.toArray(String[]::new))
        .config(Map.of("bootstrap.servers", cluster.bootstrapServers()), folder.resolve(name));
  }

  /** With Backbone's Kafka settings, and so many of Kafka Streams' threads. */
  AutoCloseable startPassThrough(
      ProcessorConfig config, int threads, int nodes, Runnable onRecord) {
    new TopicSetup(admin, config.layout(), config.policy())
        .prepare(
            config.topics(), config.changelog(), config.detour(), ChangelogSettings.in(Map.of()));
    Properties settings = new StreamsSettings(config).toProperties(config.stateDir());
    settings.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, threads);
    KafkaStreams streams =
        new KafkaStreams(
            PassThrough.topology(
                config.topics(), serdes(), config.policy().settings(), nodes, onRecord),
            settings);
    streams.start();
    awaitRunning(streams);
    return streams;
  }

  /** With its metrics. */
  AutoCloseable startBackbone(ProcessorConfig config, boolean page, Consumer<Solved> onResult) {
    SerdeFactory serdes = serdes();
    Monitor monitor =
        Monitor.start(MonitorConfig.DEFAULT.with(HttpConfig.onLoopback(0)).withPage(page));
    ProcessorListener counter =
        new ProcessorListener() {
          @Override
          public void onResult(Solved solved) {
            onResult.accept(solved);
          }
        };
    Processor processor = Processor.create(config, serdes, monitor.andThen(counter));
    monitor.watch(processor);
    monitor.follow(
        config.topics(), config.kafka(), serdes, new SnapshotDecoder(serdes, Limits.STREAM));
    processor.start(Throwable::printStackTrace);
    awaitRunning(processor.streams());
    return () -> {
      processor.close();
      monitor.close();
    };
  }

  @Override
  public void close() throws IOException {
    admin.close();
    cluster.close();
    PathUtils.deleteDirectory(folder);
  }

  private SerdeFactory serdes() {
    return SerdeFactory.of(cluster.registryUrl());
  }

  private static void awaitRunning(KafkaStreams streams) {
    await().atMost(RunProcess.PATIENCE).until(() -> streams.state() == KafkaStreams.State.RUNNING);
  }
}
