package io.backbone.internal.cli.option;

import io.backbone.internal.replay.compare.NodeChanges;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * Roles and attributes to try on the nodes of every snapshot. They count only when typed: in a
 * variable or a file they are for the processor's sources, whose snapshots carry them already.
 */
public final class TriedNodeOptions implements TypedOnly {
  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description = "Try this table of nodes, matched by ID or name, over every snapshot.")
  private @Nullable String nodes;

  @Option(
      names = "--pin",
      paramLabel = "ID",
      description = "Try always choosing the node with this ID or name. Repeatable.")
  private List<String> pinned = new ArrayList<>();

  @Option(
      names = "--exclude",
      paramLabel = "ID",
      description = "Try never choosing this node. Repeatable.")
  private List<String> excluded = new ArrayList<>();

  @Option(
      names = "--gateway",
      paramLabel = "ID",
      description = "Try this node as a gateway. Repeatable.")
  private List<String> gateways = new ArrayList<>();

  public boolean areGiven() {
    return !words().isEmpty();
  }

  /** They mean what the input options of the same names do. */
  public NodeChanges changes() {
    InputOptions input = new InputOptions();
    new CommandLine(input).setExpandAtFiles(false).parseArgs(words().toArray(String[]::new));
    return new NodeChanges(input.options());
  }

  private List<String> words() {
    List<String> words = new ArrayList<>();
    if (nodes != null) {
      words.add("--nodes=" + nodes);
    }
    pinned.forEach(id -> words.add("--pin=" + id));
    excluded.forEach(id -> words.add("--exclude=" + id));
    gateways.forEach(id -> words.add("--gateway=" + id));
    return words;
  }
}
