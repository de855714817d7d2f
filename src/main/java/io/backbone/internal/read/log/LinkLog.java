package io.backbone.internal.read.log;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.LinkFields;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.ReadOptions.DateOrder;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.draft.Times;
import io.backbone.internal.read.text.Notes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The timestamped rows of one network, in any order, cut into snapshots.
 *
 * <p>The snapshot at time T is made from the rows in [T - window, T), where T is a multiple of the
 * step. A direction's quality is the mean over its rows. A link is left out if its last row says
 * that it is down.
 */
final class LinkLog {
  private static final Pattern TIME_OF_DAY = Pattern.compile("\\d\\d?:\\d\\d");
  private static final Duration LONGEST_UNASKED = Duration.ofHours(1);

  /** The time of some rows in a row. It is read last, as a later one may show how. */
  private static final class Moment {
    final String text;
    final long line;
    long millis;

    Moment(String text, long line) {
      this.text = text;
      this.line = line;
    }
  }

  /** What some rows are about. Its source is the end whose ID comes first. */
  private record Subject(String source, String target, String type, String kind) {}

  private record Row(
      Moment moment,
      Subject link,
      boolean forward,
      boolean back,
      double quality,
      double snr,
      double rssi,
      double received,
      @Nullable String status) {}

  private final String networkId;
  private final Reading reading;
  private final ReadOptions options;
  private final Notes notes;
  private final List<Moment> moments = new ArrayList<>();
  private final Map<String, String> texts = new HashMap<>();
  private final Map<Subject, Subject> links = new HashMap<>();
  private final List<Row> rows = new ArrayList<>();
  private final FieldValues summary = new FieldValues();
  private int firstOfMoment;
  private boolean deliveryRatios = true;

  LinkLog(String networkId, Reading reading) {
    this.networkId = networkId;
    this.reading = reading;
    this.options = reading.options();
    this.notes = reading.notes();
  }

  void add(FieldValues row, long line) {
    String a = LinkFields.end(row, Field.SOURCE);
    String b = LinkFields.end(row, Field.TARGET);
    boolean forward = a.compareTo(b) <= 0;
    Subject link =
        links.computeIfAbsent(
            new Subject(
                forward ? a : b, forward ? b : a, LinkFields.type(row), row.word(Field.KIND)),
            first -> first);
    boolean both = LinkFields.measuresBothWays(row);
    boolean ratio = LinkFields.isDeliveryRatio(row);
    deliveryRatios &= ratio;
    double quality = LinkFields.quality(row, options, notes);
    String status = row.isGiven(Field.ONLINE) && row.isDown() ? "down" : row.word(Field.STATUS);
    rows.add(
        new Row(
            moment(timeOf(row), line, link, both || forward),
            link,
            both || forward,
            both || !forward,
            quality,
            LinkFields.decibels(row, Field.SNR),
            LinkFields.decibels(row, Field.RSSI),
            Objects.requireNonNullElse(row.number(Field.RECEIVED), Double.NaN),
            status.isEmpty() ? null : texts.computeIfAbsent(status, first -> first)));
  }

  /** A round of rows that starts again under the same time may be an hour later. */
  private Moment moment(String text, long line, Subject link, boolean forward) {
    Row first = rows.isEmpty() ? null : rows.get(firstOfMoment);
    if (first != null
        && first.moment().text.equals(text)
        && !(first.link().equals(link) && first.forward() == forward)) {
      return first.moment();
    }
    firstOfMoment = rows.size();
    moments.add(new Moment(texts.computeIfAbsent(text, same -> same), line));
    return moments.get(moments.size() - 1);
  }

  private String timeOf(FieldValues row) {
    String date = row.text(Field.DATE);
    String time = row.text(Field.TIME);
    boolean ofDay = time != null && TIME_OF_DAY.matcher(time).lookingAt();
    if (ofDay && (date != null || options.window() == null)) {
      return Objects.requireNonNullElse(date, "1970-01-01") + " " + time;
    } else if (time == null && date == null && options.window() != null) {
      throw InputException.impossible("the row has no time");
    }
    return time != null ? time : Objects.requireNonNullElse(date, "");
  }

  void publish() {
    if (options.window() != null) {
      readTimes(moments, new Times(options, notes));
      Windows.cut(rows, row -> row.moment().millis, reading, this::publish);
      return;
    }
    List<Moment> timed = moments.stream().filter(moment -> !moment.text.isEmpty()).toList();
    if (!options.asListed() && timed.stream().map(moment -> moment.text).distinct().count() > 1) {
      orderWhole(timed);
    }
    publish(null, rows);
  }

  /** Only the span and the order matter, and either way of reading 01/02 gives a day or more. */
  private void orderWhole(List<Moment> timed) {
    for (DateOrder order : Arrays.asList(options.timing().dateOrder(), DateOrder.DMY)) {
      try {
        readTimes(timed, new Times(options.timing().zone(), order, Notes.unheard()));
        break;
      } catch (InputException e) {
        if (order == DateOrder.DMY && !options.mergesLogs()) {
          throw InputException.impossible(e.getMessage() + ", or merge the rows with --window all");
        }
      }
    }
    LongSummaryStatistics all =
        timed.stream().mapToLong(moment -> moment.millis).summaryStatistics();
    Duration span = Duration.ofMillis(all.getMax() - all.getMin());
    if (!options.mergesLogs() && span.compareTo(LONGEST_UNASKED) > 0) {
      throw Windows.unasked(span).at(reading.source().name());
    }
    rows.sort(Comparator.comparingLong(row -> row.moment().millis));
  }

  private void readTimes(List<Moment> some, Times times) {
    long[] millis =
        times.parseAll(
            some.stream().map(moment -> moment.text).toList(),
            (i, fault) -> reading.source().at(some.get(i).line, fault));
    for (int i = 0; i < millis.length; i++) {
      some.get(i).millis = millis[i];
    }
  }

  private void publish(@Nullable Instant time, List<Row> part) {
    NetworkGraph network;
    try {
      Map<Subject, List<Row>> byLink = new LinkedHashMap<>();
      part.forEach(row -> byLink.computeIfAbsent(row.link(), unused -> new ArrayList<>()).add(row));
      NetworkDraft draft = NetworkDraft.ofMeasurements(options, notes);
      byLink.forEach(
          (link, about) -> {
            report(draft, link, about, true);
            report(draft, link, about, false);
          });
      network = draft.build(null);
    } catch (InputException e) {
      throw e.at(reading.source().name());
    }
    reading.found(new Snapshot(networkId, time, network, Overrides.NONE));
  }

  /** Sums up one direction of a link, if any row is about it. */
  private void report(NetworkDraft draft, Subject link, List<Row> about, boolean forward) {
    List<Row> own = about.stream().filter(row -> forward ? row.forward() : row.back()).toList();
    if (own.isEmpty()) {
      return;
    }
    summary.clear();
    summary.put(Field.SOURCE.ownName(), forward ? link.source() : link.target());
    summary.put(Field.TARGET.ownName(), forward ? link.target() : link.source());
    summary.put(Field.TYPE.ownName(), link.type());
    summary.put(Field.KIND.ownName(), link.kind());
    summary.put(
        Field.STATUS.ownName(),
        Objects.requireNonNullElse(about.get(about.size() - 1).status(), ""));
    double quality = mean(own, Row::quality);
    if (options.asListed() && quality != 0 && !options.amendments().links().bothWays()) {
      quality = mean(about, Row::quality);
    }
    summary.putKnown(quality == 0 && !deliveryRatios ? Field.LQI : Field.QUALITY, quality);
    summary.putKnown(Field.SNR, mean(own, Row::snr));
    summary.putKnown(Field.RSSI, mean(own, Row::rssi));
    summary.putKnown(Field.RECEIVED, mean(own, Row::received));
    draft.link(summary);
  }

  /** Of the known values. Rounded, so that the order of the rows cannot tip it over a threshold. */
  private static double mean(List<Row> some, ToDoubleFunction<Row> measure) {
    double sum = 0;
    int count = 0;
    for (Row row : some) {
      double value = measure.applyAsDouble(row);
      sum += Double.isNaN(value) ? 0 : value;
      count += Double.isNaN(value) ? 0 : 1;
    }
    return Math.rint(sum / count * 1e9) / 1e9;
  }
}
