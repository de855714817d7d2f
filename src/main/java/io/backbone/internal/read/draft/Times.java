package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.ReadOptions.DateOrder;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the times of one column or field, however they are spelled. */
public final class Times {
  private static final LocalDateTime SPREADSHEET_DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);
  private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Zs}]+");
  private static final Pattern ISO_IN_UTC = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]{8,18}Z");

  /** A number, unless it is a date without marks. */
  private static final Pattern COUNT =
      Pattern.compile(
          "(?!(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d(\\d{6})?$)-?\\d{1,30}([.,]\\d{1,30})?([eE]\\+?\\d\\d?)?");

  /**
   * @param repeat by how much later the same local time comes again, as summer time ends
   */
  private record Time(Instant first, Duration repeat) {}

  private final @Nullable ZoneId zone;
  private final Notes notes;
  private @Nullable DateOrder order;
  private boolean spreadsheetDays;

  public Times(ReadOptions options, Notes notes) {
    this(options.timing().zone(), options.timing().dateOrder(), notes);
  }

  public Times(@Nullable ZoneId zone, @Nullable DateOrder order, Notes notes) {
    this.zone = zone;
    this.order = order;
    this.notes = notes;
  }

  public Instant parse(String text) {
    Time time = read(text);
    noteRepeat(time, text);
    return time.first();
  }

  /**
   * Reads a column to milliseconds since 1970. One value may show how to read the others.
   *
   * @param place puts the place of the value at an index in front of its fault
   */
  public long[] parseAll(
      List<String> texts, BiFunction<Integer, InputException, InputException> place) {
    // A spreadsheet counts the years 2000 to 2049 as these days.
    spreadsheetDays =
        texts.stream()
            .map(Cells::number)
            .allMatch(day -> day != null && day >= 36_526 && day < 54_789);
    texts.stream().distinct().takeWhile(text -> order == null).forEach(this::learnOrder);
    Map<String, Time> known = new HashMap<>();
    List<Time> times = new ArrayList<>();
    for (String text : texts) {
      try {
        times.add(known.computeIfAbsent(text, this::read));
      } catch (InputException e) {
        throw place.apply(times.size(), e);
      }
    }
    long[] millis = times.stream().mapToLong(time -> time.first().toEpochMilli()).toArray();
    for (int from = 0, to; from < millis.length; from = Math.max(to, from + 1)) {
      to = from;
      while (to < millis.length && !times.get(to).repeat().isZero()) {
        to++;
      }
      if (to > from && !splitRepeat(millis, from, to, times.get(from).repeat().toMillis())) {
        noteRepeat(times.get(from), texts.get(from));
      }
    }
    return millis;
  }

  /** Rows of the repeated hour are in its second pass after the one place where the clock turns. */
  private static boolean splitRepeat(long[] millis, int from, int to, long repeat) {
    int way =
        millis[Math.min(to, millis.length - 1)] < millis[Math.max(0, from - 1)] - repeat ? -1 : 1;
    int[] turns =
        IntStream.range(from + 1, to).filter(i -> way * (millis[i] - millis[i - 1]) < 0).toArray();
    if (turns.length == 0) {
      turns = IntStream.range(from + 1, to).filter(i -> millis[i] == millis[i - 1]).toArray();
    }
    if (turns.length == 1) {
      (way > 0 ? IntStream.range(turns[0], to) : IntStream.range(from, turns[0]))
          .forEach(i -> millis[i] += repeat);
    }
    return turns.length == 1;
  }

  private void noteRepeat(Time time, String text) {
    if (!time.repeat().isZero()) {
      notes.count(
          "ambiguous times in the hour that repeats as summer time ends, read as its first pass; an offset such as +01:00 tells which",
          text);
    }
  }

  private Time read(String text) {
    try {
      Time time = ISO_IN_UTC.matcher(text).matches() ? exact(Instant.parse(text)) : spelled(text);
      if (time != null && Snapshot.isPossibleTime(time.first())) {
        return time;
      }
    } catch (DateTimeException | ArithmeticException e) {
      throw InputException.impossible("there is no such time as " + quote(text));
    }
    throw InputException.impossible(
        quote(text) + " is not a time that can be read; write it as 2026-01-31T12:00:00Z");
  }

  private @Nullable Time spelled(String text) {
    if (COUNT.matcher(Cells.trim(text)).matches()) {
      return counted(new BigDecimal(Cells.trim(text).replace(',', '.')));
    }
    for (DateTimeFormatter format : TimeFormats.ALL) {
      TemporalAccessor fields = fields(format, text);
      if (fields != null) {
        int month = get(fields, ChronoField.MONTH_OF_YEAR);
        int day = get(fields, ChronoField.DAY_OF_MONTH);
        boolean swapped =
            format.equals(TimeFormats.YEAR_LAST) && day != month && isMonthFirst(text);
        int year = get(fields, ChronoField.YEAR);
        return at(LocalDate.of(year, swapped ? day : month, swapped ? month : day), fields, text);
      }
    }
    return null;
  }

  private static @Nullable TemporalAccessor fields(DateTimeFormatter format, String given) {
    String text = BLANKS.matcher(Cells.trim(given)).replaceAll(" ");
    ParsePosition end = new ParsePosition(0);
    TemporalAccessor fields = format.parseUnresolved(text, end);
    return fields != null
            && end.getIndex() == text.length()
            && fields.isSupported(ChronoField.MONTH_OF_YEAR)
        ? fields
        : null;
  }

  /** Learns from a date such as 22/09/2017 how to read 01/10/2017. */
  private void learnOrder(String text) {
    TemporalAccessor fields = order == null ? fields(TimeFormats.YEAR_LAST, text) : null;
    if (fields != null && fields.getLong(ChronoField.DAY_OF_MONTH) > 12) {
      order = DateOrder.DMY;
    } else if (fields != null && fields.getLong(ChronoField.MONTH_OF_YEAR) > 12) {
      order = DateOrder.MDY;
    }
  }

  private boolean isMonthFirst(String text) {
    learnOrder(text);
    if (order == null && !text.matches("\\D*\\d+\\..*")) {
      throw InputException.impossible(
          "%s could have the day or the month first; say which with --date-order dmy or mdy"
              .formatted(quote(text)));
    } else if (order == null) {
      notes.say("dates with points are read as day.month.year (--date-order)");
    }
    return order == DateOrder.MDY;
  }

  private Time at(LocalDate date, TemporalAccessor fields, String text) {
    int hour = get(fields, ChronoField.HOUR_OF_DAY);
    if (fields.isSupported(ChronoField.AMPM_OF_DAY) && hour <= 12) {
      hour = hour % 12 + 12 * get(fields, ChronoField.AMPM_OF_DAY);
    }
    LocalDateTime local =
        date.atTime(
            hour,
            get(fields, ChronoField.MINUTE_OF_HOUR),
            get(fields, ChronoField.SECOND_OF_MINUTE),
            get(fields, ChronoField.NANO_OF_SECOND));
    if (fields.isSupported(ChronoField.OFFSET_SECONDS) || text.matches("(?is).*(UTC|GMT).*")) {
      return exact(
          local.toInstant(ZoneOffset.ofTotalSeconds(get(fields, ChronoField.OFFSET_SECONDS))));
    }
    ZoneId own = fields.query(TemporalQueries.zoneId());
    return inZone(local, own != null ? own : zone);
  }

  private Time inZone(LocalDateTime local, @Nullable ZoneId known) {
    if (known == null) {
      notes.say("times name no zone and are read as UTC (--time-zone)");
    }
    ZonedDateTime first = local.atZone(known == null ? ZoneOffset.UTC : known);
    return new Time(first.toInstant(), Duration.between(first, first.withLaterOffsetAtOverlap()));
  }

  /** Seconds, or thousandths of them and so on, since 1970: only one unit gives a likely year. */
  private Time counted(BigDecimal count) {
    if (spreadsheetDays) {
      notes.say("times such as 43000.4167 are read as a spreadsheet's days since 1900");
      return inZone(
          SPREADSHEET_DAY_ZERO.plusSeconds(Math.round(count.doubleValue() * 86_400)), zone);
    }
    BigDecimal seconds = count;
    for (int unit = 0; unit < 3 && Math.abs(seconds.doubleValue()) >= 1e11; unit++) {
      seconds = seconds.movePointLeft(3);
    }
    if (Math.abs(seconds.doubleValue()) < 1e8) {
      notes.say("times are small numbers, read as seconds since 1970");
    }
    BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
    return exact(
        Instant.ofEpochSecond(
            whole.longValueExact(), seconds.subtract(whole).movePointRight(9).longValue()));
  }

  private static Time exact(Instant time) {
    return new Time(time, Duration.ZERO);
  }

  private static int get(TemporalAccessor fields, ChronoField field) {
    return fields.isSupported(field) ? Math.toIntExact(fields.getLong(field)) : 0;
  }
}
