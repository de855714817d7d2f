package io.backbone.bench;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.Certification;
import io.backbone.oracle.RadioField;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How time and memory grow with ten times the nodes. */
@Command(
    name = "scaling",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Solves generated radio networks of 1,000 nodes and up. Memory is the most that was live,"
            + " network included, in a further solve during which the heap is collected again and"
            + " again.")
public final class ScalingBenchmark implements Callable<Integer> {
  private static final int MEMORY_SAMPLES = 40;

  @Mixin SolverChoices solver;

  @Option(names = "--nodes", description = "The largest size.")
  int mostNodes = 1_000_000;

  @Option(names = "--degree")
  double degree = 10;

  @Option(names = "--seed")
  long seed = 1;

  public static void main(String[] args) {
    SolverChoices.execute(new ScalingBenchmark(), args);
  }

  @Override
  public Integer call() {
    NetworkGraph small = new RadioField(3000, degree, seed).network();
    SolverChoices.warmUp(() -> solver.solve(small, null));
    long idle = liveBytes();
    System.out.printf("heap limit %d MB%n", Runtime.getRuntime().maxMemory() >> 20);
    System.out.printf(
        "%9s%10s%9s%8s%11s%8s%9s%8s%n",
        "nodes", "links", "size", "ratio", "ms", "growth", "MB", "growth");
    double lastMillis = Double.NaN;
    double lastMegabytes = Double.NaN;
    for (long nodes = 1000; nodes <= mostNodes; nodes *= 10) {
      NetworkGraph network = new RadioField((int) nodes, degree, seed).network();
      double[] times = new double[nodes <= 100_000 ? 5 : 1];
      double size = 0;
      double ratio = 0;
      for (int i = 0; i < times.length; i++) {
        CheckedResult outcome = solver.solve(network, null);
        Certification claim = outcome.result().certification();
        times[i] = outcome.solveNanos() / 1e6;
        size = claim.cost();
        ratio = claim.ratio();
      }
      double millis = SolverChoices.median(times);
      double megabytes = (peakLiveBytes(network, millis) - idle) / 0x1p20;
      System.out.printf(
          "%9d%10d%9.0f%8.3f%11.1f%8s%9.1f%8s%n",
          nodes,
          network.linkCount(),
          size,
          ratio,
          millis,
          growth(millis, lastMillis),
          megabytes,
          growth(megabytes, lastMegabytes));
      lastMillis = millis;
      lastMegabytes = megabytes;
    }
    return 0;
  }

  private static String growth(double now, double before) {
    return Double.isNaN(before) ? "" : "%.1f".formatted(now / before);
  }

  private long peakLiveBytes(NetworkGraph network, double millis) {
    CompletableFuture<CheckedResult> solving =
        CompletableFuture.supplyAsync(() -> solver.solve(network, null));
    long peak = 0;
    do {
      LockSupport.parkNanos((long) (millis * 1e6 / MEMORY_SAMPLES));
      peak = Math.max(peak, liveBytes());
    } while (!solving.isDone());
    solving.join();
    return peak;
  }

  /** As of the end of a full collection, so what is allocated just after it does not count. */
  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .map(MemoryPoolMXBean::getCollectionUsage)
        .mapToLong(usage -> usage == null ? 0 : usage.getUsed())
        .sum();
  }
}
