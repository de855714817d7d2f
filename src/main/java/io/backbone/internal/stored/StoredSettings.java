package io.backbone.internal.stored;

import static java.util.Objects.requireNonNullElse;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The operator's settings for one network, which win over its snapshots' and the processor's.
 *
 * @param options checked values; a limit that is off has its default
 * @param nodes checked attributes by ID or name. Where two entries find one node, the later wins
 */
public record StoredSettings(
    Map<Option<?>, Object> options, Map<String, Map<Attribute<?>, Object>> nodes) {
  public static final StoredSettings NONE = new StoredSettings(Map.of(), Map.of());

  /** Reads what {@link #text} gave, or throws an {@link InputException}. */
  public static StoredSettings parse(@Nullable String text) {
    return text == null ? NONE : NONE.with(SettingsJson.read(text));
  }

  /** Those under which a result was made. */
  public static StoredSettings of(SolveResult result) {
    return parse(result.provenance().stored());
  }

  /** The snapshot as it was solved for this result, given as it was sent. */
  public static Snapshot asSolved(Snapshot sent, SolveResult result) {
    return of(result).layOver(sent, result.provenance().repeat());
  }

  /** As JSON, which is the same for equal settings. Null if there are none. */
  public @Nullable String text() {
    return isEmpty() ? null : SettingsJson.write(this);
  }

  /** The same JSON as maps. */
  public Map<String, Object> fields() {
    return SettingsJson.fields(this);
  }

  public boolean isEmpty() {
    return options.isEmpty() && nodes.isEmpty();
  }

  /** A change that is made twice does no more than once. */
  public StoredSettings with(SettingsChange change) {
    StoredSettings before = change.clears() ? NONE : this;
    Map<Option<?>, Object> newOptions = new HashMap<>(before.options);
    change.options().forEach((option, value) -> put(newOptions, option, value));
    Map<String, Map<Attribute<?>, Object>> newNodes = new LinkedHashMap<>(before.nodes);
    change
        .nodes()
        .forEach(
            (node, said) -> {
              Map<Attribute<?>, Object> values =
                  new HashMap<>(requireNonNullElse(newNodes.remove(node), Map.of()));
              said.forEach((attribute, value) -> put(values, attribute, value));
              if (!values.isEmpty()) {
                newNodes.put(node, values);
              }
            });
    return new StoredSettings(newOptions, newNodes);
  }

  /** These options, and the base's where these set none. */
  public Settings over(Settings base) {
    Settings settings = base;
    for (Option<?> option : options.keySet()) {
      settings = settings.withDefault(option);
    }
    return options.isEmpty() ? base : settings.with(this::plain);
  }

  /**
   * The snapshot with these nodes' attributes, and without those of its own options that these
   * replace. Its provenance says so. An entry that finds no node does nothing.
   *
   * @param repeat whether it is solved again, for a {@code set}
   */
  public Snapshot layOver(Snapshot snapshot, boolean repeat) {
    if (isEmpty() && !repeat) {
      return snapshot;
    }
    NetworkGraph network = snapshot.network();
    NodeLookup lookup = new NodeLookup(network, this);
    Map<Integer, Map<Attribute<?>, Object>> values = new HashMap<>();
    nodes.forEach(
        (node, said) ->
            lookup
                .find(node)
                .forEach(v -> values.computeIfAbsent(v, none -> new HashMap<>()).putAll(said)));
    return new Snapshot(
        snapshot.networkId(),
        snapshot.timestamp(),
        network.withValues(values).with(network.provenance().storing(text(), repeat)),
        snapshot.overrides().without(options.keySet()));
  }

  /** For a person: a line for each option and each node, with users' text escaped. */
  public List<String> lines() {
    Settings settings = over(Settings.DEFAULT);
    List<String> lines = new ArrayList<>();
    Option.all().stream().filter(options::containsKey).map(settings::describe).forEach(lines::add);
    nodes.forEach((node, said) -> lines.add(UserText.escape("node " + node + ": " + words(said))));
    return lines;
  }

  private static String words(Map<Attribute<?>, Object> said) {
    StringJoiner words = new StringJoiner(", ");
    for (Attribute<?> attribute : Attribute.all()) {
      Object value = said.get(attribute);
      if (value instanceof NodeRole role) {
        words.add(role.label());
      } else if (value != null) {
        words.add(
            attribute.key() + " " + (value instanceof Double real ? Numbers.exact(real) : value));
      }
    }
    return words.toString();
  }

  private @Nullable Object plain(Option<?> option) {
    Object value = options.get(option);
    return value == null ? null : option.plain(value);
  }

  private static <K> void put(Map<K, Object> values, K key, Optional<Object> value) {
    value.ifPresentOrElse(given -> values.put(key, given), () -> values.remove(key));
  }
}
