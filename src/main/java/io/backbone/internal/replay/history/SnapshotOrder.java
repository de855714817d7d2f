package io.backbone.internal.replay.history;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.record.InputRecord;
import java.nio.ByteBuffer;
import java.time.Instant;

/** Sorts input records on disk by their snapshots' own times. Equal times stay as they arrived. */
final class SnapshotOrder implements InputSelection.Visitor {
  private final Job job;
  private final SortedStore spill;
  private final SnapshotClock clock;
  private long kept;
  private long inRange;
  private long late;

  SnapshotOrder(Job job, SortedStore spill, SnapshotClock clock) {
    this.job = job;
    this.spill = spill;
    this.clock = clock;
  }

  @Override
  public void inRange(InputRecord input) {
    inRange++;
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
    job.progress().begin(task, kept);
    if (inRange == 0) {
      return;
    }
    spill.ascend(
        Spill.SORTED_INPUT.key(),
        Spill.SORTED_INPUT.end(),
        (key, packed) -> {
          ByteBuffer in = ByteBuffer.wrap(packed);
          boolean asked = in.getLong() == 1;
          InputRecord input = Packing.readRecord(in, job.live().snapshots());
          if (asked) {
            inRange--;
            visitor.inRange(input);
          } else {
            visitor.onTheWay(input);
          }
          job.progress().advance(1);
          return inRange > 0;
        });
  }

  private void keep(InputRecord input, SnapshotClock.Reading reading, boolean asked) {
    Instant time = reading.time();
    kept++;
    late += reading.late() ? 1 : 0;
    spill.put(
        Spill.SORTED_INPUT.key( // Keys sort as unsigned numbers, and a time may be before 1970.
            time.getEpochSecond() ^ Long.MIN_VALUE,
            time.getNano(),
            input.position().partition(),
            input.position().offset()),
        new Packing().number(asked ? 1 : 0).record(input).toBytes());
  }
}
