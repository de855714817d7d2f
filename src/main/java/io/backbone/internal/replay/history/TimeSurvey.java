package io.backbone.internal.replay.history;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.record.InputRecord;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Marks the records that are in a range of time, in the table {@link Spill#IN_TIME}. */
final class TimeSurvey implements InputSelection.Visitor {
  private static final byte[] YES = {};

  /** What was found in one partition. */
  private static final class Found {
    boolean leftOutEarlier;
    long first = Long.MAX_VALUE;
    long end;
    long firstLeftOut = Long.MAX_VALUE;
  }

  private final Range range;
  private final SortedStore spill;
  private final SnapshotClock clock;
  private final Map<Integer, Found> partitions = new HashMap<>();

  TimeSurvey(Range range, SortedStore spill, SnapshotClock clock) {
    this.range = range;
    this.spill = spill;
    this.clock = clock;
  }

  @Override
  public void inRange(InputRecord input) {
    Instant time =
        range.timeOf() == Range.TimeOf.RECORD
            ? Instant.ofEpochMilli(input.timestamp())
            : clock.read(input).time();
    long offset = input.position().offset();
    Found found = in(input.position().partition());
    if (range.holds(time)) {
      spill.put(Spill.IN_TIME.key(input.position().partition(), offset), YES);
      found.first = Math.min(found.first, offset);
      found.end = Math.max(found.end, offset + 1);
    } else {
      found.firstLeftOut = Math.min(found.firstLeftOut, offset);
      found.leftOutEarlier |= range.from() != null && time.isBefore(range.from());
    }
  }

  @Override
  public void onTheWay(InputRecord input) {
    inRange(input);
  }

  /** The part of a span that holds its marked records. */
  Span narrow(Span span) {
    Found found = in(span.partition().partition());
    long start = Math.min(found.first, found.end);
    boolean allByOwnTime =
        range.order() == Range.Order.SNAPSHOT && range.timeOf() == Range.TimeOf.SNAPSHOT;
    boolean skipsHistory =
        span.skipsHistory()
            || (allByOwnTime ? found.leftOutEarlier : found.firstLeftOut < found.end);
    return new Span(span.partition(), start, start, found.end, skipsHistory, span.oldest());
  }

  private Found in(int partition) {
    return partitions.computeIfAbsent(partition, first -> new Found());
  }
}
