package io.backbone.internal.cli.command;

import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.console.InputLog;
import io.backbone.internal.cli.option.AcrossOptions;
import io.backbone.internal.cli.option.InputOptions;
import io.backbone.internal.cli.option.SolverOptions;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.verify.HistoryVerification;
import io.backbone.internal.verify.ResultFile;
import io.backbone.internal.verify.Verification;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code backbone verify}: the checker on files. It uses none of the solver's classes. */
@Command(
    name = "verify",
    description = {
      "Checks results against their snapshots, with no solver involved.",
      "A result that names its settings is checked under those. For any other, such as a PACE"
          + " solution, give the rules, such as --connected or --min-quality, as they were."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  backbone verify mesh.json result.json",
      "  backbone solve --format json history.jsonl | backbone verify history.jsonl -",
      "  backbone verify mesh.json probes.txt",
      "  backbone verify --connected graph.gr graph.sol",
      "",
      "Exit status: 0 all holds, 1 a fault was found, 2 bad usage or input,",
      "3 not certified under --consistency."
    })
public final class VerifyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "GRAPH",
      description = "The snapshots: a file or folder that solve can read, or - for standard input.")
  private String graph;

  @Parameters(
      index = "1",
      paramLabel = "RESULT",
      description =
          "Results in JSON, one for each snapshot, a PACE solution, or members by ID or name as for --current. May be -.")
  private String result;

  @Option(
      names = "--strict",
      description = "Count a claim that rests on the solver's word as a fault.")
  private boolean strict;

  @Mixin private AcrossOptions across;
  @Mixin private SolverOptions solver;
  @Mixin private InputOptions input;

  @Override
  public Integer call() {
    if (graph.equals(Inputs.STANDARD_INPUT) && result.equals(Inputs.STANDARD_INPUT)) {
      throw InputException.impossible("only one of GRAPH and RESULT can be standard input");
    }
    PrintWriter out = spec.commandLine().getOut();
    InputLog log = new InputLog(spec.commandLine().getErr());
    ReadOptions options = input.options();
    ResultFile results = ResultFile.read(result, options, log::note);
    Verification verification = new Verification(results, solver.settings(), strict, out);
    // A file that names no network may have had another name, or none, when it was solved.
    String onlyNetwork = verification.onlyNetwork();
    if (onlyNetwork != null && options.networkId() == null && !Inputs.isFolder(graph)) {
      options = options.naming(onlyNetwork);
    }
    if (across.isGiven() || HistoryVerification.concerns(results)) {
      HistoryVerification histories =
          new HistoryVerification(
              results, across.isGiven() ? across.share() : null, solver.settings(), strict, out);
      log.read(List.of(graph), options, (snapshot, file) -> histories.add(snapshot));
      return log.sawFault() ? ExitStatus.BAD_INPUT : status(histories.finish());
    }
    List<FormatVersion> versions = verification.versions();
    if (versions.size() > 1) {
      if (graph.equals(Inputs.STANDARD_INPUT)) {
        throw InputException.impossible(
            "the results are of several releases, so GRAPH is read twice; name a file");
      }
      log.read(
          List.of(graph),
          options.under(versions.get(0)),
          (snapshot, file) -> verification.keepForEarlierResults(snapshot));
    }
    log.read(List.of(graph), options.under(versions.get(versions.size() - 1)), verification::check);
    if (log.sawFault()) {
      return ExitStatus.BAD_INPUT;
    }
    return status(verification.finish());
  }

  private static int status(Verification.Verdict verdict) {
    return switch (verdict) {
      case HOLDS -> ExitStatus.DONE;
      case FAULTY -> ExitStatus.FAILED;
      case NOT_CERTIFIED -> ExitStatus.NOT_CERTIFIED;
    };
  }
}
