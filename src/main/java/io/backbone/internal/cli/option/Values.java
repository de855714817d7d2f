package io.backbone.internal.cli.option;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and checks the kinds of value that several options take. */
public final class Values {
  private static final Pattern SPAN = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?) ?(s|m|min|h|d)");

  private Values() {}

  public static Duration span(String option, String text) {
    Matcher span = SPAN.matcher(text);
    if (!span.matches() || new BigDecimal(span.group(1)).signum() == 0) {
      throw InputException.impossible(
          option + " must be a span with its unit, such as 90s, 15m, 2h or 1d, not " + quote(text));
    }
    Duration unit =
        switch (span.group(2)) {
          case "s" -> Duration.ofSeconds(1);
          case "h" -> Duration.ofHours(1);
          case "d" -> Duration.ofDays(1);
          default -> Duration.ofMinutes(1);
        };
    long thousandths = new BigDecimal(span.group(1)).movePointRight(3).longValueExact();
    return unit.dividedBy(1000).multipliedBy(thousandths);
  }

  /** Whether the text is meant as a span, and not as a bare number or a date. */
  static boolean hasUnit(String text) {
    return text.matches("[\\d.]+ ?[a-z]+");
  }

  static int within(String name, int value, int most) {
    if (value < 1 || value > most) {
      throw InputException.impossible(name + " must be from 1 to " + most + ", not " + value);
    }
    return value;
  }
}
