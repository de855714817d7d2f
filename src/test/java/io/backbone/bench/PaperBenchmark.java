package io.backbone.bench;

import io.backbone.internal.format.ReadOptions;
import io.backbone.internal.format.SnapshotFiles;
import io.backbone.internal.graph.InputException;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.Network;
import io.backbone.internal.settings.Snapshot;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.paper.PaperStages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Times the paper's Algorithm 1 alone: from a built graph to the pruned set and its verification,
 * with no witness. Each argument is a file or folder, and gets one line with its median warm round.
 */
public final class PaperBenchmark {
  private static final int WARM_UP_ROUNDS = 30;
  private static final int TIMED_ROUNDS = 15;

  private PaperBenchmark() {}

  public static void main(String[] args) {
    for (String path : args) {
      List<Network> networks = read(path);
      long[] nanos = new long[WARM_UP_ROUNDS + TIMED_ROUNDS];
      long cost = 0;
      for (int round = 0; round < nanos.length; round++) {
        long start = System.nanoTime();
        cost = networks.stream().mapToLong(PaperBenchmark::solve).sum();
        nanos[round] = System.nanoTime() - start;
      }
      Arrays.sort(nanos, WARM_UP_ROUNDS, nanos.length);
      double millis = nanos[WARM_UP_ROUNDS + TIMED_ROUNDS / 2] / 1e6;
      System.out.printf(
          "%s: %d graphs, total cost %d, %.1f ms%n", path, networks.size(), cost, millis);
    }
  }

  private static long solve(Network network) {
    Model model = new Model(network, 1);
    PaperStages stages = PaperStages.of(model);
    stages.report();
    boolean[] members = stages.solve(1, new Budget(Long.MAX_VALUE)).members();
    int[] coverage = model.coverage(members);
    for (int v = 0; v < coverage.length; v++) {
      if (coverage[v] < model.demand(v)) {
        throw new IllegalStateException("node " + network.id(v) + " is not covered");
      }
    }
    return model.costOf(members);
  }

  private static List<Network> read(String path) {
    List<Network> networks = new ArrayList<>();
    SnapshotFiles.read(
        path,
        ReadOptions.within(Limits.LOCAL),
        new SnapshotFiles.Listener() {
          @Override
          public void snapshot(Snapshot snapshot, String file) {
            networks.add(snapshot.network());
          }

          @Override
          public void note(String sentence) {
            System.err.println(sentence);
          }

          @Override
          public void fault(InputException fault) {
            throw new IllegalArgumentException(fault.getMessage(), fault);
          }
        });
    return networks;
  }
}
