package io.backbone.bench;

import io.backbone.internal.engine.Additions;
import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RadioField;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

/** What planning costs beside a plain solve. */
@Command(
    name = "planning",
    mixinStandardHelpOptions = true,
    description =
        "Times --current and --add on radio networks with one node in twenty deployed at random,"
            + " over a plain solve of the same links.")
public final class PlanningBenchmark implements Callable<Integer> {
  private static final Control CONTROL = Control.repeatable(1);

  public static void main(String[] args) {
    SolverChoices.execute(new PlanningBenchmark(), args);
  }

  @Override
  public Integer call() {
    Snapshot small =
        snapshot(Networks.withCurrent(new RadioField(1000, 10, 2).network(), v -> v % 20 == 0));
    SolverChoices.warmUp(
        () -> {
          Engine.solve(small, null, Settings.DEFAULT, CONTROL);
          Additions.solve(small, 40, Settings.DEFAULT, CONTROL);
        });
    System.out.printf(
        "%7s%10s%10s%8s%15s%n", "nodes", "plain ms", "current", "add 5", "add nodes/25");
    for (int nodes : new int[] {1000, 10_000}) {
      NetworkGraph network = new RadioField(nodes, 10, 1).network();
      Random random = new Random(1);
      Snapshot bare = snapshot(network);
      Snapshot deployed = snapshot(Networks.withCurrent(network, v -> random.nextInt(20) == 0));
      double plain = millis(() -> Engine.solve(bare, null, Settings.DEFAULT, CONTROL));
      System.out.printf(
          "%7d%10.0f%10.1f%8.1f%15.1f%n",
          nodes,
          plain,
          millis(() -> Engine.solve(deployed, null, Settings.DEFAULT, CONTROL)) / plain,
          millis(() -> Additions.solve(deployed, 5, Settings.DEFAULT, CONTROL)) / plain,
          millis(() -> Additions.solve(deployed, nodes / 25, Settings.DEFAULT, CONTROL)) / plain);
    }
    return 0;
  }

  private static Snapshot snapshot(NetworkGraph network) {
    return new Snapshot("field", null, network, Overrides.NONE);
  }

  /** The best of three. */
  private static double millis(Supplier<CheckedResult> solve) {
    return IntStream.range(0, 3).mapToLong(i -> solve.get().solveNanos()).min().orElseThrow() / 1e6;
  }
}
