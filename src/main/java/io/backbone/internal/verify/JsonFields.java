package io.backbone.internal.verify;

import static io.backbone.internal.message.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One JSON object. A field that is absent or null gets the default and counts as unstated. */
final class JsonFields {
  private final JsonNode object;
  private final Set<String> unstated;

  JsonFields(JsonNode object, Set<String> unstated) {
    this.unstated = unstated;
    this.object = object;
  }

  JsonNode get(String name, String kind, Predicate<JsonNode> fits) {
    JsonNode value = object.path(name);
    if (value.isMissingNode() || value.isNull()) {
      unstated.add(name);
      return MissingNode.getInstance();
    }
    if (!fits.test(value)) {
      throw InputException.malformed(
          "%s must be %s, not %s".formatted(quote(name), kind, quote(value.toString())));
    }
    return value;
  }

  boolean has(String name) {
    return object.hasNonNull(name);
  }

  /** The objects of a list. What they leave out says nothing of the result's own fields. */
  <T> List<T> objects(String name, Function<JsonFields, T> element) {
    return list(
        name,
        item -> {
          if (!item.isObject()) {
            throw InputException.malformed(
                "%s must be a list of objects, not of %s"
                    .formatted(quote(name), quote(item.toString())));
          }
          return element.apply(new JsonFields(item, new HashSet<>()));
        });
  }

  List<String> ids(String name) {
    return list(name, JsonFields::id);
  }

  /** An object whose values are lists of IDs. */
  Map<String, List<String>> idLists(String name) {
    JsonFields lists = new JsonFields(get(name, "an object", JsonNode::isObject), new HashSet<>());
    Map<String, List<String>> byKey = new LinkedHashMap<>();
    lists.object.fieldNames().forEachRemaining(key -> byKey.put(key, lists.ids(key)));
    return byKey;
  }

  Map<String, Long> prices() {
    return map("prices", JsonFields::price);
  }

  JsonFields object(String name) {
    return new JsonFields(get(name, "an object", JsonNode::isObject), unstated);
  }

  String text(String name, String otherwise) {
    return get(name, "text", JsonNode::isValueNode).asText(otherwise);
  }

  boolean flag(String name, boolean otherwise) {
    return get(name, "true or false", JsonNode::isBoolean).asBoolean(otherwise);
  }

  double number(String name, double otherwise) {
    return get(name, "a number", JsonNode::isNumber).asDouble(otherwise);
  }

  @Nullable Double numberOrNull(String name) {
    double value = number(name, 0);
    return object.hasNonNull(name) ? value : null;
  }

  long whole(String name, long otherwise) {
    return get(name, "a whole number", JsonFields::isLong).asLong(otherwise);
  }

  int count(String name, int otherwise) {
    return get(name, "a whole number", value -> isLong(value) && value.canConvertToInt())
        .asInt(otherwise);
  }

  <T> List<T> list(String name, Function<JsonNode, T> element) {
    List<T> list = new ArrayList<>();
    get(name, "a list", JsonNode::isArray).forEach(item -> list.add(element.apply(item)));
    return list;
  }

  <T> Map<String, T> map(String name, Function<JsonNode, T> element) {
    Map<String, T> map = new LinkedHashMap<>();
    get(name, "an object", JsonNode::isObject)
        .properties()
        .forEach(entry -> map.put(entry.getKey(), element.apply(entry.getValue())));
    return map;
  }

  /** The option's value in its plain form, or null. */
  @Nullable Object option(Option<?> option) {
    String key = option.key();
    if (!object.hasNonNull(key)) {
      return null;
    } else if (option.type() == Boolean.class) {
      return flag(key, false);
    } else if (option.type() == Integer.class) {
      return count(key, 0);
    } else if (option.type() == Long.class) {
      return whole(key, 0);
    } else if (option.type() == Double.class) {
      return number(key, 0);
    }
    return text(key, "");
  }

  static String id(JsonNode value) {
    if (!value.isTextual() && !value.isIntegralNumber()) {
      throw InputException.malformed("an ID must be text, not " + quote(value.toString()));
    }
    return value.asText();
  }

  static int position(JsonNode value) {
    if (!isLong(value) || !value.canConvertToInt()) {
      throw InputException.malformed(
          "a cut's position must be a whole number, not " + quote(value.toString()));
    }
    return value.asInt();
  }

  private static long price(JsonNode value) {
    if (!isLong(value)) {
      throw InputException.malformed(
          "a price must be a whole number, not " + quote(value.toString()));
    }
    return value.asLong();
  }

  private static boolean isLong(JsonNode value) {
    return value.canConvertToExactIntegral() && value.canConvertToLong();
  }
}
