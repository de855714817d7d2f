package io.backbone.internal.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.console.OutputFiles;
import io.backbone.internal.cli.console.StopSignal;
import io.backbone.internal.engine.CheckedHistory;
import io.backbone.internal.engine.HistoryEngine;
import io.backbone.internal.export.Export;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.history.Histories;
import io.backbone.internal.report.HistoryReport;
import io.backbone.internal.report.Report;
import io.backbone.internal.solver.Control;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The end of {@code replay --across}: each history's result as a line of JSON, and in words where a
 * replay's summary goes.
 *
 * @param file for the results, or null for stdout
 */
record ReplayAcross(
    CommandLine command,
    Histories histories,
    double share,
    @Nullable Path file,
    @Nullable Path html,
    boolean summaryOnly,
    ReplayCommand.SummaryFormat summaryFormat) {

  ReplayAcross {
    if (summaryFormat == ReplayCommand.SummaryFormat.JSON) {
      throw InputException.impossible("--across sums up as text only; its results are JSON");
    }
    Stream.of(file, html).filter(Objects::nonNull).forEach(OutputFiles::requireWritable);
  }

  /** Returns the exit status. */
  int solve(int threads, StopSignal stop) {
    Control control =
        new Control(threads, Control.Goal.EFFORT, stop::requested, stage -> {}, step -> {});
    List<CheckedHistory> results = new ArrayList<>();
    histories.forEach(
        history -> {
          results.add(HistoryEngine.solve(history, share, control));
          if (stop.requested()) {
            throw new CommandFailure("stopped before every history was solved");
          }
        });
    try {
      write(results);
    } catch (IOException e) {
      throw new CommandFailure("cannot write " + e.getMessage());
    }
    if (histories.refusedAny()) {
      return ExitStatus.BAD_INPUT;
    }
    boolean withheld = results.stream().anyMatch(solved -> solved.result().withheld());
    return withheld ? ExitStatus.NOT_CERTIFIED : ExitStatus.DONE;
  }

  private void write(List<CheckedHistory> results) throws IOException {
    boolean onStdout = file == null && !summaryOnly;
    if (onStdout) {
      print(results, Report.Form.JSON, command.getOut());
    } else if (file != null) {
      try (PrintWriter lines = new PrintWriter(file.toFile(), UTF_8)) {
        print(results, Report.Form.JSON, lines);
        if (lines.checkError()) {
          throw new IOException("all of " + file + "; is the disk full?");
        }
      }
    }
    PrintWriter summary = onStdout ? command.getErr() : command.getOut();
    print(results, Report.Form.TEXT, summary);
    if (results.isEmpty()) {
      summary.println("no network has a history in the range");
    } else if (html != null) {
      Export.HTML.write(
          results.stream()
              .map(each -> new Export.Marked(each.network(), each.result(), null, each.across()))
              .toList(),
          html);
    }
  }

  private static void print(List<CheckedHistory> results, Report.Form form, PrintWriter out) {
    HistoryReport report = HistoryReport.of(form, out);
    results.forEach(solved -> report.add(solved, ""));
    out.flush();
  }
}
