package io.backbone.bench;

import static io.backbone.internal.problem.Option.EFFORT;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.decision.Solved;
import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.ChangelogSettings;
import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.kafka.TopicSetup;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.monitor.Monitor;
import io.backbone.internal.monitor.http.HttpConfig;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.processor.Processor;
import io.backbone.internal.processor.ProcessorConfig;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.processor.StreamsSettings;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.KafkaStreams;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times Backbone beside a {@link PassThrough} topology, in turns, on one embedded broker. */
@Command(name = "StreamBenchmark", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class StreamBenchmark implements Callable<Integer> {
  private enum Contender {
    /** With Backbone's Kafka settings, whose poll size is Kafka Streams' default. */
    PASS_THROUGH,
    /** With its metrics and its page. */
    BACKBONE
  }

  private record Speed(double perSecond, double cpuMicros) {}

  @Option(names = "--networks")
  int networks = 1000;

  @Option(names = "--nodes")
  int nodes = 50;

  @Option(names = "--effort")
  EffortLevel effort = EffortLevel.BALANCED;

  @Option(names = "--records", description = "The backlog. Its first fifth is not timed.")
  int records = 60_000;

  @Option(names = "--rounds", description = "Timed passes over it, after one to warm up.")
  int rounds = 3;

  @Option(names = "--rate", description = "Snapshots a second while the delay is measured.")
  int rate = 200;

  @Option(names = "--seconds", description = "How long the delay is measured; 0 leaves it out.")
  int seconds = 30;

  @Option(names = "--no-page", description = "Backbone does not feed its page.")
  boolean noPage;

  private Path folder;
  private EmbeddedCluster cluster;
  private Admin admin;
  private int runs;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new StreamBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    folder = Files.createTempDirectory("backbone-bench");
    try (EmbeddedCluster started = EmbeddedCluster.start(folder.resolve("cluster"));
        Admin client = Admin.create(Map.of("bootstrap.servers", started.bootstrapServers()))) {
      cluster = started;
      admin = client;
      System.out.printf(
          "%d networks of %d nodes, effort %s, one stream thread, %d cores%n",
          networks, nodes, effort, Runtime.getRuntime().availableProcessors());
      compareThroughput();
      if (seconds > 0) {
        compareDelay();
      }
    } finally {
      PathUtils.deleteDirectory(folder);
    }
    return 0;
  }

  private void compareThroughput() throws Exception {
    new TopicSetup(admin, TopicLayout.DEFAULT, StreamPolicy.DEFAULT).ensureInput("backlog");
    try (SnapshotSource source = new SnapshotSource(cluster, networks, nodes)) {
      source.flood("backlog", records);
    }
    Map<Contender, List<Speed>> speeds = new EnumMap<>(Contender.class);
    for (int round = 0; round <= rounds; round++) {
      for (Contender contender : Contender.values()) {
        Speed speed = drainBacklog(contender);
        System.err.printf("round %d %s %s%n", round, contender, speed);
        if (round > 0) {
          speeds.computeIfAbsent(contender, c -> new ArrayList<>()).add(speed);
        }
      }
    }
    double ours = median(speeds.get(Contender.BACKBONE), Speed::perSecond);
    speeds.forEach(
        (contender, all) ->
            System.out.printf(
                "%-23s %6.0f records/s  %4.0f us of its thread each  Backbone reaches %3.0f%%%n",
                contender,
                median(all, Speed::perSecond),
                median(all, Speed::cpuMicros),
                100 * ours / median(all, Speed::perSecond)));
  }

  private Speed drainBacklog(Contender contender) throws Exception {
    CompletableFuture<Speed> speed = new CompletableFuture<>();
    int untimed = records / 5;
    Runnable counter =
        new Runnable() {
          private int count;
          private long wall;
          private long cpu;

          @Override
          public void run() {
            if (++count == untimed || count == records) {
              wall = System.nanoTime() - wall;
              cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu;
            }
            if (count == records) {
              int timed = records - untimed;
              speed.complete(new Speed(timed * 1e9 / wall, cpu / 1e3 / timed));
            }
          }
        };
    AutoCloseable running = start(contender, config("backlog"), counter);
    try (running) {
      return speed.get();
    }
  }

  private void compareDelay() throws Exception {
    Map<Contender, long[]> delays = new EnumMap<>(Contender.class);
    for (Contender contender : Contender.values()) {
      ProcessorConfig config = config("steady-" + contender);
      int ignored = Math.max(networks, 3 * rate);
      int count = ignored + seconds * rate;
      AutoCloseable running = start(contender, config, () -> {});
      try (running;
          SnapshotSource source = new SnapshotSource(cluster, networks, nodes)) {
        Thread sender = new Thread(() -> source.pace(config.topics().snapshots(), count, rate));
        sender.start();
        delays.put(contender, DelayProbe.measure(cluster, config.topics(), count, ignored));
        sender.join();
      }
    }
    double ours = percentile(delays.get(Contender.BACKBONE), 99);
    delays.forEach(
        (contender, sorted) ->
            System.out.printf(
                "%-23s at %d/s: p50 %4d ms  p99 %4d ms  Backbone's p99 is %.2f times that%n",
                contender,
                rate,
                percentile(sorted, 50),
                percentile(sorted, 99),
                ours / percentile(sorted, 99)));
  }

  private ProcessorConfig config(String input) {
    String name = "run" + runs++;
    Topics own = Topics.DEFAULT.prefixed(name + ".");
    Settings settings = Settings.DEFAULT.with(EFFORT, effort);
    Map<String, Object> kafka = new HashMap<>();
    kafka.put("bootstrap.servers", cluster.bootstrapServers());
    return new ProcessorConfig(
        name,
        new Topics(input, own.sets(), own.certifications(), own.rejections()),
        TopicLayout.DEFAULT,
        new StreamPolicy(
            settings,
            Limits.STREAM,
            StreamPolicy.DEFAULT.maxClockSkew(),
            StreamPolicy.DEFAULT.maxRecordBytes()),
        kafka,
        folder.resolve(name),
        64 << 20,
        1,
        1,
        null);
  }

  private AutoCloseable start(Contender contender, ProcessorConfig config, Runnable onRecord) {
    SerdeFactory serdes = SerdeFactory.of(cluster.registryUrl());
    if (contender != Contender.BACKBONE) {
      new TopicSetup(admin, config.layout(), config.policy())
          .prepare(
              config.topics(), config.changelog(), config.detour(), ChangelogSettings.in(Map.of()));
      KafkaStreams streams =
          new KafkaStreams(
              PassThrough.topology(
                  config.topics(), serdes, config.policy().settings(), nodes, onRecord),
              new StreamsSettings(config).toProperties(config.stateDir()));
      streams.start();
      awaitRunning(streams);
      return streams;
    }
    Monitor monitor =
        Monitor.start(MonitorConfig.DEFAULT.with(HttpConfig.onLoopback(0)).withPage(!noPage));
    ProcessorListener counter =
        new ProcessorListener() {
          @Override
          public void onResult(Solved solved) {
            onRecord.run();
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

  private static void awaitRunning(KafkaStreams streams) {
    await().atMost(RunProcess.PATIENCE).until(() -> streams.state() == KafkaStreams.State.RUNNING);
  }

  private static double median(List<Speed> speeds, ToDoubleFunction<Speed> figure) {
    return speeds.stream().mapToDouble(figure).sorted().toArray()[speeds.size() / 2];
  }

  private static long percentile(long[] sorted, int percent) {
    return sorted[(int) ((sorted.length - 1L) * percent / 100)];
  }
}
