package io.backbone.internal.stored;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What one {@code set} does to the {@link StoredSettings}. It leaves alone what it does not name,
 * so two that are made at once lose nothing. An empty value takes a stored one back.
 *
 * @param clears whether all that was stored is forgotten first
 */
public record SettingsChange(
    boolean clears,
    Map<Option<?>, Optional<Object>> options,
    Map<String, Map<Attribute<?>, Optional<Object>>> nodes) {
  public static final SettingsChange NONE = new SettingsChange(false, Map.of(), Map.of());

  /** Lifts a limit, where it stands for the limit's value. */
  public static final String OFF = "off";

  /** Reads what {@link #text} gave, or throws an {@link InputException}. */
  public static SettingsChange parse(String text) {
    return SettingsJson.read(text);
  }

  /** The value as it is stored. Throws an {@link InputException} if it makes no sense. */
  public static Object checked(Option<?> option, Object value) {
    return value.equals(OFF) && option.isLimit() ? option.defaultValue() : option.checked(value);
  }

  public String text() {
    return SettingsJson.write(this);
  }

  /** The same change, which also takes back what its nodes have stored under another name. */
  public SettingsChange resolvedIn(NetworkGraph network, StoredSettings stored) {
    NodeLookup lookup = new NodeLookup(network, stored.with(this));
    Map<Integer, Set<Attribute<?>>> changed = new HashMap<>();
    nodes.forEach(
        (node, said) ->
            lookup
                .find(node)
                .forEach(
                    v ->
                        changed.computeIfAbsent(v, none -> new HashSet<>()).addAll(said.keySet())));
    Map<String, Map<Attribute<?>, Optional<Object>>> all = new LinkedHashMap<>();
    stored
        .nodes()
        .forEach(
            (node, said) -> {
              Set<Attribute<?>> replaced = new HashSet<>(said.keySet());
              List<Integer> found = lookup.find(node);
              found.forEach(v -> replaced.retainAll(changed.getOrDefault(v, Set.of())));
              if (!found.isEmpty()) {
                replaced.forEach(attribute -> entry(all, node).put(attribute, Optional.empty()));
              }
            });
    nodes.forEach(
        (node, said) -> {
          Map<Attribute<?>, Optional<Object>> both = entry(all, node);
          both.putAll(said);
          all.remove(node);
          all.put(node, both);
        });
    return new SettingsChange(clears, options, all);
  }

  private static Map<Attribute<?>, Optional<Object>> entry(
      Map<String, Map<Attribute<?>, Optional<Object>>> nodes, String node) {
    return nodes.computeIfAbsent(node, none -> new HashMap<>());
  }
}
