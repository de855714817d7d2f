package io.backbone.bench;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.Certification;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.FadingField;
import io.backbone.oracle.RadioField;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** How many networks the record itself proves optimal. */
@Command(
    name = "proofs",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Sizes and checked bounds. Without files, of twelve radio networks for each seed: with a"
            + " fixed range and with fading links, of 300 and 1,000 nodes, and of mean degree 7, 12"
            + " and 20.")
public final class ProofsBenchmark implements Callable<Integer> {
  @Mixin SolverChoices solver;

  @Parameters(paramLabel = "FILE_OR_FOLDER")
  List<String> inputs = new ArrayList<>();

  @Option(names = "--seeds", split = ",")
  List<Integer> seeds = List.of(1);

  @Option(names = "--time-limit", paramLabel = "SECONDS", description = "0 for none.")
  double seconds;

  @Option(names = "--threads")
  int threads = Runtime.getRuntime().availableProcessors();

  public static void main(String[] args) {
    SolverChoices.execute(new ProofsBenchmark(), args);
  }

  @Override
  public Integer call() {
    Map<String, NetworkGraph> networks = networks();
    System.out.printf(
        "%-26s%8s%9s%8s%8s%8s%n", "network", "size", "checked", "ratio", "cuts", "ms");
    int optimal = 0;
    for (Map.Entry<String, NetworkGraph> each : networks.entrySet()) {
      optimal += measure(each.getKey(), each.getValue()) ? 1 : 0;
    }
    System.out.printf("checked optimal: %d of %d%n", optimal, networks.size());
    return 0;
  }

  private Map<String, NetworkGraph> networks() {
    Map<String, NetworkGraph> networks = new LinkedHashMap<>();
    for (String input : inputs) {
      GraphFiles.read(input).forEach(each -> networks.put(each.networkId(), each.network()));
    }
    for (int seed : inputs.isEmpty() ? seeds : List.<Integer>of()) {
      for (int nodes : new int[] {300, 1000}) {
        for (int degree : new int[] {7, 12, 20}) {
          String name = "-%d-%d-seed%d".formatted(nodes, degree, seed);
          networks.put("disk" + name, new RadioField(nodes, degree, seed).network());
          networks.put("fading" + name, FadingField.network(nodes, degree, seed));
        }
      }
    }
    return networks;
  }

  private boolean measure(String name, NetworkGraph network) {
    long began = System.nanoTime();
    Control control =
        seconds == 0
            ? Control.repeatable(threads)
            : new Control(
                threads,
                Control.Goal.SMALLEST,
                () -> System.nanoTime() - began > seconds * 1e9,
                stage -> {},
                progress -> {});
    Certification claim =
        SolverChoices.solve(network, null, solver.settings(solver.effort, 1), control)
            .result()
            .certification();
    System.out.printf(
        "%-26s%8.0f%9.0f%8.3f%8d%8.0f%n",
        name,
        claim.cost(),
        claim.checkedBound(),
        claim.cost() / claim.checkedBound(),
        claim.proof() == null ? 0 : claim.proof().cuts().size(),
        (System.nanoTime() - began) / 1e6);
    return claim.checkedOptimal();
  }
}
