package io.backbone.bench;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.Certification;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.IntegerProgram;
import io.backbone.oracle.Networks;
import io.backbone.oracle.Networks.Costs;
import io.backbone.oracle.RadioField;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How close sets with costs, roles and redundancy come to an integer program's optimum. */
@Command(
    name = "costs",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Radio networks with random costs, a tenth of the nodes excluded and one in forty pinned."
            + " The ratio is to the integer program's bound, which is its optimum unless time ran"
            + " out.")
public final class CostsBenchmark implements Callable<Integer> {
  @Mixin SolverChoices solver;

  @Option(names = "--nodes", split = ",")
  List<Integer> sizes = List.of(200, 500, 1000);

  @Option(names = "--costs", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
  List<Costs> kinds = List.of(Costs.WHOLE, Costs.ANY_DOUBLE);

  @Option(names = "--degree")
  double degree = 10;

  @Option(names = "--seeds")
  int seeds = 5;

  @Option(names = "--seconds", description = "For each integer program.")
  int seconds = 60;

  public static void main(String[] args) {
    SolverChoices.execute(new CostsBenchmark(), args);
  }

  @Override
  public Integer call() {
    System.out.printf(
        "%10s%7s%12s%12s%13s%8s%n",
        "redundancy", "nodes", "costs", "mean ratio", "worst ratio", "proved");
    for (int redundancy = 1; redundancy <= 2; redundancy++) {
      for (int nodes : sizes) {
        for (Costs costs : kinds) {
          measure(redundancy, nodes, costs);
        }
      }
    }
    return 0;
  }

  private void measure(int redundancy, int nodes, Costs costs) {
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    int proved = 0;
    for (int seed = 1; seed <= seeds; seed++) {
      NetworkGraph plain = new RadioField(nodes, degree, seed).network();
      NetworkGraph network = Networks.varied(plain, new Random(-seed), costs, 0.1);
      Certification claim =
          SolverChoices.solve(
                  network, null, solver.settings(solver.effort, redundancy), Control.repeatable(1))
              .result()
              .certification();
      IntegerProgram.Optimum optimum =
          IntegerProgram.solve(network, solver.settings(solver.effort, redundancy), seconds);
      if (claim.lowerBound() > optimum.value() * (1 + 1e-6)) {
        throw new IllegalStateException(
            "a false bound at seed " + seed + ": " + claim.lowerBound() + " above " + optimum);
      }
      ratios.accept(claim.cost() / optimum.bound());
      proved += claim.optimal() ? 1 : 0;
    }
    System.out.printf(
        "%10d%7d%12s%12.4f%13.4f%8s%n",
        redundancy, nodes, costs, ratios.getAverage(), ratios.getMax(), proved + "/" + seeds);
  }
}
