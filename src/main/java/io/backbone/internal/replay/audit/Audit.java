package io.backbone.internal.replay.audit;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.replay.history.DeletedInput;
import io.backbone.internal.replay.history.InputSelection;
import io.backbone.internal.replay.history.Job;
import io.backbone.internal.replay.history.LiveOutcome;
import io.backbone.internal.replay.history.LiveResults;
import io.backbone.internal.replay.history.Log;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.replay.history.ReplayException;
import io.backbone.internal.replay.history.Retention;
import io.backbone.internal.replay.history.Span;
import io.backbone.internal.replay.history.Spill;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Checks, without solving, that each input record has exactly one outcome and that it is true. */
public final class Audit {
  private Audit() {}

  /**
   * Audits the range into the report.
   *
   * @throws io.backbone.internal.kafka.StoppedException if a stop came first
   */
  public static void run(Job job, StreamPolicy policy, AuditReport report) {
    SnapshotDecoder decoder = new SnapshotDecoder(job.serdes(), policy);
    try (SortedStore spill = Spill.open(job.workDir())) {
      InputSelection selection = new InputSelection(job, spill, decoder, policy.maxClockSkew());
      selection.hint().ifPresent(report::note);
      DeletedInput deleted = new DeletedInput(job, spill);
      LiveResults live = LiveResults.forAudit(job, spill, selection, report::fault, deleted);
      if (!live.coverage().hasAllTopics()) {
        throw new ReplayException("an audit needs all three output topics of the live processor");
      }
      if (!live.coverage().knowsGroup()) {
        job.progress()
            .note(
                "no offsets of the group %s can be read (--application-id), so records after a"
                        .formatted(job.applicationId())
                    + " partition's last outcome count as pending");
      }
      deleted.forEachGap(live.coverage(), report::gap);
      boolean inputDeleted =
          Arrays.stream(job.log().offsets(job.live().snapshots(), Log.Mark.FIRST))
              .anyMatch(first -> first > 0);
      Baselines baselines = new Baselines(spill, selection.whereabouts(), inputDeleted);
      selection.walk("auditing", live, new Pass(job, baselines, decoder, live, report));
    }
  }

  private static final class Pass implements InputSelection.Visitor {
    private final Topics topics;
    private final LiveResults live;
    private final OutcomeCheck check;
    private final Baselines baselines;
    private final AuditReport report;
    private final boolean inputCompacts;

    /** The offset after the last input record seen. */
    private long next;

    Pass(
        Job job,
        Baselines baselines,
        SnapshotDecoder decoder,
        LiveResults live,
        AuditReport report) {
      this.topics = job.live();
      this.live = live;
      this.check = new OutcomeCheck(decoder, job.registry());
      this.baselines = baselines;
      this.report = report;
      this.inputCompacts =
          Retention.of(job.log().config(topics.snapshots()), Instant.now()).compacts();
    }

    @Override
    public void skipTo(int partition, long offset) {
      next = offset;
      baselines.skipTo(offset);
    }

    @Override
    public void reach(Position position, boolean inRange) {
      if (inRange) {
        closeGap(position.partition(), position.offset());
      }
      next = position.offset() + 1;
    }

    @Override
    public void inRange(InputRecord input) {
      LiveOutcome found = live.of(input.position());
      Outcome outcome = found.whole();
      if (outcome == null) {
        reportUnwhole(input, found);
        baselines.after(input, found, null);
      } else if (OutcomeCheck.lacksSnapshot(input, outcome)) {
        report.snapshotGone();
        baselines.after(input, found, null);
      } else {
        Baseline before = baselines.before(input);
        OutcomeCheck.Finding finding =
            check.check(input, outcome, before, found.turn().isPresent());
        List<String> faults = new ArrayList<>(finding.faults());
        faults.addAll(keyFaults(input, found));
        if (faults.isEmpty()) {
          report.sound(outcome, before != null, finding.onSolversWord());
        } else {
          String sentence = String.join("; ", faults) + " (" + found.places() + ")";
          report.fault(input.position(), input.key(), sentence);
        }
        baselines.after(input, found, finding.next());
      }
      report.countRecord();
    }

    @Override
    public void onTheWay(InputRecord input) {
      LiveOutcome found = live.of(input.position());
      Outcome outcome = found.whole();
      baselines.after(
          input,
          found,
          outcome == null
              ? null
              : check
                  .check(input, outcome, baselines.before(input), found.turn().isPresent())
                  .next());
    }

    @Override
    public void finish(Span span) {
      closeGap(span.partition().partition(), span.end());
    }

    /** No record lies between the last one and this offset, so nothing may be published there. */
    private void closeGap(int partition, long offset) {
      live.forEach(
          partition,
          next,
          offset,
          record -> {
            if (inputCompacts) {
              baselines.missed(record);
              baselines.skipTo(offset);
            } else {
              report.fault(
                  record.place(),
                  record.key(),
                  "it names " + record.source() + ", which is no committed record of this network");
            }
          });
    }

    private void reportUnwhole(InputRecord input, LiveOutcome found) {
      if (found.isMoreThanOne()) {
        report.fault(
            input.position(), input.key(), "it has more than one outcome (" + found.places() + ")");
        return;
      }
      switch (live.coverage().explain(input, found.lacking())) {
        case PENDING -> report.pending();
        case EXPIRED -> report.expired();
        case UNEXPLAINED ->
            report.fault(
                input.position(),
                input.key(),
                found.records().isEmpty()
                    ? "it has no outcome"
                    : "its outcome (%s) lacks a record in %s"
                        .formatted(found.places(), found.lacking().iterator().next().in(topics)));
      }
    }

    /** Consumers go by the key. That of a rejection may have been cut to fit. */
    private static List<String> keyFaults(InputRecord input, LiveOutcome found) {
      return found.records().stream()
          .filter(record -> record.topic() != OutputTopic.REJECTIONS)
          .filter(record -> !Arrays.equals(record.key(), input.key()))
          .map(record -> record.place() + " has another key")
          .toList();
    }
  }
}
