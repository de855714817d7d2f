package io.backbone.internal.cli.option;

import io.backbone.internal.cli.console.SearchProgress;
import io.backbone.internal.cli.console.StopSignal;
import io.backbone.internal.engine.Additions;
import io.backbone.internal.engine.CheckedHistory;
import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.HistoryEngine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.explain.Explainer;
import io.backbone.internal.explain.MemberExplanation;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.history.History;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import java.io.PrintWriter;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs the engine for {@code solve}. An open-ended search stops at its deadline or on a signal.
 *
 * <p>Signals are taken over only while a result is owed: from the start until the first is printed,
 * and for each later one. While the command waits for more input, a signal ends it as usual.
 */
public final class SolveRun implements AutoCloseable {
  private final Control.Goal goal;
  private final long limitNanos;
  private final int threads;
  private final PrintWriter err;
  private @Nullable StopSignal signal;

  SolveRun(Control.Goal goal, long limitNanos, int threads, PrintWriter err) {
    this.goal = goal;
    this.limitNanos = limitNanos;
    this.threads = threads;
    this.err = err;
    if (goal != Control.Goal.EFFORT) {
      listen();
    }
  }

  public CheckedResult solve(Snapshot snapshot, @Nullable Memory previous, Settings settings) {
    return run(
        snapshot.networkId(), control -> Engine.solve(snapshot, previous, settings, control));
  }

  public CheckedResult add(Snapshot snapshot, int most, Settings settings) {
    return run(snapshot.networkId(), control -> Additions.solve(snapshot, most, settings, control));
  }

  public CheckedHistory solve(History history, double share) {
    return run(history.networkId(), control -> HistoryEngine.solve(history, share, control));
  }

  private <T> T run(String networkId, Function<Control, T> engine) {
    if (goal == Control.Goal.EFFORT) {
      return engine.apply(Control.repeatable(threads));
    }
    StopSignal stop = listen();
    long began = System.nanoTime();
    try (SearchProgress progress = SearchProgress.onTerminal(networkId, err)) {
      Control control =
          new Control(
              threads,
              goal,
              () -> stop.requested() || System.nanoTime() - began >= limitNanos,
              stage -> {},
              progress::update);
      return engine.apply(control);
    }
  }

  /** Explanations get the time limit once more, and end on a signal too. */
  public Map<String, MemberExplanation> explain(Snapshot snapshot, SolveResult result) {
    Explainer explainer = Explainer.of(snapshot.network(), result);
    if (goal == Control.Goal.EFFORT) {
      return explainer.explainAll();
    }
    StopSignal stop = listen();
    long began = System.nanoTime();
    Map<String, MemberExplanation> explained =
        explainer.explainUntil(() -> stop.requested() || System.nanoTime() - began >= limitNanos);
    if (explained.size() < result.dominatingSet().size()) {
      err.printf(
          "note: stopped after explaining %d of %d members%n",
          explained.size(), result.dominatingSet().size());
    }
    return explained;
  }

  /** Call once a result is printed. Says whether a signal asked for it to be the last. */
  public boolean endSnapshot() {
    boolean stopped = signal != null && signal.requested();
    close();
    return stopped;
  }

  @Override
  public void close() {
    if (signal != null) {
      signal.close();
      signal = null;
    }
  }

  private StopSignal listen() {
    if (signal == null) {
      signal = StopSignal.listen();
      signal.onRequest(
          () ->
              err.println(
                  SearchProgress.wipe()
                      + "note: stopping with the best result so far; later snapshots are not"
                      + " solved, and a second signal quits at once"));
    }
    return signal;
  }
}
