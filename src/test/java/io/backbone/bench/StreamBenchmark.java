package io.backbone.bench;

import com.sun.management.OperatingSystemMXBean;
import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotOptions;
import io.backbone.internal.decision.Solved;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.processor.ProcessorConfig;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times Backbone beside a {@link PassThrough} topology, in turns, on one embedded broker. */
@Command(name = "StreamBenchmark", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class StreamBenchmark implements Callable<Integer> {
  private enum Part {
    THROUGHPUT,
    DELAY,
    /** The delay of small networks while a heavy one is solved. */
    HEAVY
  }

  private enum Contender {
    /** With Backbone's settings of Kafka Streams, and so with one thread. */
    PASS_THROUGH,
    /** With as many of Kafka Streams' threads as Backbone decides on. */
    PASS_THROUGH_ON_ALL,
    BACKBONE
  }

  /** {@code cpuMicros} is of the whole process for one record, the broker included. */
  private record Speed(double perSecond, double cpuMicros) {}

  private static final OperatingSystemMXBean SYSTEM =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);

  @Option(names = "--parts", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
  Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(names = "--networks")
  int networks = 1000;

  @Option(names = "--nodes")
  int nodes = 50;

  @Option(names = "--heavy-nodes", description = "Of the heavy network, which is survivable.")
  int heavyNodes = 20_000;

  @Option(names = "--records", description = "The backlog. Its first fifth is not timed.")
  int records = 50_000;

  @Option(names = "--rounds", description = "Timed passes over it.")
  int rounds = 5;

  @Option(names = "--warm-up", description = "Passes before those, while the JVM compiles.")
  int warmUp = 4;

  @Option(names = "--rate", description = "Snapshots a second while a delay is measured.")
  int rate = 200;

  @Option(names = "--seconds", description = "How long a delay is measured.")
  int seconds = 20;

  @Option(names = "--no-page", description = "Backbone does not feed its page.")
  boolean noPage;

  @Option(names = "--synced", description = "The broker syncs each write, so the disk counts too.")
  boolean synced;

  @Parameters(description = "After --, options of run, such as --effort or --stream-threads.")
  List<String> runOptions = new ArrayList<>();

  private StreamRig rig;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new StreamBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    try (StreamRig started = new StreamRig(runOptions, synced)) {
      rig = started;
      System.out.printf(
          "%d networks of %d nodes, %d threads, %d cores%n",
          networks, nodes, rig.config("any").streamThreads(), SYSTEM.getAvailableProcessors());
      if (parts.contains(Part.THROUGHPUT)) {
        compareThroughput();
      }
      if (parts.contains(Part.DELAY)) {
        compareDelay();
      }
      if (parts.contains(Part.HEAVY)) {
        compareBesideAHeavyNetwork();
      }
    }
    return 0;
  }

  private void compareThroughput() throws Exception {
    rig.createInput("backlog");
    try (SnapshotSource source = new SnapshotSource(rig.cluster, networks, nodes)) {
      source.flood("backlog", records);
    }
    Map<Contender, List<Speed>> speeds = new EnumMap<>(Contender.class);
    for (int round = 1 - warmUp; round <= rounds; round++) {
      for (Contender contender : Contender.values()) {
        if (round <= 0 && contender == Contender.PASS_THROUGH) {
          continue;
        }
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
                "%-20s %6.0f records/s  %4.0f us of CPU each  Backbone reaches %3.0f%%%n",
                contender,
                median(all, Speed::perSecond),
                median(all, Speed::cpuMicros),
                100 * ours / median(all, Speed::perSecond)));
  }

  private Speed drainBacklog(Contender contender) throws Exception {
    CompletableFuture<long[]> first = new CompletableFuture<>();
    CompletableFuture<long[]> last = new CompletableFuture<>();
    AtomicInteger count = new AtomicInteger();
    int untimed = records / 5;
    Runnable counter =
        () -> {
          int done = count.incrementAndGet();
          if (done == untimed || done == records) {
            (done == untimed ? first : last)
                .complete(new long[] {System.nanoTime(), SYSTEM.getProcessCpuTime()});
          }
        };
    AutoCloseable running = start(contender, rig.config("backlog"), counter);
    try (running) {
      int timed = records - untimed;
      return new Speed(
          timed * 1e9 / (last.get()[0] - first.get()[0]),
          (last.get()[1] - first.get()[1]) / 1e3 / timed);
    }
  }

  private void compareDelay() throws Exception {
    Map<Contender, long[]> delays = new EnumMap<>(Contender.class);
    for (Contender contender : List.of(Contender.PASS_THROUGH, Contender.BACKBONE)) {
      ProcessorConfig config = rig.config("steady-" + contender);
      int count = settling() + seconds * rate;
      AutoCloseable running = start(contender, config, () -> {});
      try (running;
          SnapshotSource source = new SnapshotSource(rig.cluster, networks, nodes);
          DelayProbe probe = new DelayProbe(rig.cluster, config.topics())) {
        sendSteadily(source, config, probe);
        delays.put(contender, sorted(probe.await(count).subList(settling(), count), any -> true));
      }
    }
    double ours = percentile(delays.get(Contender.BACKBONE), 99);
    delays.forEach(
        (contender, sorted) ->
            System.out.printf(
                "%-20s at %d/s: %s  Backbone's p99 is %.2f times that%n",
                contender, rate, describe(sorted), ours / percentile(sorted, 99)));
  }

  private void compareBesideAHeavyNetwork() throws Exception {
    ProcessorConfig config = rig.config("mixed");
    String topic = config.topics().snapshots();
    GraphSnapshot heavy = new MovingMesh("heavy", heavyNodes, 0).next();
    heavy.setOptions(SnapshotOptions.newBuilder().setSurvivable(true).build());
    CompletableFuture<Solved> solved = new CompletableFuture<>();
    AutoCloseable running =
        rig.startBackbone(
            config,
            !noPage,
            result -> {
              if (result.result().networkId().equals("heavy")) {
                solved.complete(result);
              }
            });
    List<DelayProbe.Delay> delays;
    try (running;
        SnapshotSource source = new SnapshotSource(rig.cluster, networks, nodes);
        DelayProbe probe = new DelayProbe(rig.cluster, config.topics())) {
      int count = settling() + seconds * rate;
      sendSteadily(source, config, probe);
      source.send(topic, heavy);
      for (count++; !solved.isDone(); count += rate) {
        source.pace(topic, rate, rate);
      }
      delays = probe.await(count).subList(settling(), count);
    }
    Solved big = solved.get();
    DelayProbe.Delay own =
        delays.stream()
            .filter(delay -> delay.source().equals(big.source()))
            .findAny()
            .orElseThrow();
    Predicate<DelayProbe.Delay> elsewhere =
        delay -> delay.source().partition() != big.source().partition();
    long[] usual = sorted(delays, elsewhere.and(delay -> delay.seenAt() < own.arrivedAt()));
    long[] meanwhile =
        sorted(
            delays,
            elsewhere.and(
                delay -> delay.seenAt() >= own.arrivedAt() && delay.arrivedAt() <= own.seenAt()));
    System.out.printf(
        "a survivable network of %d nodes took %.1f s; small ones in other partitions, at %d/s:%n"
            + "before     %s%nmeanwhile  %s  that p99 is %.2f times the usual one%n",
        heavyNodes,
        own.millis() / 1e3,
        rate,
        describe(usual),
        describe(meanwhile),
        percentile(meanwhile, 99) / (double) percentile(usual, 99));
  }

  /** Sends the records that settle, waits for their results, and then those that are timed. */
  private void sendSteadily(SnapshotSource source, ProcessorConfig config, DelayProbe probe) {
    source.pace(config.topics().snapshots(), settling(), rate);
    probe.awaitResults(settling());
    source.pace(config.topics().snapshots(), seconds * rate, rate);
  }

  /** The records that are left out of a delay, while every network is solved for the first time. */
  private int settling() {
    return Math.max(2 * networks, 3 * rate);
  }

  private AutoCloseable start(Contender contender, ProcessorConfig config, Runnable onRecord) {
    return switch (contender) {
      case PASS_THROUGH -> rig.startPassThrough(config, 1, nodes, onRecord);
      case PASS_THROUGH_ON_ALL ->
          rig.startPassThrough(config, config.streamThreads(), nodes, onRecord);
      case BACKBONE -> rig.startBackbone(config, !noPage, solved -> onRecord.run());
    };
  }

  private static double median(List<Speed> speeds, ToDoubleFunction<Speed> figure) {
    return speeds.stream().mapToDouble(figure).sorted().toArray()[speeds.size() / 2];
  }

  private static long[] sorted(List<DelayProbe.Delay> delays, Predicate<DelayProbe.Delay> which) {
    return delays.stream().filter(which).mapToLong(DelayProbe.Delay::millis).sorted().toArray();
  }

  private static String describe(long[] sorted) {
    return "p50 %4d ms  p99 %4d ms".formatted(percentile(sorted, 50), percentile(sorted, 99));
  }

  private static long percentile(long[] sorted, int percent) {
    return sorted[(int) ((sorted.length - 1L) * percent / 100)];
  }
}
