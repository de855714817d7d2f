package io.backbone.internal.cli.option;

import io.backbone.internal.delivery.Targets;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.kafka.Topics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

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

  /** Checks them, and connects to nothing yet. No network stands for all. */
  public Targets targets(List<String> given, Topics topics, List<String> networks) {
    Access checked = new Access("--deliver", access, Values.span("--deliver-timeout", timeout));
    return new Targets(given, checked, groupPrefix, topics, networks);
  }
}
