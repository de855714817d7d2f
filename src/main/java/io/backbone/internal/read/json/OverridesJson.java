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
        values.put(option, value(option, key, parser));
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

  private static Object value(Option<?> option, String key, JsonParser parser) throws IOException {
    if (option.type() == Boolean.class) {
      return flag(key, parser);
    }
    if (option.type() == Integer.class) {
      return whole(key, parser);
    }
    return number(key, parser);
  }

  private static boolean flag(String key, JsonParser parser) throws IOException {
    String text = parser.getText();
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw wrong(key, "true or false", parser);
    }
    return Boolean.parseBoolean(text);
  }

  private static int whole(String key, JsonParser parser) throws IOException {
    double number = number(key, parser);
    if (number != (int) number) {
      throw wrong(key, "a whole number", parser);
    }
    return (int) number;
  }

  private static double number(String key, JsonParser parser) throws IOException {
    Double number = Cells.number(parser.getText());
    if (number == null) {
      throw wrong(key, "a number", parser);
    }
    return number;
  }

  private static InputException wrong(String key, String kind, JsonParser parser)
      throws IOException {
    return InputException.impossible(
        "the option %s must be %s, not %s".formatted(quote(key), kind, quote(parser.getText())));
  }
}
