package io.backbone.internal.replay.history;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.record.InputRecord;

/** Sorts input records on disk by their snapshots' own times. Equal times stay as they arrived. */
final class SnapshotOrder implements InputSelection.Visitor {
  private final Job job;
  private final SortedInput sorted;
  private final SnapshotClock clock;
  private long late;

  SnapshotOrder(Job job, SortedStore spill, SnapshotClock clock) {
    this.job = job;
    this.sorted = new SortedInput(job, spill, Spill.SORTED_INPUT);
    this.clock = clock;
  }

  @Override
  public void inRange(InputRecord input) {

    keep(input, clock.read(input), true);
  }

  @Override
  public void onTheWay(InputRecord input) {
    SnapshotClock.Reading reading = clock.read(input);
    if (job.range().warmUp()) {
      keep(input, reading, false);
    }
  }

  /** How many of the snapshots arrived after a later one of their network. */
  long late() {
    return late;
  }

  /** Shows the sorted records, once, up to the last that is in the range. */
  void walk(String task, InputSelection.Visitor visitor) {
    sorted.walk(task, visitor, false);
  }

  private void keep(InputRecord input, SnapshotClock.Reading reading, boolean asked) {
    late += reading.late() ? 1 : 0;
    // In this order no record overtakes another, whenever the two arrived.
    sorted.keep(
        new InputRecord(
            input.position(), input.timestamp(), input.key(), input.value(), input.headers()),
        reading.time(),
        asked);
  }
}
