package io.backbone.internal.read.neighbour;

import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.log.Windows;
import io.backbone.internal.read.text.FileLimits;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file of single nodes' reports: one snapshot, or with a window one for each span of their times.
 */
public final class ReportLog {
  /** Nodes may report only every few hours. */
  private static final Duration LONGEST_UNASKED = Duration.ofDays(1);

  private final Reading reading;
  private final Survey survey;
  private final List<Survey> timed = new ArrayList<>();
  private long millis;

  public ReportLog(Reading reading) {
    this.reading = reading;
    this.survey = new Survey(reading.options());
  }

  public void add(Survey report) {
    // A device that has no clock reports 0, so its place in the file has to tell.
    millis = report.millis() > 0 ? report.millis() : millis;
    report.stamp(millis);
    if (reading.options().window() != null && millis > 0 && !report.isEmpty()) {
      if (timed.size() == reading.options().limits().maxNodes() / 4) {
        throw FileLimits.pastHeap("more than " + timed.size() + " reports");
      }
      timed.add(report);
    } else {
      survey.addAll(report);
    }
  }

  public void publish() {
    Duration window = reading.options().window();
    if (window != null && !timed.isEmpty()) {
      Windows.cut(
          timed,
          Survey::millis,
          reading,
          (time, reports) -> {
            reports.forEach(survey::addAll);
            survey.forget(time.minus(window).toEpochMilli(), Long.MIN_VALUE);
            publish(time);
          });
      return;
    }
    if (window != null) {
      reading.notes().say("the reports have no times, so --window does not apply");
    } else if (survey.span().compareTo(LONGEST_UNASKED) > 0 && !reading.options().mergesLogs()) {
      throw Windows.unasked(survey.span()).at(reading.source().name());
    } else if (millis > 0) {
      reading
          .notes()
          .say("each node's latest report is read, as one snapshot; --window makes several");
    }
    publish(null);
  }

  private void publish(@Nullable Instant time) {
    try {
      reading.found(
          new Snapshot(
              reading.networkId(),
              time,
              survey.network(reading.options(), reading.notes()),
              Overrides.NONE));
    } catch (InputException e) {
      reading.fault(e.at(reading.source().name()));
    }
  }
}
