package io.backbone.bench;

import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.HistoryEngine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.Certification;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.ChangingField;
import java.lang.management.ManagementFactory;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times one set for a whole history beside a plain solve of the same snapshots. */
@Command(name = "AcrossBenchmark", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class AcrossBenchmark implements Runnable {
  @Option(names = "--nodes", split = ",")
  int[] sizes = {1_000, 10_000};

  @Option(names = "--shares", split = ",")
  double[] shares = {1, 0.9, 0.5};

  @Option(names = "--snapshots")
  int count = 30;

  @Option(names = "--change", description = "The chance that a link is drawn anew at each step.")
  double change = 0.1;

  public static void main(String[] args) {
    System.exit(new CommandLine(new AcrossBenchmark()).execute(args));
  }

  @Override
  public void run() {
    compare(sizes[0], false);
    System.out.println("nodes share members bound checked seconds plain ratio");
    for (int nodes : sizes) {
      compare(nodes, true);
    }
  }

  private void compare(int nodes, boolean printed) {
    List<Snapshot> snapshots = ChangingField.snapshots(nodes, count, change, printed ? 1 : 2);
    Control control = Control.repeatable(1);
    double began = cpuSeconds();
    Memory memory = null;
    for (Snapshot snapshot : snapshots) {
      memory = Engine.solve(snapshot, memory, Settings.DEFAULT, control).memory();
    }
    double plain = cpuSeconds() - began;
    for (double share : shares) {
      began = cpuSeconds();
      Certification claims =
          HistoryEngine.solve(ChangingField.tally(snapshots, Settings.DEFAULT), share, control)
              .result()
              .certification();
      double took = cpuSeconds() - began;
      if (printed) {
        System.out.printf(
            "%d %s %.0f %.0f %.0f %.2f %.2f %.2f%n",
            nodes,
            share,
            claims.cost(),
            claims.lowerBound(),
            claims.checkedBound(),
            took,
            plain,
            took / plain);
      }
    }
  }

  private static double cpuSeconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }
}
