package io.backbone.internal.cli.option;

import io.backbone.internal.delivery.Targets;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.InputException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How results are delivered to targets. */
public final class TargetOptions {
  @Option(
      names = "--deliver",
      paramLabel = "KEY=VALUE",
      description =
          "How to log in to targets: username, password, token, header.NAME or an ssl.* setting."
              + " Repeatable.")
  private Map<String, String> access = new LinkedHashMap<>();

  @Option(
      names = "--deliver-timeout",
      paramLabel = "SPAN",
      description = "How long one delivery may take (default: ${DEFAULT-VALUE}).")
  private String timeout = "30s";

  @Option(
      names = "--target-group",
      paramLabel = "PREFIX",
      description =
          "Begins the name of the consumer group that keeps each target's place. Under another, every"
              + " target is new (default: ${DEFAULT-VALUE}).")
  private String groupPrefix = "backbone-target";

  @Option(
      names = "--per-node",
      description =
          "MQTT targets also keep each node's own role at PREFIX/NETWORK/NODE/desired. In run, it"
              + " turns on --assignments.")
  private boolean perNode;

  @Option(
      names = "--await-reports",
      paramLabel = "SPAN",
      description =
          "With --per-node, a leaving member stays until those that join have answered at"
              + " PREFIX/NETWORK/NODE/reported, but at most this long.")
  private @Nullable String awaitReports;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Checks them, and connects to nothing yet. No network stands for all. */
  public Targets targets(List<String> given, Topics topics, List<String> networks) {
    Access checked = new Access("--deliver", access, Values.span("--deliver-timeout", timeout));
    return new Targets(given, checked, groupPrefix, topics, networks, perNode(given));
  }

  private Targets.PerNode perNode(List<String> given) {
    if (awaitReports != null && !perNode) {
      throw InputException.impossible("--await-reports needs --per-node");
    } else if (!perNode) {
      return Targets.PerNode.NO;
    } else if (!given.isEmpty()
        && given.stream().noneMatch(text -> text.matches("(?is)mqtts?://.*"))) {
      throw InputException.impossible("--per-node needs an MQTT target");
    }
    // Only assignments name every node.
    OptionSpec assignments = command.findOption("--assignments");
    if (assignments != null) {
      assignments.setValue(true);
    }
    return new Targets.PerNode(
        true, awaitReports == null ? Duration.ZERO : Values.span("--await-reports", awaitReports));
  }
}
