package io.backbone.internal.cli.command;

import io.backbone.internal.check.Checker;
import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.console.InputLog;
import io.backbone.internal.cli.console.OutputFiles;
import io.backbone.internal.cli.option.AcrossOptions;
import io.backbone.internal.cli.option.ExportOptions;
import io.backbone.internal.cli.option.InputOptions;
import io.backbone.internal.cli.option.SearchOptions;
import io.backbone.internal.cli.option.SolveRun;
import io.backbone.internal.cli.option.SolverOptions;
import io.backbone.internal.cli.option.ViprOptions;
import io.backbone.internal.engine.CheckedHistory;
import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.engine.SuspectSnapshotException;
import io.backbone.internal.export.Export;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.history.Histories;
import io.backbone.internal.problem.history.History;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.report.HistoryReport;
import io.backbone.internal.report.Plan;
import io.backbone.internal.report.Report;
import io.backbone.internal.report.ResultText;
import io.backbone.internal.result.SolveResult;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code backbone solve}: the engine on files, with no Kafka. */
@Command(
    name = "solve",
    description = "Solves snapshot files, with no Kafka.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  backbone solve meshviewer.json --html backbone.html",
      "  backbone solve --connected --min-quality 0.5 --format json history.jsonl.xz",
      "  backbone solve --current probes.txt --nodes sites.csv --range 800 --add 3 map.json",
      "  backbone solve --window 60m --step 15m links.k7.gz",
      "  backbone solve --across 0.9 week.jsonl",
      "  backbone solve --baseline graphs/",
      "  backbone solve --time-limit 5 --format pace - < graph.gr",
      "",
      "Exit status: 0 done, 2 bad usage or input, 3 not certified under --consistency."
    })
public final class SolveCommand implements Callable<Integer> {
  /** Leaves the input unread, after a signal or once nobody reads the output. */
  private static final class Enough extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files, folders, or - for standard input. Plain, gz, xz or bz2.")
  private List<String> files;

  @Option(
      names = "--format",
      paramLabel = "text|json|pace|table|csv|plan",
      description =
          "How to print results. plan is CSV with a row for each node to install, remove or keep, and so is csv with --current. Default: text, which for a folder is the table.")
  private Report.Form form = Report.Form.TEXT;

  @Option(
      names = "--stateless",
      description = "Solve each snapshot afresh, not from its network's last result.")
  private boolean stateless;

  @Option(
      names = "--add",
      paramLabel = "K",
      description = "Keep all of --current, and add the K nodes or sites that serve the most.")
  private @Nullable Integer additions;

  @Option(names = "--baseline", description = "Also give the cost of the classic greedy set.")
  private boolean baseline;

  @Option(
      names = "--explain",
      description = "For each member, say whom its failure strands and who could take its place.")
  private boolean explain;

  @Option(
      names = "--override-options",
      description = "Let the flags that are given win over a snapshot's own options.")
  private boolean overrideOptions;

  @Mixin private AcrossOptions across;
  @Mixin private ViprOptions vipr;
  @Mixin private ExportOptions exports;
  @Mixin private SearchOptions search;
  @Mixin private SolverOptions solver;
  @Mixin private InputOptions input;

  private final Map<String, Memory> memories = new HashMap<>();
  private final Set<String> noted = new HashSet<>();
  private final Set<String> filesRead = new HashSet<>();
  private int notCertified;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    InputLog log = new InputLog(err);
    Settings settings = search.settings(solver, log);
    Report report = Report.of(form(), out);
    if (additions != null && additions < 1) {
      throw InputException.impossible("add must be a whole number of at least 1, not " + additions);
    }
    if (explain && form != Report.Form.TEXT && form != Report.Form.JSON) {
      throw InputException.impossible("--explain needs --format text or json");
    }
    List<Path> outputs = new ArrayList<>(exports.files());
    outputs.addAll(vipr.files());
    OutputFiles.requireApart(outputs, files);
    OutputFiles.requireApart(outputs, Stream.ofNullable(input.currentFile()).toList());

    Histories histories =
        across.histories(settings, "--explain", "--baseline", "--vipr", "--current", "--add");
    if (histories != null && form == Report.Form.PLAN) {
      throw InputException.impossible("--across cannot be combined with --format plan");
    }

    try (SolveRun run = search.start(solver.threads(), err)) {
      log.read(
          files,
          input.options(),
          (read, file) -> {
            Snapshot snapshot = settleOptions(read, settings, log);
            noteIdleOptions(snapshot, file, settings, log);
            if (histories != null) {
              filesRead.add(file);
              histories.add(snapshot);
              return;
            }
            try {
              report.add(solve(snapshot, file, settings, run));
            } catch (SuspectSnapshotException suspect) {
              memories.put(snapshot.networkId(), suspect.memory());
              log.note(
                  "%s: %s: %s"
                      .formatted(
                          UserText.escape(file),
                          ResultText.snapshot(snapshot.networkId(), snapshot.timestamp()),
                          suspect.getMessage()));
            }
            boolean unread = out.checkError();
            if (run.endSnapshot() || unread) {
              throw new Enough();
            }
          });
      if (histories != null) {
        HistoryReport printer = new HistoryReport(form(), report, out);
        histories.forEach(history -> solve(history, printer, run));
      }
    } catch (Enough enough) {
      // What was solved so far is still summed up and drawn.
    }
    report.finish();
    // Only now is it known what the folders held.
    OutputFiles.requireApart(outputs, filesRead);
    exports.write();
    vipr.write(log);
    if (notCertified > 0) {
      err.println(
          "backbone: %s not proved within a factor of 2 (--consistency)"
              .formatted(ResultText.count(notCertified, "result")));
    }
    if (log.sawFault()) {
      return ExitStatus.BAD_INPUT;
    }
    return notCertified > 0 ? ExitStatus.NOT_CERTIFIED : ExitStatus.DONE;
  }

  private Report.Form form() {
    if (input.currentFile() != null) {
      return form == Report.Form.CSV ? Report.Form.PLAN : form;
    }
    boolean table =
        form == Report.Form.TEXT && !explain && files.stream().anyMatch(Inputs::isFolder);
    return table ? Report.Form.TABLE : form;
  }

  /** A snapshot's own options win over flags unless the user says otherwise, and never silently. */
  private Snapshot settleOptions(Snapshot snapshot, Settings flags, InputLog log) {
    Overrides own = snapshot.overrides();
    if (overrideOptions) {
      return new Snapshot(
          snapshot.networkId(),
          snapshot.timestamp(),
          snapshot.network(),
          own.without(solver.given()));
    }
    Settings used = own.applyTo(flags);
    solver.given().stream()
        .filter(option -> !used.get(option).equals(flags.get(option)))
        .map(
            option ->
                "%s asks for %s in its own options, which wins over --%s; --override-options lets the flag win"
                    .formatted(
                        UserText.quote(snapshot.networkId()),
                        used.describe(option),
                        flags.describe(option)))
        .filter(noted::add)
        .forEach(log::note);
    return snapshot;
  }

  /** An option that cannot act is more likely a mistake than a wish. */
  private void noteIdleOptions(Snapshot snapshot, String file, Settings base, InputLog log) {
    Settings settings = snapshot.overrides().applyTo(base);
    NetworkGraph network = snapshot.network();
    String note = null;
    if (settings.minQuality() > 0 && network.linkCount() > 0 && !network.hasQualities()) {
      note = UserText.escape(file) + ": no link has a quality, so min-quality leaves them all";
    } else if (settings.minQuality() == 0 && settings.qualityMargin() > 0) {
      note = "quality-margin does nothing without min-quality";
    } else if (settings.spareBatteries() && !network.has(Attribute.BATTERY)) {
      note = UserText.escape(file) + ": no node has a battery, so spare-batteries does nothing";
    }
    if (note != null && noted.add(note)) {
      log.note(note);
    }
  }

  private void solve(History history, HistoryReport printer, SolveRun run) {
    CheckedHistory solved = run.solve(history, across.share());
    printer.add(solved, String.join(" ", files));
    String file = filesRead.size() == 1 ? filesRead.iterator().next() : null;
    exports.add(new Export.Marked(solved.network(), solved.result(), file, solved.across()));
    notCertified += solved.result().withheld() ? 1 : 0;
    if (run.endSnapshot()) {
      throw new Enough();
    }
  }

  private Report.Row solve(Snapshot snapshot, String file, Settings settings, SolveRun run) {
    if (additions != null && !Plan.isAskedOf(snapshot.network())) {
      throw InputException.impossible("--add needs --current, which names the members to keep");
    }
    CheckedResult outcome =
        additions == null
            ? run.solve(snapshot, memories.get(snapshot.networkId()), settings)
            : run.add(snapshot, additions, settings);
    SolveResult result = outcome.result();
    if (!stateless) {
      memories.put(snapshot.networkId(), outcome.memory());
    }
    filesRead.add(file);
    exports.add(new Export.Marked(snapshot.network(), result, file, null));
    vipr.add(snapshot.network(), result);
    notCertified += result.withheld() ? 1 : 0;
    Double greedy =
        baseline
            ? Engine.greedyBaseline(
                Checker.solvedGraph(snapshot.network(), result), result.settings())
            : null;
    return new Report.Row(
        snapshot.network(),
        result,
        file,
        outcome.solveNanos(),
        greedy,
        explain ? run.explain(snapshot, result) : null);
  }
}
