package io.backbone.internal.cli.option;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Batteries;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Spelling;
import io.backbone.internal.problem.Option;
import io.backbone.internal.read.draft.Coordinates;
import io.backbone.internal.read.draft.NodeOverlay;
import io.backbone.internal.read.table.NodeTable;
import io.backbone.internal.stored.SettingsChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/**
 * What to store for one network, or to take back. They count only when typed: in a variable or a
 * file they are the processor's.
 */
public final class StoredOptions implements TypedOnly {
  private final Map<Option<?>, OptionSpec> flags = new HashMap<>();

  @CommandLine.Option(
      names = "--pin",
      paramLabel = "ID",
      description = "Always choose the node with this ID or name. Repeatable.")
  private List<String> pinned = new ArrayList<>();

  @CommandLine.Option(
      names = "--exclude",
      paramLabel = "ID",
      description = "Never choose this node. Repeatable.")
  private List<String> excluded = new ArrayList<>();

  @CommandLine.Option(
      names = "--gateway",
      paramLabel = "ID",
      description = "Make this node a gateway, which is always chosen. Repeatable.")
  private List<String> gateways = new ArrayList<>();

  @CommandLine.Option(
      names = "--nodes",
      paramLabel = "FILE",
      description =
          "Store what a table says of nodes, by ID or name: role, cost, capacity, battery, name and position.")
  private @Nullable String table;

  @CommandLine.Option(
      names = "--unset",
      paramLabel = "OPTION",
      description = "Take back a stored solver option, such as redundancy. Repeatable.")
  private List<String> unsetOptions = new ArrayList<>();

  @CommandLine.Option(
      names = "--unset-role",
      paramLabel = "ID",
      description = "Take back this node's pin, exclusion or gateway. Repeatable.")
  private List<String> unsetRoles = new ArrayList<>();

  @CommandLine.Option(
      names = "--unset-node",
      paramLabel = "ID",
      description = "Take back all that is stored for this node. Repeatable.")
  private List<String> unsetNodes = new ArrayList<>();

  @CommandLine.Option(
      names = "--clear",
      description = "Forget all that is stored, before the other options are.")
  private boolean clear;

  /** Picocli calls this as it builds the command. */
  @Spec
  void declareFlags(CommandSpec group) {
    if (flags.isEmpty()) {
      for (Option<?> option : Option.all()) {
        OptionSpec.Builder flag = SolverOptions.flag(option, this);
        if (option.isLimit()) {
          flag.type(Object.class)
              .paramLabel(option.label() + "|" + SettingsChange.OFF)
              .converters(StoredOptions::limit);
        }
        OptionSpec built = flag.build();
        flags.put(option, built);
        group.addOption(built);
      }
    }
  }

  /** Throws an {@link InputException} that names what makes no sense by itself. */
  public SettingsChange change(Consumer<String> notes) {
    Map<Option<?>, Optional<Object>> options = new HashMap<>();
    unsetOptions.forEach(name -> options.put(named(name), Optional.empty()));
    flags.forEach(
        (option, flag) -> {
          Object value = flag.getValue();
          if (value != null
              && options.put(option, Optional.of(SettingsChange.checked(option, value))) != null) {
            throw InputException.impossible(
                "--%1$s and --unset %1$s are both given".formatted(option.name()));
          }
        });
    Map<String, Map<Attribute<?>, Optional<Object>>> nodes = new LinkedHashMap<>();
    for (String node : Stream.concat(unsetNodes.stream(), unsetRoles.stream()).toList()) {
      for (Attribute<?> attribute :
          unsetNodes.contains(node) ? Attribute.all() : List.of(Attribute.ROLE)) {
        nodes.computeIfAbsent(node, none -> new HashMap<>()).put(attribute, Optional.empty());
      }
    }
    NodeOverlay overlay =
        InputOptions.withRoles(
            table == null ? NodeOverlay.NONE : NodeTable.readOverlay(table, null, true),
            excluded,
            pinned,
            gateways);
    overlay.remarks().forEach(notes);
    addEntries(overlay, nodes);
    if (table != null && nodes.isEmpty()) {
      throw InputException.impossible("the table of --nodes says nothing of any node");
    }
    return new SettingsChange(clear, options, nodes);
  }

  /** They go through a network, which decides the unit of all their batteries together. */
  private static void addEntries(
      NodeOverlay overlay, Map<String, Map<Attribute<?>, Optional<Object>>> nodes) {
    Map<String, Map<Attribute<?>, Object>> said = new LinkedHashMap<>();
    for (NodeOverlay.Entry entry : overlay.entries()) {
      Map<Attribute<?>, Object> values =
          said.computeIfAbsent(entry.node(), none -> new HashMap<>());
      values.putAll(entry.facts().values());
      Coordinates position = entry.facts().position();
      if (position != null) {
        values.putAll(Map.of(Attribute.X, position.x(), Attribute.Y, position.y()));
      }
    }
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    said.forEach((node, values) -> builder.describe(builder.node(node), values::get));
    NetworkGraph built = builder.build();
    Batteries.requireReadable(built);
    said.forEach(
        (node, values) -> {
          for (Attribute<?> attribute : values.keySet()) {
            nodes
                .computeIfAbsent(node, none -> new HashMap<>())
                .put(attribute, Optional.ofNullable(built.get(attribute, built.indexOf(node))));
          }
        });
  }

  private static Object limit(String text) {
    if (text.equalsIgnoreCase(SettingsChange.OFF)) {
      return SettingsChange.OFF;
    } else if (!text.matches("-?\\d{1,9}")) {
      throw new CommandLine.TypeConversionException(quote(text) + " is no whole number, nor off");
    }
    return Integer.valueOf(text);
  }

  private static Option<?> named(String name) {
    List<String> names = Option.all().stream().map(Option::name).toList();
    return Option.named(name)
        .orElseThrow(
            () ->
                InputException.impossible(
                    "--unset: %s is no solver option%s"
                        .formatted(
                            quote(name),
                            Spelling.closest(name, names)
                                .map(meant -> Spelling.hint(Optional.of(meant)))
                                .orElse("; for a node, give --unset-role or --unset-node"))));
  }
}
