package io.backbone.internal.cli.option;

import static io.backbone.internal.cli.option.Values.within;

import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.processor.ProcessorConfig;
import io.backbone.internal.processor.RefusedSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the processor runs. */
public final class ProcessorOptions {
  @Mixin private TopicOptions topics;
  @Mixin private SolverOptions solver;
  @Mixin private PolicyOptions policy;

  @Option(
      names = "--application-id",
      paramLabel = "NAME",
      description =
          "The consumer group. Instances with the same name share the work and the state"
              + " (default: ${DEFAULT-VALUE}).")
  private String applicationId = ProcessorConfig.DEFAULT_APPLICATION_ID;

  @Option(
      names = "--stream-threads",
      paramLabel = "N",
      description =
          "Snapshots that are decided at once, as far as the heap allows. Results do not depend on"
              + " it (default: one for each core).")
  private int streamThreads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--state-dir",
      paramLabel = "FOLDER",
      description = "The local copy of the state (default: state in the --data-dir).")
  private @Nullable Path stateDir;

  @Option(
      names = "--store-memory-mb",
      paramLabel = "N",
      description = "Memory off the heap for the state, in MiB (default: ${DEFAULT-VALUE}).")
  private int storeMemoryMb = 64;

  @Option(
      names = "--stall-timeout",
      paramLabel = "SPAN",
      description =
          "How long lag without progress may last before /health/live fails"
              + " (default: derived from the effort and the limits).")
  private @Nullable String stallTimeout;

  @Option(
      names = "--no-create-topics",
      description = "Stop with a message if a topic is missing, instead of creating it.")
  private boolean noCreateTopics;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of a topic that is created (default: ${DEFAULT-VALUE}).")
  private int partitions = TopicLayout.DEFAULT.partitions();

  @Option(
      names = "--replication-factor",
      paramLabel = "N",
      description = "Replicas of a topic that is created (default: the broker's).")
  private @Nullable Integer replicationFactor;

  @Option(
      names = "--topic-retention",
      paramLabel = "SPAN",
      description =
          "How long the topics keep a record after it arrives, such as 30d, or forever. Each network's"
              + " current roles stay (default: for ever in a new topic).")
  private @Nullable String retention;

  private Set<String> keptLinks = Set.of();

  /** The words of {@code --keep-links}, which is an input option and holds for the topic too. */
  public void keepLinks(Set<String> words) {
    keptLinks = words;
  }

  public StreamPolicy policy() {
    return policy.policy(solver.settings()).keeping(keptLinks);
  }

  public Topics topics() {
    return topics.topics();
  }

  /** Throws an {@code InputException} that names a setting whose value makes no sense. */
  public ProcessorConfig config(Map<String, Object> kafka, Path dataDir) {
    RefusedSettings.check(kafka);
    TopicLayout layout =
        new TopicLayout(
            !noCreateTopics,
            within("partitions", partitions, 10_000),
            replicationFactor == null
                ? null
                : Short.valueOf((short) within("replication-factor", replicationFactor, 100)),
            retention());
    return new ProcessorConfig(
        applicationId,
        topics(),
        layout,
        policy(),
        kafka,
        stateDir == null ? dataDir.resolve("state") : stateDir,
        (long) within("store-memory-mb", storeMemoryMb, 1 << 20) << 20,
        solver.threads(),
        within("stream-threads", streamThreads, 1024),
        stallTimeout == null ? null : Values.span("--stall-timeout", stallTimeout));
  }

  private @Nullable Duration retention() {
    if (retention == null) {
      return null;
    }
    return retention.equals("forever")
        ? TopicLayout.FOR_EVER
        : Values.span("--topic-retention", retention);
  }
}
