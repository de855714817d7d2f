package io.backbone.internal.cli.command;

import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.option.InputOptions;
import io.backbone.internal.cli.option.ServiceOptions;
import io.backbone.internal.cli.option.SourceOptions;
import io.backbone.internal.cli.option.TargetOptions;
import io.backbone.internal.delivery.Targets;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.source.Sources;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = {
      "Runs the processor: snapshots in, certified dominating sets out.",
      "With --bootstrap-servers and --schema-registry-url it joins that cluster. With neither it"
          + " starts a broker and a registry of its own. Ctrl-C stops it."
    },
    footer = {
      "",
      "Examples:",
      "  backbone run",
      "  backbone run --source https://map.example/meshviewer.json --every 60s \\",
      "      --target mqtt://localhost/backbone",
      "  backbone run --connected --min-quality 0.5 --data-dir /var/lib/backbone",
      "  backbone run --bootstrap-servers kafka:9092 --schema-registry-url http://registry:8081"
    })
public final class RunCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

  @Option(
      names = "--source",
      paramLabel = "SOURCE",
      description =
          "Publish what http(s)://..., mqtt(s)://HOST/TOPIC or a folder gives. NETWORK=ADDRESS names"
              + " its network, and options after it, within the same quotes, are its own."
              + " Repeatable.")
  private List<String> sourceTexts = new ArrayList<>();

  @Option(
      names = "--target",
      paramLabel = "TARGET",
      description =
          "Deliver each result to http(s)://..., mqtt(s)://HOST/PREFIX or exec:COMMAND. Repeatable.")
  private List<String> targetTexts = new ArrayList<>();

  @Mixin private ServiceOptions options;
  @Mixin private SourceOptions sourceOptions;
  @Mixin private InputOptions input;
  @Mixin private TargetOptions targetOptions;

  @Override
  public Integer call() throws InterruptedException {
    // Refuse a senseless source or target before seconds are spent on a broker.
    Topics topics = options.processor.topics();
    options.processor.keepLinks(input.keptLinks());
    Sources sources = sources();
    Targets targets = targetOptions.targets(targetTexts, topics, List.of());
    try (RunningService service = RunningService.start(options, ProcessorListener.NONE);
        targets;
        sources) {
      service.watch(Stream.concat(sources.health().stream(), targets.health().stream()).toList());
      targets.start(options.cluster.consumerSettings(), service.serdes());
      sources.start(
          SourceOptions.cluster(options.cluster, topics),
          sourceOptions.state(options.embedded.dataDir().resolve("sources")));
      LOG.info(
          "Reading {}; writing {}, {} and {}",
          topics.snapshots(),
          topics.sets(),
          topics.certifications(),
          topics.rejections());
      LOG.info("Page, /metrics and /health at {}", service.url());
      service.await();
      LOG.info("Stopping");
    }
    return ExitStatus.DONE;
  }

  private Sources sources() {
    List<String> all = new ArrayList<>(sourceTexts);
    all.addAll(sourceOptions.listed());
    // A settings file may hold input options that are meant for other commands.
    if (all.isEmpty()) {
      return new Sources(List.of());
    }
    Limits limits = options.processor.policy().limits();
    return new Sources(sourceOptions.sources(all, input, Overrides.NONE, limits));
  }
}
