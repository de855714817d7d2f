package io.backbone.internal.cli.command;

import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.console.StopSignal;
import io.backbone.internal.cli.option.AcrossOptions;
import io.backbone.internal.cli.option.ClusterOptions;
import io.backbone.internal.cli.option.PolicyOptions;
import io.backbone.internal.cli.option.RangeOptions;
import io.backbone.internal.cli.option.SolverOptions;
import io.backbone.internal.cli.option.TopicOptions;
import io.backbone.internal.cli.option.TriedNodeOptions;
import io.backbone.internal.kafka.KafkaAdvice;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.problem.history.Histories;
import io.backbone.internal.processor.ProcessorConfig;
import io.backbone.internal.read.draft.LinkRules;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.replay.HistoryReader;
import io.backbone.internal.replay.Output;
import io.backbone.internal.replay.Replay;
import io.backbone.internal.replay.ReplayCluster;
import io.backbone.internal.replay.TopicOutput;
import io.backbone.internal.replay.audit.Audit;
import io.backbone.internal.replay.audit.AuditReport;
import io.backbone.internal.replay.compare.NodeChanges;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.compare.Trial;
import io.backbone.internal.replay.compare.Trials;
import io.backbone.internal.replay.history.Job;
import io.backbone.internal.replay.history.Progress;
import io.backbone.internal.replay.history.Range;
import io.backbone.internal.replay.summary.SummaryJson;
import io.backbone.internal.replay.summary.SummaryText;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = {
      "Solves a past range of the input topic again, or audits what was published for it.",
      "It keeps its own state, joins no consumer group, and ends where the topic ended when it"
          + " began. Results are JSON lines, as from tail. A summary sets them beside the live"
          + " ones. Give it the live processor's --config, and on top the options to try."
    },
    abbreviateSynopsis = true,
    sortOptions = false,
    footer = {
      "",
      "Examples:",
      "  backbone replay --summary-only                  are the live results reproduced?",
      "  backbone replay --from 30d --slack 0.2 --summary-only",
      "  backbone replay --compare slack=0,0.05,0.2 --html slack.html",
      "  backbone replay --order snapshot --network plant-7     history that arrived late",
      "  backbone replay --network plant-7 --connected --output plant-7.jsonl",
      "  backbone replay --time-of snapshot --from 2026-01-01 --to 2026-02-01 --warm-up",
      "  backbone replay --partition 3 --from-offset 120 --to-offset 200",
      "  backbone replay --effort thorough --output-prefix trial.",
      "  backbone replay --from 7d --across 0.9          one set for the whole week",
      "  backbone replay --audit                         exits 1 on a fault"
    })
public final class ReplayCommand implements Callable<Integer> {
  enum SummaryFormat {
    TEXT,
    JSON
  }

  /** What a replay tries, and in words what it was asked to and cannot. */
  private record Tried(List<Trial> trials, List<String> leftOut, NodeChanges nodes) {}

  @Spec private CommandSpec spec;

  @Option(
      names = "--audit",
      description =
          "Solve nothing. Check that each input record has exactly one outcome, and each published"
              + " set and certificate against its snapshot.")
  private boolean audit;

  @Option(
      names = "--compare",
      paramLabel = "OPTION=A,B",
      description =
          "Try several values of a solver option side by side, such as slack=0,0.05,0.2, and write"
              + " only the summary. They win over snapshots' own options. Repeat it to try every"
              + " combination, up to "
              + Trials.MOST
              + ".")
  private List<String> compared = new ArrayList<>();

  @Option(
      names = "--override-options",
      description = "Let the solver options given here win over those that a snapshot carries.")
  private boolean overrideOptions;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write the summary as one HTML file, with charts over time.")
  private @Nullable Path html;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write the results to this file, not to stdout.")
  private @Nullable Path file;

  @Option(
      names = "--output-prefix",
      paramLabel = "PREFIX",
      description = "Write the results to new topics, named as the live ones with this in front.")
  private @Nullable String prefix;

  @Option(names = "--summary-only", description = "Write no results.")
  private boolean summaryOnly;

  @Option(
      names = "--events",
      description = "Print rejections and retirements as JSON lines among the results.")
  private boolean events;

  @Option(
      names = "--summary-format",
      paramLabel = "text|json",
      description =
          "The form of the summary, which goes to stdout unless the results do. Default: text.")
  private SummaryFormat summaryFormat = SummaryFormat.TEXT;

  @Option(
      names = "--work-dir",
      paramLabel = "FOLDER",
      description =
          "Where state and live results are kept during the run (default: the system's temporary"
              + " folder).")
  private @Nullable Path workDir;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description =
          "How many networks are solved at once. Results do not depend on it. Default: one for each core.")
  private @Nullable Integer workers;

  @Option(
      names = "--application-id",
      paramLabel = "NAME",
      description = "The live processor's, to see how far it has come (default: ${DEFAULT-VALUE}).")
  private String applicationId = ProcessorConfig.DEFAULT_APPLICATION_ID;

  @Option(
      names = "--keep-links",
      paramLabel = "TYPE",
      description =
          "Count links that are left out by default: vpn, planned, or one type or status. Repeatable.")
  private Set<String> keptLinks = new HashSet<>();

  @Mixin private AcrossOptions across;
  @Mixin private RangeOptions rangeOptions;
  @Mixin private SolverOptions solver;
  @Mixin private TriedNodeOptions triedNodes;
  @Mixin private PolicyOptions policyOptions;
  @Mixin private ClusterOptions cluster;
  @Mixin private TopicOptions topicOptions;

  @Override
  public Integer call() {
    Range range = rangeOptions.range(Instant.now());
    requireOnePurpose(range);
    StreamPolicy policy =
        policyOptions
            .policy(solver.settings())
            .keeping(new LinkRules(Set.of(), keptLinks, false, null, null).kept());
    List<String> leftOut = new ArrayList<>();
    List<Trial> trials =
        Trials.of(policy.settings(), compared, solver.given(), overrideOptions, leftOut::add);
    Tried tried = new Tried(trials, leftOut, triedNodes.changes());
    ReplayAcross oneSet = oneSet(policy);
    int threads = solver.threads();
    if (workers() < 1) {
      throw InputException.impossible("workers must be at least 1, not " + workers());
    }
    Topics live = topicOptions.topics();
    Topics own = prefix == null ? null : TopicOutput.topicsFor(prefix, live, applicationId);
    Path folder = workDir == null ? Path.of(System.getProperty("java.io.tmpdir")) : workDir;
    SerdeFactory serdes = cluster.serdes();
    cluster.requireBroker();

    RegistryWait registry = new RegistryWait();
    try (StopSignal stop = StopSignal.listen();
        ReplayCluster kafka =
            new ReplayCluster(
                cluster.adminSettings(), cluster.consumerSettings(), stop::requested);
        Progress progress = new Progress(spec.commandLine().getErr(), registry)) {
      stop.onRequest(registry::stop);
      stop.onRequest(kafka::wakeUp);
      Job job =
          new Job(kafka.log(), live, applicationId, range, serdes, registry, progress, folder);
      if (oneSet != null) {
        Runnable reading =
            () -> {
              StreamPolicy asLive = kafka.asLive(policy, job, cluster.kafkaSettings());
              new HistoryReader(job, asLive, trials.get(0), tried.nodes(), oneSet.histories())
                  .run();
            };
        if (!kafka.finishes(reading, job)) {
          throw new CommandFailure("stopped before the end of the range");
        }
        return oneSet.solve(threads, stop);
      }
      return audit
          ? audit(job, kafka, policy)
          : replay(job, kafka, policy, tried, threads, own, stop);
    } catch (KafkaException e) {
      throw e instanceof SerializationException ? e : KafkaAdvice.failure(e, "Read");
    }
  }

  private void requireOnePurpose(Range range) {
    if (Stream.of(audit, file != null, prefix != null, summaryOnly).filter(on -> on).count() > 1) {
      throw new ParameterException(
          spec.commandLine(),
          "give only one of --audit, --output, --output-prefix and --summary-only");
    }
    if (audit && summaryFormat == SummaryFormat.JSON) {
      throw new ParameterException(spec.commandLine(), "--audit reports as text only");
    }
    if (audit && (!compared.isEmpty() || html != null || range.order() != Range.Order.ARRIVAL)) {
      throw new ParameterException(
          spec.commandLine(),
          "--audit solves nothing, so it takes none of --compare, --html and --order snapshot");
    }
    if (audit && triedNodes.areGiven()) {
      throw new ParameterException(
          spec.commandLine(),
          "--audit checks the snapshots as they were sent, so it changes no nodes");
    }
    if (!compared.isEmpty() && (file != null || prefix != null)) {
      throw new ParameterException(
          spec.commandLine(),
          "--compare writes no results; for those, replay again with the value that you choose");
    }
    if (html != null
        && file != null
        && html.toAbsolutePath().normalize().equals(file.toAbsolutePath().normalize())) {
      throw new ParameterException(spec.commandLine(), "--html and --output name the same file");
    }
  }

  /** Null unless one set is asked for each network's whole history. */
  private @Nullable ReplayAcross oneSet(StreamPolicy policy) {
    Histories histories =
        across.histories(
            policy.settings(), "--audit", "--compare", "--output-prefix", "--warm-up", "--events");
    return histories == null
        ? null
        : new ReplayAcross(
            spec.commandLine(),
            histories,
            across.share(),
            toFile(),
            html,
            summaryOnly,
            summaryFormat);
  }

  private int audit(Job job, ReplayCluster kafka, StreamPolicy policy) {
    AuditReport report = new AuditReport(spec.commandLine().getOut());
    boolean complete = kafka.finishes(() -> Audit.run(job, policy, report), job);
    report.summarize(complete);
    if (!complete) {
      throw new CommandFailure("stopped before the end of the range");
    }
    return report.hasFaults() ? ExitStatus.FAILED : ExitStatus.DONE;
  }

  private int replay(
      Job job,
      ReplayCluster kafka,
      StreamPolicy given,
      Tried tried,
      int threads,
      @Nullable Topics own,
      StopSignal stop) {
    try (ReplayPage page =
        html == null ? null : new ReplayPage(html, job.workDir(), tried.trials().size())) {
      Summary summary = new Summary(tried.trials(), page == null ? null : page.timelines());
      tried.leftOut().forEach(summary::remark);
      boolean complete =
          kafka.finishes(
              () -> {
                StreamPolicy policy = kafka.asLive(given, job, cluster.kafkaSettings());
                new Replay(job, policy, tried.nodes(), workers(), threads, stop::requested, summary)
                    .run(() -> output(job, kafka, policy, own));
              },
              job);
      print(summary, complete);
      if (page != null) {
        page.write(summary, complete);
      }
      // A reader that has seen enough, as head does, is no failure.
      if (!complete && stop.requested()) {
        throw new CommandFailure("stopped before the end of the range");
      }
      return summary.anyWithheld() ? ExitStatus.NOT_CERTIFIED : ExitStatus.DONE;
    }
  }

  private void print(Summary summary, boolean complete) {
    boolean resultsOnStdout = !writesNoResults() && prefix == null && toFile() == null;
    PrintWriter out = resultsOnStdout ? spec.commandLine().getErr() : spec.commandLine().getOut();
    if (summaryFormat == SummaryFormat.JSON) {
      SummaryJson.write(summary, complete, out);
    } else {
      SummaryText.write(summary, complete, out);
    }
  }

  private Output output(Job job, ReplayCluster kafka, StreamPolicy policy, @Nullable Topics own) {
    if (own != null) {
      return kafka.outputTo(own, job, policy, cluster.producerSettings());
    }
    return writesNoResults()
        ? Output.NONE
        : ReplayLines.to(toFile(), spec.commandLine(), events, policy);
  }

  private boolean writesNoResults() {
    return summaryOnly || !compared.isEmpty();
  }

  private @Nullable Path toFile() {
    return file == null || file.toString().equals("-") ? null : file;
  }

  private int workers() {
    return workers != null ? workers : Runtime.getRuntime().availableProcessors();
  }
}
