package io.backbone.bench;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Snapshot;
import io.backbone.oracle.RadioField;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solving from the last result against solving afresh, over a long stream. */
@Command(
    name = "warm-start",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Prints mean times, cost against stateless solves, and churn, for each tenth of a"
            + " stream.")
public final class WarmStartBenchmark implements Callable<Integer> {
  private static final double MEAN_DEGREE = 10;

  /** One snapshot, solved both ways. */
  private record Sample(
      double warmMillis, double coldMillis, double warmCost, double coldCost, int churn) {}

  @Mixin SolverChoices solver;

  @Option(names = "--nodes")
  int nodes = 1000;

  @Option(names = "--snapshots")
  int snapshots = 2000;

  @Option(names = "--seed")
  long seed = 1;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "One network's snapshots, in place of a generated one that moves slowly.")
  String file;

  public static void main(String[] args) {
    SolverChoices.execute(new WarmStartBenchmark(), args);
  }

  @Override
  public Integer call() {
    SolverChoices.warmUp(() -> run(moving(seed + 1).limit(10).iterator()));
    Stream<NetworkGraph> stream =
        file == null
            ? moving(seed).limit(snapshots)
            : GraphFiles.read(file).stream().map(Snapshot::network);
    List<Sample> samples = run(stream.iterator());
    System.out.printf(
        "%-14s%10s%14s%9s%12s%8s%n",
        "snapshots", "warm ms", "stateless ms", "faster", "cost ratio", "churn");
    int block = (samples.size() + 9) / 10;
    for (int from = 0; from < samples.size(); from += block) {
      int to = Math.min(samples.size(), from + block);
      print((from + 1) + " to " + to, samples.subList(from, to));
    }
    print("all", samples);
    return 0;
  }

  private Stream<NetworkGraph> moving(long fieldSeed) {
    RadioField field = new RadioField(nodes, MEAN_DEGREE, fieldSeed);
    return Stream.generate(
        () -> {
          field.move();
          return field.network();
        });
  }

  private List<Sample> run(Iterator<NetworkGraph> networks) {
    List<Sample> samples = new ArrayList<>();
    Memory memory = null;
    while (networks.hasNext()) {
      NetworkGraph network = networks.next();
      CheckedResult warm = solver.solve(network, memory);
      CheckedResult cold = solver.solve(network, null);
      memory = warm.memory();
      samples.add(
          new Sample(
              warm.solveNanos() / 1e6,
              cold.solveNanos() / 1e6,
              warm.result().certification().cost(),
              cold.result().certification().cost(),
              warm.result().churn()));
    }
    return samples;
  }

  private static void print(String label, List<Sample> samples) {
    double warm = samples.stream().mapToDouble(Sample::warmMillis).average().orElseThrow();
    double cold = samples.stream().mapToDouble(Sample::coldMillis).average().orElseThrow();
    System.out.printf(
        "%-14s%10.2f%14.2f%9.1f%12.4f%8d%n",
        label,
        warm,
        cold,
        cold / warm,
        samples.stream().mapToDouble(Sample::warmCost).sum()
            / samples.stream().mapToDouble(Sample::coldCost).sum(),
        samples.stream().mapToInt(Sample::churn).sum());
  }
}
