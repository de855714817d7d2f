package io.backbone.bench;

import static io.backbone.internal.problem.Option.ASSIGNMENTS;
import static io.backbone.internal.problem.Option.SPARE_BATTERIES;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RadioField;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What sparing batteries gains in lifetime, and what it takes in time. */
@Command(
    name = "batteries",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Radio networks with one node in twenty on mains and the rest 60 to 100%% full. A full"
            + " battery lasts 2,500 rounds outside the backbone. A member spends 10 times as much"
            + " (flat), or 3 times and once more for each client (load).")
public final class BatteriesBenchmark implements Callable<Integer> {
  private static final double FULL = 2500;
  private static final double DEGREE = 14;

  @Mixin SolverChoices solver;

  @Option(names = "--lifetime-nodes", split = ",")
  List<Integer> lived = List.of(60, 200);

  @Option(names = "--timed-nodes", split = ",")
  List<Integer> timed = List.of(1000, 10_000);

  public static void main(String[] args) {
    SolverChoices.execute(new BatteriesBenchmark(), args);
  }

  @Override
  public Integer call() {
    Settings plain = solver.settings(solver.effort, 1).with(ASSIGNMENTS, true);
    Settings sparing = plain.with(SPARE_BATTERIES, true);
    for (int nodes : lived) {
      System.out.printf(
          "%d nodes, flat: %s; sparing, %s%n%d nodes, load: %s; sparing, %s%n",
          nodes,
          live(nodes, plain, 10, 0),
          live(nodes, sparing, 10, 0),
          nodes,
          live(nodes, plain, 3, 1),
          live(nodes, sparing, 3, 1));
    }
    for (int nodes : timed) {
      NetworkGraph links = new RadioField(nodes, DEGREE, 1).network();
      Random random = new Random(1);
      double[] charge = charges(nodes, random);
      NetworkGraph first = read(links, charge, random);
      Arrays.setAll(charge, v -> charge[v] * random.nextDouble());
      NetworkGraph worn = read(links, charge, random);
      Memory memory = solve(first, null, sparing).memory();
      solve(first, null, plain);
      double base = (double) solve(first, null, plain).solveNanos();
      System.out.printf(
          "%d nodes, time over a plain solve: %.2f afresh, %.2f with every charge changed%n",
          nodes,
          solve(first, null, sparing).solveNanos() / base,
          solve(worn, memory, sparing).solveNanos() / base);
    }
    return 0;
  }

  private static String live(int nodes, Settings settings, int asMember, int perClient) {
    NetworkGraph links = new RadioField(nodes, DEGREE, 1).network();
    Random random = new Random(1);
    double[] charge = charges(nodes, random);
    Memory memory = null;
    int rounds = 0;
    double changes = 0;
    for (; Arrays.stream(charge).allMatch(left -> left >= 0); rounds++) {
      CheckedResult solved = solve(read(links, charge, random), memory, settings);
      memory = solved.memory();
      changes += solved.result().churn();
      solved
          .result()
          .assignments()
          .forEach(
              (node, server) -> {
                charge[links.indexOf(node)] -= node.equals(server) ? asMember : 1;
                charge[links.indexOf(server)] -= node.equals(server) ? 0 : perClient;
              });
    }
    return "%d rounds, %.1f changes a node".formatted(rounds - 1, changes / nodes);
  }

  private static double[] charges(int nodes, Random random) {
    double[] charge = new double[nodes];
    Arrays.setAll(
        charge, v -> v % 20 == 0 ? Double.POSITIVE_INFINITY : FULL * random.nextDouble(0.6, 1));
    return charge;
  }

  /** In whole percent, give or take one. */
  private static NetworkGraph read(NetworkGraph links, double[] charge, Random random) {
    return Networks.edited(
        links,
        Attribute.BATTERY,
        v -> {
          double percent = Math.rint(100 * charge[v] / FULL + random.nextDouble(-1, 1));
          return Double.isInfinite(percent) ? null : Math.max(1, Math.min(100, percent)) / 100;
        });
  }

  private static CheckedResult solve(NetworkGraph network, Memory memory, Settings settings) {
    return SolverChoices.solve(network, memory, settings, Control.repeatable(1));
  }
}
