package io.backbone.internal.read.draft;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;

/** The spellings of a date with or without a time of day. Few inputs need them. */
final class TimeFormats {
  private static final String MARK = "[-][/][.][ ]";
  private static final String MONTH = "[MMMM][MMM]['t']";
  private static final String DAY = "d['st']['nd']['rd']['th']";

  /** Its day and month may be the other way round. */
  static final DateTimeFormatter YEAR_LAST = yearLast("d" + MARK + "M" + MARK);

  static final List<DateTimeFormatter> ALL =
      List.of(
          yearFirst("MMdd"),
          yearFirst(MARK + "[M]" + MONTH + MARK + "d"),
          yearLast(DAY + "[.]" + MARK + MONTH + "[.][,]" + MARK),
          yearLast(MONTH + "[.] " + DAY + "[,] "),
          YEAR_LAST);

  private TimeFormats() {}

  private static DateTimeFormatter yearFirst(String rest) {
    return withClock(weekday().appendValue(ChronoField.YEAR, 4).appendPattern(rest));
  }

  private static DateTimeFormatter yearLast(String start) {
    return withClock(
        weekday().appendPattern(start).appendValueReduced(ChronoField.YEAR, 2, 4, 1970));
  }

  private static DateTimeFormatterBuilder weekday() {
    return new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern("[EEEE][EEE][,][ ]");
  }

  private static DateTimeFormatter withClock(DateTimeFormatterBuilder date) {
    return date.appendPattern("[['T'][,][ ][_]['at ']")
        .appendValue(ChronoField.HOUR_OF_DAY, 1, 2, SignStyle.NOT_NEGATIVE)
        .appendPattern("[[:][.]mm[[:][.]ss[[.][,]")
        .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false)
        .appendPattern("]]][ ][a][ ]['UTC']['GMT'][")
        .parseLenient()
        .appendOffset("+H", "Z")
        .parseStrict()
        .appendPattern("]['['VV']']]")
        .toFormatter(Locale.ENGLISH);
  }
}
