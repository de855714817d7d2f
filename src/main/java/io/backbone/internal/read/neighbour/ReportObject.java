package io.backbone.internal.read.neighbour;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.text.Cells;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object, without the nested parts that no dialect reads. Keys are looked up in lower case
 * without underscores, as tools change between {@code node_id}, {@code nodeId} and {@code NodeId}.
 * A value is text, an entry, or a list of those.
 */
final class ReportObject {
  /** Holds the key under which the object stands in another. */
  static final String KEY = " key";

  private static final ReportObject EMPTY = new ReportObject();

  private final Map<String, Object> values = new LinkedHashMap<>();
  private final Map<Field.Name, Object> fields = new LinkedHashMap<>(4);

  static String fold(String key) {
    return key.toLowerCase(Locale.ROOT).replace("_", "");
  }

  void put(String key, Object value) {
    values.put(fold(key), value);
    Field.Name name = Field.named(key);
    if (name != null && value instanceof String && !name.field().isId()) {
      fields.put(name, value);
    }
  }

  /** The values whose keys mean the same in every format. */
  Map<Field.Name, Object> fields() {
    return fields;
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  boolean hasList(String key) {
    return values.get(key) instanceof List;
  }

  /** The text or number under the first of these keys that has one. */
  @Nullable String text(String... keys) {
    for (String key : keys) {
      if (values.get(key) instanceof String text && !text.isEmpty()) {
        return text;
      }
    }
    return null;
  }

  /** The same, where {@code what} cannot do without it. */
  String required(String what, String... keys) {
    String text = text(keys);
    if (text == null) {
      throw InputException.malformed(what + " has no " + quote(keys[0]));
    }
    return text;
  }

  /** Whether the key has one of these values, which are given folded. */
  boolean is(String key, String... words) {
    String text = text(key);
    return text != null && Arrays.asList(words).contains(fold(text));
  }

  double number(String... keys) {
    return parseNumber(text(keys));
  }

  /** A decimal or {@code 0x} number, or NaN. */
  static double parseNumber(@Nullable String text) {
    if (text != null && text.startsWith("0x") && text.matches("0x\\p{XDigit}{1,8}")) {
      return (double) Long.parseLong(text.substring(2), 16);
    }
    Double number = text == null ? null : Cells.number(text);
    return number == null ? Double.NaN : number;
  }

  /** The object under the first of these keys that has one, or an empty one. */
  ReportObject entry(String... keys) {
    for (String key : keys) {
      if (values.get(key) instanceof ReportObject entry) {
        return entry;
      }
    }
    return EMPTY;
  }

  List<ReportObject> entries(String key) {
    return list(key, ReportObject.class);
  }

  List<String> texts(String key) {
    return list(key, String.class);
  }

  /** The objects directly inside this one. */
  List<ReportObject> inner() {
    return only(values.values(), ReportObject.class);
  }

  private <T> List<T> list(String key, Class<T> type) {
    return values.get(key) instanceof List<?> list ? only(list, type) : List.of();
  }

  private static <T> List<T> only(Collection<?> all, Class<T> type) {
    return all.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
