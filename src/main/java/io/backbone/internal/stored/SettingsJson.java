package io.backbone.internal.stored;

import static io.backbone.internal.message.UserText.quote;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of stored settings, as in {@code
 * {"options":{"maxHops":"off"},"nodes":{"a":{"cost":2}}}}. That of a change may also have {@code
 * "clear":true}, and null for what it takes back. A name that this release does not know is a
 * fault, so that nothing a later one stores is passed over.
 */
final class SettingsJson {
  private static final String CLEAR = "clear";
  private static final String OPTIONS = "options";
  private static final String NODES = "nodes";

  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private SettingsJson() {}

  static Map<String, Object> fields(StoredSettings stored) {
    return fields(stored.options(), stored.nodes(), Optional::of);
  }

  static String write(StoredSettings stored) {
    return text(fields(stored));
  }

  static String write(SettingsChange change) {
    Map<String, Object> fields = fields(change.options(), change.nodes(), value -> value);
    fields.put(CLEAR, change.clears());
    return text(fields);
  }

  static SettingsChange read(String text) {
    JsonNode root;
    try {
      root = JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw InputException.malformed("the settings are no JSON: " + e.getOriginalMessage());
    }
    entries(root).forEach(entry -> named(entry.getKey(), List.of(CLEAR, OPTIONS, NODES)));
    Map<Option<?>, Optional<Object>> options = new HashMap<>();
    for (Map.Entry<String, JsonNode> entry : entries(root.path(OPTIONS))) {
      Option<?> option = named(entry.getKey(), Option.all());
      options.put(
          option, value(entry, option.type()).map(value -> SettingsChange.checked(option, value)));
    }
    Map<String, Map<Attribute<?>, Optional<Object>>> nodes = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> node : entries(root.path(NODES))) {
      Map<Attribute<?>, Optional<Object>> said = new HashMap<>();
      for (Map.Entry<String, JsonNode> entry : entries(node.getValue())) {
        Attribute<?> attribute = named(entry.getKey(), Attribute.all());
        said.put(
            attribute,
            value(entry, attribute.type()).map(value -> checked(attribute, value, node.getKey())));
      }
      nodes.put(node.getKey(), said);
    }
    return new SettingsChange(root.path(CLEAR).asBoolean(), options, nodes);
  }

  private static <V> Map<String, Object> fields(
      Map<Option<?>, V> options,
      Map<String, Map<Attribute<?>, V>> nodes,
      Function<V, Optional<Object>> unwrap) {
    Map<String, Object> byNode = new LinkedHashMap<>();
    nodes.forEach(
        (node, said) ->
            byNode.put(
                node, inOrder(Attribute.all(), said, unwrap, (key, v) -> Attribute.plain(v))));
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put(
        OPTIONS,
        inOrder(
            Option.all(),
            options,
            unwrap,
            (option, value) -> requireNonNullElse(option.plain(value), SettingsChange.OFF)));
    fields.put(NODES, byNode);
    return fields;
  }

  private static <K, V> Map<String, @Nullable Object> inOrder(
      List<K> table,
      Map<K, V> values,
      Function<V, Optional<Object>> unwrap,
      BiFunction<K, Object, @Nullable Object> plain) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (K key : table) {
      V value = values.get(key);
      if (value != null) {
        fields.put(key.toString(), unwrap.apply(value).map(v -> plain.apply(key, v)).orElse(null));
      }
    }
    return fields;
  }

  private static String text(Map<String, Object> fields) {
    try {
      return JSON.writeValueAsString(fields);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Set<Map.Entry<String, JsonNode>> entries(JsonNode object) {
    if (!object.isObject() && !object.isMissingNode()) {
      throw InputException.malformed("expected an object, not " + quote(object.toString()));
    }
    return object.properties();
  }

  private static <K> K named(String key, List<K> table) {
    return table.stream()
        .filter(row -> row.toString().equals(key))
        .findFirst()
        .orElseThrow(() -> InputException.impossible(quote(key) + " is no known setting"));
  }

  private static Optional<Object> value(Map.Entry<String, JsonNode> entry, Class<?> type) {
    JsonNode value = entry.getValue();
    boolean whole = value.canConvertToExactIntegral();
    if (value.isNull()) {
      return Optional.empty();
    } else if (type == Boolean.class && value.isBoolean()) {
      return Optional.of(value.booleanValue());
    } else if (type == Double.class && value.isNumber()) {
      return Optional.of(value.doubleValue());
    } else if (type == Integer.class && whole && value.canConvertToInt()) {
      return Optional.of(value.intValue());
    } else if (type == Long.class && whole && value.canConvertToLong()) {
      return Optional.of(value.longValue());
    } else if (value.isTextual() && (type == String.class || type.isEnum() || isOff(entry))) {
      return Optional.of(value.textValue());
    }
    throw InputException.impossible(
        "%s cannot be %s".formatted(entry.getKey(), quote(value.toString())));
  }

  private static boolean isOff(Map.Entry<String, JsonNode> entry) {
    return entry.getValue().asText().equals(SettingsChange.OFF)
        && Option.all().stream().anyMatch(row -> row.isLimit() && row.key().equals(entry.getKey()));
  }

  private static Object checked(Attribute<?> attribute, Object value, String node) {
    if (attribute.equals(Attribute.BATTERY) && value instanceof Double charge && charge > 1) {
      throw InputException.impossible(
          "a stored battery is a share from 0 to 1, unlike that of node " + quote(node));
    }
    return attribute.checked(value, node);
  }
}
