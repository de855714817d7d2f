package io.backbone.internal.replay.audit;

import static io.backbone.internal.report.ResultText.count;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.UserText;
import io.backbone.internal.record.Reason;
import io.backbone.internal.replay.history.DeletedInput;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.replay.history.OutcomeCounts;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** Prints each fault as it is found, and at the end what was and was not checked. */
public final class AuditReport {
  private final PrintWriter out;
  private final OutcomeCounts sound = new OutcomeCounts();
  private long records;
  private long faults;
  private long pending;
  private long expired;
  private long snapshotGone;
  private long withoutBaseline;
  private long suspect;
  private long onSolversWord;
  private long expiredUnread;
  private long deletedInDoubt;

  public AuditReport(PrintWriter out) {
    this.out = out;
  }

  public boolean hasFaults() {
    return faults > 0;
  }

  /** An audit that was stopped is not {@code complete}. */
  public void summarize(boolean complete) {
    out.println("audited " + count(records, "input record"));
    out.println("sound: " + sound.inWords());
    if (suspect > 0) {
      out.println("held back: " + count(suspect, "snapshot") + " of the rejected, as suspect");
    }
    long bounds = sound.sets() + sound.withheld();
    if (bounds > 0) {
      out.println(
          "bounds: %s checked from the record, %s in part on the solver's word"
              .formatted(bounds - onSolversWord, onSolversWord));
    }
    if (expiredUnread > 0) {
      out.println("lost: up to " + count(expiredUnread, "input record") + " expired unread");
    }
    unchecked(
        deletedInDoubt,
        "input offset",
        "that retention has deleted, with no outcome left: whether any expired unread is not known");
    unchecked(pending, "record", "that the live processor has not finished");
    unchecked(expired, "record", "whose outcome retention or compaction may have deleted");
    unchecked(snapshotGone, "result", "of 'backbone set' on a snapshot that had left the topic");
    unchecked(withoutBaseline, "set", "for added, removed and churn: the set before is not known");
    String none = deletedInDoubt == 0 ? "no faults" : "no faults in what retention has left";
    out.println((faults == 0 ? none : count(faults, "fault")) + (complete ? "" : " so far"));
  }

  void countRecord() {
    records++;
  }

  void sound(Outcome outcome, boolean hadBaseline, boolean claimsMore) {
    sound.add(outcome);
    onSolversWord += claimsMore ? 1 : 0;
    if (outcome instanceof Outcome.Rejected rejected
        && rejected.reason().equals(Reason.SUSPECT.code())) {
      suspect++;
    }
    if (!hadBaseline && outcome instanceof Outcome.Certified result && result.set() != null) {
      withoutBaseline++;
    }
  }

  void gap(DeletedInput.Gap gap) {
    if (gap.cause() == DeletedInput.Cause.UNKNOWN) {
      deletedInDoubt += gap.length();
      return;
    }
    expiredUnread += gap.length();
    long last = gap.first().offset() + gap.length() - 1;
    fault(
        gap.first(),
        null,
        "input expired unread: retention deleted %s, up to %s, before the processor came to it"
            .formatted(count(gap.length(), "offset"), last));
  }

  void note(String sentence) {
    out.println("note: " + UserText.escape(sentence));
  }

  void snapshotGone() {
    snapshotGone++;
  }

  void pending() {
    pending++;
  }

  void expired() {
    expired++;
  }

  void fault(Position place, byte @Nullable [] key, String sentence) {
    faults++;
    String network = key == null ? "" : " " + UserText.quote(new String(key, UTF_8));
    out.println("fault: " + place + network + ": " + UserText.escape(sentence));
  }

  private void unchecked(long number, String noun, String why) {
    if (number > 0) {
      out.println("not checked: " + count(number, noun) + " " + why);
    }
  }
}
