package io.backbone.internal.monitor.http;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.javalin.http.Context;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** The query parameters of a request. A value that cannot be used is an {@link InputException}. */
public record Request(Map<String, String> parameters) {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .optionalStart()
          .appendLiteral('T')
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .optionalStart()
          .appendOffsetId()
          .optionalEnd()
          .optionalEnd()
          .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  static Request of(Context http) {
    Map<String, String> parameters = new HashMap<>();
    http.queryParamMap()
        .forEach(
            (name, values) -> {
              if (values.isEmpty()) {
                throw InputException.malformed(UserText.quote(name) + " has a broken % escape");
              }
              parameters.put(name, values.get(values.size() - 1));
            });
    return new Request(parameters);
  }

  public String text(String name, String otherwise) {
    return parameters.getOrDefault(name, otherwise);
  }

  public String required(String name) {
    String value = parameters.get(name);
    if (value == null) {
      throw InputException.malformed("the parameter " + name + " is missing");
    }
    return value;
  }

  public int count(String name, int otherwise, int most) {
    String value = parameters.get(name);
    if (value == null) {
      return otherwise;
    }
    if (!value.matches("[0-9]{1,10}") || Long.parseLong(value) > most) {
      throw InputException.impossible(
          "%s must be a whole number from 0 to %d, not %s"
              .formatted(name, most, UserText.quote(value)));
    }
    return Integer.parseInt(value);
  }

  public boolean has(String name) {
    return parameters.containsKey(name);
  }

  public boolean flag(String name, boolean otherwise) {
    return choice(name, String.valueOf(otherwise), Map.of("true", true, "false", false));
  }

  public <T> T choice(String name, String otherwise, Map<String, T> choices) {
    String word = text(name, otherwise);
    T chosen = choices.get(word);
    if (chosen == null) {
      throw InputException.impossible(
          "%s must be one of %s, not %s"
              .formatted(
                  name, String.join(", ", new TreeSet<>(choices.keySet())), UserText.quote(word)));
    }
    return chosen;
  }

  /** A time in milliseconds. One that names no zone is in UTC, and an empty one is none. */
  public long millis(String name, long otherwise) {
    String value = text(name, "");
    if (value.isEmpty()) {
      return otherwise;
    }
    // Fewer digits are a year or seconds, which would be misread.
    if (value.matches("[0-9]{11,15}")) {
      return Long.parseLong(value);
    }
    try {
      // An offset's plus sign arrives as a space unless the client escaped it.
      String iso = value.replaceFirst("(T.*) ", "$1+");
      return OffsetDateTime.parse(iso, TIME).toInstant().toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      throw InputException.impossible(
          "%s must be a time such as 2026-01-31T12:00:00Z, a date, or milliseconds since 1970, not %s"
              .formatted(name, UserText.quote(value)));
    }
  }
}
