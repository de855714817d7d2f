package io.backbone.internal.cli;

import io.backbone.internal.format.Numbers;
import io.backbone.internal.graph.InputException;
import io.backbone.internal.solver.Control;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that let {@code solve} search beyond its budget of work. */
final class SearchOptions {
  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description =
          "Search each snapshot for this long, or until its set is proved optimal. Not"
              + " repeatable. Ctrl-C prints the best result so far.")
  private @Nullable Double seconds;

  @Option(
      names = "--exact",
      description = "Go on until the set is proved optimal. Ctrl-C prints the best result so far.")
  private boolean exact;

  Search start(int threads, PrintWriter err) {
    if (seconds != null && !(seconds > 0 && Double.isFinite(seconds))) {
      throw InputException.impossible(
          "time-limit must be a number of seconds above 0, not " + Numbers.readable(seconds));
    }
    Control.Goal goal =
        exact ? Control.Goal.PROOF : seconds != null ? Control.Goal.SMALLEST : Control.Goal.EFFORT;
    return new Search(
        goal, seconds == null ? Long.MAX_VALUE : (long) (seconds * 1e9), threads, err);
  }
}
