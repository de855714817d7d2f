package io.backbone.internal.replay;

import static io.backbone.internal.report.ResultText.count;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.problem.history.Histories;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.replay.compare.NodeChanges;
import io.backbone.internal.replay.compare.Trial;
import io.backbone.internal.replay.history.InputSelection;
import io.backbone.internal.replay.history.Job;
import io.backbone.internal.replay.history.LiveResults;
import io.backbone.internal.replay.history.Spill;

/** Counts each snapshot of a range into its network's history, and solves none. */
public final class HistoryReader {
  private final Job job;
  private final StreamPolicy policy;
  private final SnapshotDecoder decoder;
  private final Trial trial;
  private final NodeChanges nodes;
  private final Histories histories;
  private long unusable;
  private long settings;
  private String firstUnusable = "";

  /** The trial says which of a snapshot's own options are overridden. */
  public HistoryReader(
      Job job, StreamPolicy policy, Trial trial, NodeChanges nodes, Histories histories) {
    this.job = job;
    this.policy = policy;
    this.decoder = new SnapshotDecoder(job.serdes(), policy);
    this.trial = trial;
    this.nodes = nodes;
    this.histories = histories;
  }

  /** Reads the range, once. */
  public void run() {
    try (SortedStore spill = Spill.open(job.workDir())) {
      InputSelection selection = new InputSelection(job, spill, decoder, policy.maxClockSkew());
      selection.hint().ifPresent(job.progress()::note);
      if (selection.spans().isEmpty()) {
        return;
      }
      selection.walk(
          "reading",
          LiveResults.forReplay(job, spill, selection, (place, key, why) -> {}),
          new InputSelection.Visitor() {
            @Override
            public void inRange(InputRecord input) {
              take(input);
            }

            @Override
            public void onTheWay(InputRecord input) {}
          });
    }
    nodes.notes().forEach(job.progress()::note);
    if (settings > 0) {
      job.progress()
          .note(
              "left out %s of 'backbone set': stored settings do not count for --across"
                  .formatted(count(settings, "record")));
    }
    if (unusable > 0) {
      job.progress()
          .note(
              "left out %s with no usable snapshot, first %s"
                  .formatted(count(unusable, "record"), firstUnusable));
    }
  }

  private void take(InputRecord input) {
    try {
      String networkId = decoder.networkId(input.key());
      byte[] value = input.value();
      if (value == null) {
        retire(networkId);
        return;
      } else if (SetRecord.is(input)) {
        settings++;
        return;
      }
      Snapshot snapshot =
          job.registry()
              .until(
                  () ->
                      decoder.decode(input.position().topic(), networkId, value, input.headers()));
      if (snapshot.network().nodeCount() == 0) {
        leaveOut(input, Snapshot.NO_NODES);
      } else {
        add(input, trial.applyTo(nodes.applyTo(snapshot)));
      }
    } catch (RefusedException | InputException fault) {
      leaveOut(input, String.valueOf(fault.getMessage()));
    }
  }

  private void add(InputRecord input, Snapshot snapshot) {
    try {
      histories.add(snapshot);
    } catch (InputException refusal) {
      job.progress().note("at " + input.position() + ", " + refusal.getMessage());
    }
  }

  private void retire(String networkId) {
    int forgotten = histories.forget(networkId);
    if (forgotten > 0) {
      job.progress()
          .note(
              "%s was retired, so its history starts again without %s"
                  .formatted(UserText.quote(networkId), count(forgotten, "snapshot")));
    }
  }

  private void leaveOut(InputRecord input, String why) {
    if (unusable++ == 0) {
      firstUnusable = "at " + input.position() + ": " + why;
    }
  }
}
