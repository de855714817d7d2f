package io.backbone.internal.replay.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.UserText;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.SnapshotDecoder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Range} as places in the input topic, fixed when the run starts.
 *
 * <p>Times need not rise with offsets, so a range of time is found by a pass of its own that looks
 * at every record that may be in it.
 */
public final class InputSelection {
  /**
   * Told of the wanted networks' records. By arrival, one partition follows another, and then come
   * the networks that are in several.
   */
  public interface Visitor {
    void inRange(InputRecord input);

    /** A record that is not asked for, but comes before one that is. */
    void onTheWay(InputRecord input);

    /** Told of each record by its partition's order, before that record is shown. */
    default void reach(Position position, boolean inRange) {}

    /** The partition's records before this offset will not be seen. */
    default void skipTo(int partition, long offset) {}

    default void finish(Span span) {}
  }

  private static final int HINT_STEP = 10_000;
  private static final double SHORT_SHARE = 0.25;

  private final Job job;
  private final Range range;
  private final SortedStore spill;
  private final Function<Spill, SnapshotClock> clocks;
  private final long[] ends;
  private final Map<Integer, Span> spans = new TreeMap<>();
  private final Whereabouts whereabouts = new Whereabouts();
  private @Nullable String hint;
  private long late;

  public InputSelection(
      Job job, SortedStore spill, SnapshotDecoder decoder, Duration maxClockSkew) {
    this.job = job;
    this.range = job.range();
    this.spill = spill;
    this.clocks = table -> new SnapshotClock(spill, table, decoder, job.registry(), maxClockSkew);
    String topic = job.live().snapshots();
    if (!job.log().exists(topic)) {
      throw new ReplayException(
          "the topic " + topic + " does not exist; name the input topic with --snapshots-topic");
    }
    this.ends = job.log().offsets(topic, Log.Mark.STABLE_END);
    range.requireSenseFor(topic, ends.length);
    boolean byArrival = range.timeOf() == Range.TimeOf.RECORD;
    List<Span> candidates = byOffset(byArrival ? range.from() : null);
    for (Span span : range.isTimed() ? narrow(candidates) : candidates) {
      if (span.length() > 0) {
        spans.put(span.partition().partition(), range.warmUp() ? fromOldest(span) : span);
      }
    }
    if (spans.isEmpty() && range.isTimed() && byArrival) {
      lookByOwnTime();
    }
  }

  /** Why the range may be empty by mistake. */
  public Optional<String> hint() {
    return Optional.ofNullable(hint);
  }

  /** After a walk in the snapshots' order, how many had arrived after a later one. */
  public long late() {
    return late;
  }

  public Collection<Span> spans() {
    return spans.values();
  }

  @Nullable Span spanOf(int partition) {
    return spans.get(partition);
  }

  /** Whether most of the input topic lies outside what is read. */
  boolean isShort() {
    if (range.warmUp()) {
      return false;
    }
    long[] oldest = job.log().offsets(job.live().snapshots(), Log.Mark.FIRST);
    long all = Arrays.stream(ends).sum() - Arrays.stream(oldest).sum();
    return SHORT_SHARE * (double) all
        > (double) spans().stream().mapToLong(span -> span.end() - span.first()).sum();
  }

  boolean covers(Position source) {
    Span span = spans.get(source.partition());
    return span != null && span.covers(source.offset());
  }

  /** Complete once a walk has begun. */
  public Whereabouts whereabouts() {
    return whereabouts;
  }

  /**
   * Learns from a live outcome whose input is not selected. What came after the start is nothing.
   */
  void sawUnread(byte @Nullable [] key, Position source, long writtenAt) {
    if (source.partition() < ends.length && source.offset() < ends[source.partition()]) {
      whereabouts.sawUnread(key, source.partition(), writtenAt);
    }
  }

  /** Shows the records in the range's order. The live results tell how the processor took them. */
  public void walk(String task, LiveResults live, Visitor visitor) {
    job.progress().begin("finding each network's partitions", 0);
    for (Span span : spans()) {
      // The live outcomes have told of most records, which spares a second reading.
      LiveResults.Answered told = live.accountsFor(span);
      locate(span, span.start(), told.start(), whereabouts);
      locate(span, told.end(), endOfWalk(span), whereabouts);
    }
    if (range.order() == Range.Order.ARRIVAL) {
      walkByArrival(task, live, visitor);
      return;
    }
    SnapshotOrder order = new SnapshotOrder(job, spill, clocks.apply(Spill.ORDER_CLOCK));
    walkByArrival("sorting by the snapshots' times", live, order);
    late = order.late();
    order.walk(task, visitor);
  }

  /**
   * Reads the keys alone, since a network's order must be known before its first record is shown.
   */
  private void locate(Span span, long from, long to, Whereabouts found) {
    job.read(
        span.partition(),
        from,
        to,
        record -> found.saw(record.key(), record.partition()),
        lost -> {});
  }

  private void walkByArrival(String task, LiveResults live, Visitor visitor) {
    OneOrder order =
        new OneOrder(
            visitor,
            whereabouts,
            input -> live.of(input.position()),
            new SortedInput(job, spill, Spill.SCATTERED_INPUT));
    job.progress()
        .begin(task, spans().stream().mapToLong(span -> endOfWalk(span) - span.start()).sum());
    Set<String> unseen = new TreeSet<>(range.networks());
    for (Span span : spans()) {
      int partition = span.partition().partition();
      visitor.skipTo(partition, span.start());
      job.read(
          span.partition(),
          span.start(),
          endOfWalk(span),
          record -> {
            long at = record.offset();
            boolean asked = at >= span.first() && at < span.end() && isInTime(partition, at);
            visitor.reach(Position.of(record), asked);
            if (!asked) {
              order.onTheWay(InputRecord.of(record));
              return;
            }
            if (!unseen.isEmpty()) {
              unseen.remove(new String(record.key(), UTF_8));
            }
            order.inRange(InputRecord.of(record));
          },
          offset -> {
            noteLoss(span, offset);
            visitor.skipTo(partition, offset);
          });
      visitor.finish(span);
    }
    order.finish();
    unseen.forEach(id -> job.progress().note("the range has no record of " + UserText.quote(id)));
  }

  /** In the snapshots' order, what comes before the range may have arrived after it. */
  private long endOfWalk(Span span) {
    return range.warmUp() && range.order() == Range.Order.SNAPSHOT
        ? ends[span.partition().partition()]
        : span.end();
  }

  private boolean isInTime(int partition, long offset) {
    return !range.isTimed() || spill.get(Spill.IN_TIME.key(partition, offset)) != null;
  }

  /** History that was published late is easily asked for by the wrong time. */
  private void lookByOwnTime() {
    List<Span> all = byOffset(null);
    SnapshotClock clock = clocks.apply(Spill.RANGE_CLOCK);
    job.progress()
        .begin(
            "nothing arrived in the range; looking at the snapshots' own times",
            all.stream().mapToLong(Span::length).sum());
    for (Span span : all) {
      // In steps, since the first snapshot that is found will do.
      for (long at = span.start(); at < span.end() && hint == null; at += HINT_STEP) {
        long end = Math.min(span.end(), at + HINT_STEP);
        job.read(span.partition(), at, end, record -> hintAt(record, clock), lost -> {});
      }
    }
  }

  private void hintAt(ConsumerRecord<byte[], byte[]> record, SnapshotClock clock) {
    if (hint != null) {
      return;
    }
    SnapshotClock.Reading reading = clock.read(InputRecord.of(record));
    if (reading.stated() && range.holds(reading.time())) {
      hint =
          ("no record arrived in this range, but snapshots are dated in it, such as %s at %s;"
                  + " add --time-of snapshot")
              .formatted(UserText.quote(new String(record.key(), UTF_8)), reading.time());
    }
  }

  /** The stretches that the offsets and partitions allow, less what arrived before a time. */
  private List<Span> byOffset(@Nullable Instant from) {
    String topic = job.live().snapshots();
    long[] oldest = job.log().offsets(topic, Log.Mark.FIRST);
    long[] firstInTime = from == null ? oldest : job.log().offsetsAt(topic, from);
    List<Span> candidates = new ArrayList<>();
    for (int p = 0; p < ends.length; p++) {
      long start = Math.max(Math.max(oldest[p], firstInTime[p]), range.fromOffsets().of(p, 0));
      long end = Math.min(ends[p], range.toOffsets().of(p, ends[p]));
      if (range.wants(p) && firstInTime[p] >= 0 && start < end) {
        candidates.add(
            new Span(
                new TopicPartition(topic, p), start, start, end, start > oldest[p], oldest[p]));
      }
    }
    return candidates;
  }

  private void noteLoss(Span span, long offset) {
    job.progress()
        .note(
            "retention deleted the records of %s before offset %s during the run"
                .formatted(span.partition(), offset));
  }

  private static Span fromOldest(Span span) {
    return new Span(
        span.partition(), span.oldest(), span.first(), span.end(), false, span.oldest());
  }

  /** Marks the records that are in the range of time, and cuts each span down to those. */
  private List<Span> narrow(List<Span> candidates) {
    Whereabouts found = new Whereabouts();
    if (range.timeOf() == Range.TimeOf.SNAPSHOT) {
      job.progress().begin("finding each network's partitions", 0);
      candidates.forEach(span -> locate(span, span.start(), span.end(), found));
    }
    job.progress().begin("finding the range", candidates.stream().mapToLong(Span::length).sum());
    TimeSurvey survey = new TimeSurvey(range, spill, clocks.apply(Spill.RANGE_CLOCK));
    OneOrder order =
        new OneOrder(
            survey,
            found,
            input -> LiveOutcome.NONE,
            new SortedInput(job, spill, Spill.SCATTERED_SURVEY));
    for (Span span : candidates) {
      job.read(
          span.partition(),
          span.start(),
          span.end(),
          record -> order.inRange(InputRecord.of(record)),
          at -> noteLoss(span, at));
    }
    order.finish();
    return candidates.stream().map(survey::narrow).toList();
  }
}
