package io.backbone.internal.replay.history;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.record.InputRecord;
import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * Input records on disk, sorted by a time that each is given. Equal times stay as they were kept.
 */
final class SortedInput {
  private final Job job;
  private final SortedStore spill;
  private final Spill table;
  private long kept;
  private long inRange;

  SortedInput(Job job, SortedStore spill, Spill table) {
    this.job = job;
    this.spill = spill;
    this.table = table;
  }

  void keep(InputRecord input, Instant time, boolean asked) {
    inRange += asked ? 1 : 0;
    spill.put(
        // Keys sort as unsigned numbers, and a time may be before 1970.
        table.key(time.getEpochSecond() ^ Long.MIN_VALUE, time.getNano(), kept++),
        new Packing().number(asked ? 1 : 0).record(input).toBytes());
  }

  /**
   * Shows the records, once.
   *
   * @param toEnd whether to go on past the last that is in the range
   */
  void walk(String task, InputSelection.Visitor visitor, boolean toEnd) {
    if (kept == 0 || (inRange == 0 && !toEnd)) {
      return;
    }
    job.progress().begin(task, kept);
    spill.ascend(
        table.key(),
        table.end(),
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
          return toEnd || inRange > 0;
        });
  }
}
