package io.backbone.internal.read.json;

import static io.backbone.internal.message.UserText.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.text.Cells;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a snapshot's {@code options}. An unknown name is a fault, since it is likely a typo. */
final class OverridesJson {
  private OverridesJson() {}

  static Overrides read(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw InputException.malformed("\"options\" must be an object, in { and }");
    }
    Map<Option<?>, Object> values = new HashMap<>();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() != JsonToken.VALUE_NULL) {
        Option<?> option = named(key);
        values.put(option, value(option, key, parser.getText()));
      }
    }
    return new Overrides(values);
  }

  /** The option that a snapshot may set under this name, if there is one. */
  static @Nullable Option<?> option(String key) {
    String plain = Field.fold(key).replace("_", "");
    for (Option<?> option : Option.having(Option.Trait.PER_SNAPSHOT)) {
      if (option.key().equalsIgnoreCase(plain)) {
        return option;
      }
    }
    return null;
  }

  private static Option<?> named(String key) {
    Option<?> option = option(key);
    if (option != null) {
      return option;
    }
    List<String> keys = Option.having(Option.Trait.PER_SNAPSHOT).stream().map(Option::key).toList();
    int last = keys.size() - 1;
    throw InputException.impossible(
        "a snapshot cannot set the option %s; it can set %s and %s"
            .formatted(quote(key), String.join(", ", keys.subList(0, last)), keys.get(last)));
  }

  private static Object value(Option<?> option, String key, String text) {
    Double number = Cells.number(text);
    boolean flag = option.type() == Boolean.class;
    boolean whole = option.type() == Integer.class;
    if (flag && text.matches("(?i)true|false")) {
      return Boolean.parseBoolean(text);
    } else if (whole && number != null && number == number.intValue()) {
      return number.intValue();
    } else if (!flag && !whole && number != null) {
      return number;
    }
    String kind = flag ? "true or false" : whole && number != null ? "a whole number" : "a number";
    throw InputException.impossible(
        "the option %s must be %s, not %s".formatted(quote(key), kind, quote(text)));
  }
}
