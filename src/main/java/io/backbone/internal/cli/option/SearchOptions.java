package io.backbone.internal.cli.option;

import static io.backbone.internal.problem.Option.SLACK;

import io.backbone.internal.cli.console.InputLog;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that let {@code solve} search beyond its budget of work. */
public final class SearchOptions {
  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description =
          "Search each snapshot for this long, or until its set is proved optimal. Not"
              + " repeatable. Ctrl-C prints the best result so far.")
  private @Nullable String limit;

  @Option(
      names = "--exact",
      description = "Go on until the set is proved optimal. Ctrl-C prints the best result so far.")
  private boolean exact;

  /** The solver's settings. A set that is to be optimal has no slack unless some is asked for. */
  public Settings settings(SolverOptions solver, InputLog log) {
    Settings settings =
        solver.settings(exact ? Settings.DEFAULT.with(SLACK, 0.0) : Settings.DEFAULT);
    if (settings.pipeline() == PipelineKind.PAPER && (exact || limit != null)) {
      log.note("--pipeline paper does not search, so it gains nothing from more time");
    }
    return settings;
  }

  public SolveRun start(int threads, PrintWriter err) {
    Double seconds = limit == null ? null : seconds(limit);
    if (seconds != null && !(seconds > 0 && Double.isFinite(seconds))) {
      throw InputException.impossible(
          "time-limit must be a number of seconds above 0, not " + Numbers.readable(seconds));
    }
    Control.Goal goal =
        exact ? Control.Goal.PROOF : seconds != null ? Control.Goal.SMALLEST : Control.Goal.EFFORT;
    return new SolveRun(
        goal, seconds == null ? Long.MAX_VALUE : (long) (seconds * 1e9), threads, err);
  }

  /** A bare number, or a span with its unit. */
  private static double seconds(String text) {
    if (Values.hasUnit(text)) {
      return Values.span("--time-limit", text).toMillis() / 1000.0;
    }
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw InputException.impossible(
          "time-limit must be a number of seconds above 0, not " + UserText.quote(text));
    }
  }
}
