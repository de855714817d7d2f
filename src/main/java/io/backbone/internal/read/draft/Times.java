package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.ReadOptions.DateOrder;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times of one column or field, however they are spelled. */
public final class Times {
  private static final int LONGEST = 64;

  private static final LocalDateTime SPREADSHEET_DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);
  private static final String CLOCK =
      "(?:(?:T|,? |_| AT )(?<hour>\\d{1,2})(?:[:.]?(?<minute>\\d\\d)"
          + "(?:[:.]?(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?)? ?(?<half>[AP]M)?"
          + " ?(?:Z|UTC|GMT)?(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?)?";
  private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?";
  private static final Pattern YEAR_FIRST =
      date("(?<year>\\d{4})[-/.](?<month>\\d\\d?|[A-Z]{3,9})[-/.](?<day>\\d\\d?)");
  private static final Pattern COMPACT =
      Pattern.compile(
          "(?<year>(?:19|20)\\d\\d)(?<month>0[1-9]|1[0-2])(?<day>[0-3]\\d)"
              + CLOCK.replace("T|", "T|(?=\\d{6}$)|"));
  private static final Pattern DAY_AND_NAME =
      date(
          "(?<day>\\d\\d?)(?:\\.|ST|ND|RD|TH)?[- /]?(?<month>[A-Z]{3,9})[.,]?[-"
              + " /]?(?<year>\\d{4}|\\d\\d)");
  private static final Pattern NAME_AND_DAY =
      date("(?<month>[A-Z]{3,9})\\.? (?<day>\\d\\d?)(?:ST|ND|RD|TH)?,? (?<year>\\d{4})");
  private static final Pattern YEAR_LAST =
      date("(?<a>\\d\\d?)(?<mark>[-/.]) ?(?<b>\\d\\d?)[-/.] ?(?<year>\\d{4}|\\d\\d)");
  private static final Pattern NUMBER = Pattern.compile("-?\\d+([.,]\\d+)?(E\\+?\\d\\d?)?");
  private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Zs}]+");
  private static final Pattern ISO_IN_UTC = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]{8,18}Z");

  private final ReadOptions options;
  private final Notes notes;
  private @Nullable DateOrder order;
  private boolean surveyed;
  private boolean allLikeDays = true;

  public Times(ReadOptions options, Notes notes) {
    this.options = options;
    this.notes = notes;
    this.order = options.dateOrder();
  }

  private static Pattern date(String date) {
    return Pattern.compile(WEEKDAY + date + CLOCK);
  }

  /** Looks at one of a column's values before any is read, since the others may depend on it. */
  public void survey(String text) {
    Double number = Cells.number(text);
    // A spreadsheet counts the years 2000 to 2049 as these days.
    allLikeDays &= number != null && number >= 36_526 && number < 54_789;
    surveyed = true;
    learnOrder(text);
  }

  /** Learns from a date such as 22/09/2017 how to read 01/10/2017. */
  private void learnOrder(String text) {
    Matcher date = order == null ? YEAR_LAST.matcher(tidy(text)) : null;
    if (date != null && date.matches()) {
      if (number(date, "a") > 12) {
        order = DateOrder.DMY;
      } else if (number(date, "b") > 12) {
        order = DateOrder.MDY;
      }
    }
  }

  public Instant parse(String text) {
    try {
      Instant time = ISO_IN_UTC.matcher(text).matches() ? Instant.parse(text) : spelled(text);
      if (time != null && Snapshot.isPossibleTime(time)) {
        return time;
      }
    } catch (DateTimeException | ArithmeticException e) {
      throw InputException.impossible("there is no such time as " + quote(text));
    }
    throw InputException.impossible(
        quote(text) + " is not a time that can be read; write it as 2026-01-31T12:00:00Z");
  }

  private static String tidy(String text) {
    return text.length() > LONGEST
        ? ""
        : BLANKS.matcher(Cells.trim(text)).replaceAll(" ").toUpperCase(Locale.ROOT);
  }

  private @Nullable Instant spelled(String given) {
    String text = tidy(given);
    for (Pattern pattern : new Pattern[] {YEAR_FIRST, COMPACT, DAY_AND_NAME, NAME_AND_DAY}) {
      Matcher date = pattern.matcher(text);
      if (date.matches()) {
        return at(date, month(date.group("month")), number(date, "day"));
      }
    }
    Matcher date = YEAR_LAST.matcher(text);
    if (date.matches()) {
      int a = number(date, "a");
      int b = number(date, "b");
      return isDayFirst(date, given) ? at(date, b, a) : at(date, a, b);
    }
    return NUMBER.matcher(text).matches() ? counted(new BigDecimal(text.replace(',', '.'))) : null;
  }

  private boolean isDayFirst(Matcher date, String text) {
    learnOrder(text);
    if (order != null || number(date, "a") == number(date, "b")) {
      return order != DateOrder.MDY;
    }
    if (!date.group("mark").equals(".")) {
      throw InputException.impossible(
          "%s could have the day or the month first; say which with --date-order dmy or mdy"
              .formatted(quote(text)));
    }
    notes.say("dates with points are read as day.month.year (--date-order)");
    return true;
  }

  private Instant at(Matcher date, int month, int day) {
    int year = number(date, "year");
    if (date.group("year").length() == 2) {
      notes.say("dates end in a two-digit year, read as 1970 to 2069");
      year += year < 70 ? 2000 : 1900;
    }
    int hour = number(date, "hour");
    if (date.group("half") != null && hour <= 12) {
      hour = hour % 12 + (date.group("half").equals("PM") ? 12 : 0);
    }
    String fraction = date.group("fraction");
    int nanos = fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
    LocalDateTime local =
        LocalDate.of(year, month, day)
            .atTime(LocalTime.of(hour, number(date, "minute"), number(date, "second"), nanos));
    String offset = date.group("offset");
    if (offset != null) {
      return local.toInstant(ZoneOffset.of(offset.replaceFirst("^([-+])(\\d:)", "$10$2")));
    }
    String text = date.group();
    return text.endsWith("Z") || text.endsWith("UTC") || text.endsWith("GMT")
        ? local.toInstant(ZoneOffset.UTC)
        : inZone(local);
  }

  private Instant inZone(LocalDateTime local) {
    ZoneId zone = options.zone();
    if (zone == null) {
      notes.say("times name no zone and are read as UTC (--time-zone)");
    }
    return local.atZone(zone == null ? ZoneOffset.UTC : zone).toInstant();
  }

  /** Seconds, or thousandths of them and so on, since 1970: only one unit gives a likely year. */
  private Instant counted(BigDecimal count) {
    if (surveyed && allLikeDays) {
      notes.say("times such as 43000.4167 are read as a spreadsheet's days since 1900");
      return inZone(SPREADSHEET_DAY_ZERO.plusSeconds(Math.round(count.doubleValue() * 86_400)));
    }
    BigDecimal seconds = count;
    for (int unit = 0; unit < 3 && Math.abs(seconds.doubleValue()) >= 1e11; unit++) {
      seconds = seconds.movePointLeft(3);
    }
    if (Math.abs(seconds.doubleValue()) < 1e8) {
      notes.say("times are small numbers, read as seconds since 1970");
    }
    BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
    return Instant.ofEpochSecond(
        whole.longValueExact(), seconds.subtract(whole).movePointRight(9).longValue());
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(text)) {
        return month.getValue();
      }
    }
    return (int) Cells.whole(text);
  }

  private static int number(Matcher matcher, String group) {
    String digits = matcher.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
