package io.backbone.bench;

import static io.backbone.internal.problem.Option.CONNECTED;
import static io.backbone.internal.problem.Option.EFFORT;
import static io.backbone.internal.problem.Option.REDUNDANCY;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.solver.Control;
import java.util.Arrays;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The solver options that the benchmarks share. Every solve is on one thread. */
final class SolverChoices {
  private static final long WARM_UP_NANOS = 4_000_000_000L;

  @Option(names = "--effort")
  EffortLevel effort = EffortLevel.BALANCED;

  @Option(names = "--connected")
  boolean connected;

  static void execute(Callable<Integer> benchmark, String[] args) {
    System.exit(new CommandLine(benchmark).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  /** Repeats the work until the JIT has had time to compile it. */
  static void warmUp(Runnable work) {
    long began = System.nanoTime();
    while (System.nanoTime() - began < WARM_UP_NANOS) {
      work.run();
    }
  }

  static double median(double[] values) {
    return Arrays.stream(values).sorted().skip(values.length / 2).findFirst().orElseThrow();
  }

  static CheckedResult solve(
      NetworkGraph network, Memory memory, Settings settings, Control control) {
    return Engine.solve(
        new Snapshot("bench", null, network, Overrides.NONE), memory, settings, control);
  }

  CheckedResult solve(NetworkGraph network, Memory memory) {
    return solve(network, memory, settings(effort, 1), Control.repeatable(1));
  }

  Settings settings(EffortLevel chosen, int redundancy) {
    return Settings.DEFAULT
        .with(EFFORT, chosen)
        .with(CONNECTED, connected)
        .with(REDUNDANCY, redundancy);
  }
}
