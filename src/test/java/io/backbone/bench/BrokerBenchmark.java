package io.backbone.bench;

import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.decision.Solved;
import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.kafka.Partitions;
import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.processor.Processor;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.record.Rejection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "broker",
    mixinStandardHelpOptions = true,
    description =
        "Gives what syncing costs the embedded broker, and what the detour costs a record.")
public final class BrokerBenchmark implements Callable<Integer> {
  private static final int SINGLE_SENDS = 300;
  private static final int DELAYS = 20;

  private record Setup(String name, boolean synced, boolean strays) {}

  private static final List<Setup> SETUPS =
      List.of(
          new Setup("not synced", false, false),
          new Setup("synced", true, false),
          new Setup("synced, strays", true, true));

  @Option(names = "--records")
  int records = 30_000;

  @Option(names = "--rounds", description = "The median is given, after one round to warm up.")
  int rounds = 3;

  public static void main(String[] args) {
    SolverChoices.execute(new BrokerBenchmark(), args);
  }

  @Override
  public Integer call() throws Exception {
    double[][][] figures = new double[SETUPS.size()][rounds][];
    for (int round = -1; round < rounds; round++) {
      for (int i = 0; i < SETUPS.size(); i++) {
        figures[i][Math.max(0, round)] = measure(SETUPS.get(i));
      }
    }
    System.out.println(
        "setup | backlog, snapshots a second | one acknowledgement, ms | send to decision, ms");
    for (int i = 0; i < SETUPS.size(); i++) {
      System.out.printf(
          "%s | %.0f | %.2f | %.0f%n",
          SETUPS.get(i).name(),
          median(figures[i], 0),
          median(figures[i], 1),
          median(figures[i], 2));
    }
    return 0;
  }

  private double[] measure(Setup setup) throws Exception {
    Path folder = Files.createTempDirectory("backbone-bench");
    Map<String, String> broker =
        setup.synced() ? Map.of() : Map.of("log.flush.interval.messages", "" + Long.MAX_VALUE);
    Semaphore decided = new Semaphore(0);
    ProcessorListener listener =
        new ProcessorListener() {
          @Override
          public void onResult(Solved solved) {
            decided.release();
          }

          @Override
          public void onRejection(Rejection rejection) {
            decided.release();
          }
        };
    try (EmbeddedCluster cluster =
        EmbeddedCluster.start(
            new EmbeddedCluster.Config(
                folder.resolve("data"), EmbeddedCluster.LOOPBACK, 0, 0, broker))) {
      Deployment deployment =
          new Deployment("bench", cluster.bootstrapServers(), cluster.registryUrl(), folder);
      try (Processor processor =
              Processor.create(
                  deployment.config(TopicLayout.DEFAULT, Map.of(), null),
                  deployment.serdes(),
                  listener);
          Sender sender = new Sender(deployment, setup.strays())) {
        double acknowledgement = millisEach(SINGLE_SENDS, () -> sender.send(1));
        sender.send(records);
        processor.start(Throwable::printStackTrace);
        decided.acquire();
        double backlog =
            millisEach(1, () -> decided.acquireUninterruptibly(SINGLE_SENDS + records - 1));
        double delay =
            millisEach(
                DELAYS,
                () -> {
                  sender.send(1);
                  decided.acquireUninterruptibly();
                });
        return new double[] {1000 * (SINGLE_SENDS + records) / backlog, acknowledgement, delay};
      }
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }

  private static double millisEach(int times, Runnable step) {
    long start = System.nanoTime();
    for (int i = 0; i < times; i++) {
      step.run();
    }
    return (System.nanoTime() - start) / 1e6 / times;
  }

  private static double median(double[][] rounds, int figure) {
    return Arrays.stream(rounds)
        .mapToDouble(round -> round[figure])
        .sorted()
        .toArray()[rounds.length / 2];
  }

  /** Sends 1,000 networks of 50 nodes in turn, each to its home or to the partition after it. */
  private static final class Sender implements AutoCloseable {
    private final MovingMesh[] meshes = new MovingMesh[1000];
    private final String topic;
    private final boolean strays;
    private final KafkaProducer<String, GraphSnapshot> producer;
    private int turn;

    Sender(Deployment deployment, boolean strays) {
      Arrays.setAll(meshes, i -> new MovingMesh("mesh-" + i, 50, i));
      this.topic = deployment.topics().snapshots();
      this.strays = strays;
      this.producer =
          new KafkaProducer<>(
              Map.of("bootstrap.servers", deployment.broker()),
              new StringSerializer(),
              deployment.serdes().create(GraphSnapshot.class).serializer());
    }

    void send(int count) {
      int partitions = TopicLayout.DEFAULT.partitions();
      for (int i = 0; i < count; i++) {
        MovingMesh mesh = meshes[turn++ % meshes.length];
        int partition =
            (Partitions.of(Wire.utf8(mesh.id()), partitions) + (strays ? 1 : 0)) % partitions;
        producer.send(new ProducerRecord<>(topic, partition, mesh.id(), mesh.next()));
      }
      producer.flush();
    }

    @Override
    public void close() {
      producer.close();
    }
  }
}
