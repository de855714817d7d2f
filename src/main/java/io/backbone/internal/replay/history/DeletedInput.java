package io.backbone.internal.replay.history;

import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.kafka.Position;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/**
 * What became of the input that retention has deleted. All that is left of it is the offsets that
 * live outputs name, so the offsets that none names are what the processor may never have read.
 */
public final class DeletedInput {
  /** Why a stretch of deleted offsets has no outcome. */
  public enum Cause {
    /** The records expired before the processor had read them. */
    UNREAD,
    /** That, or they were no committed records, or their outcomes have been deleted too. */
    UNKNOWN
  }

  /** Deleted offsets in a row that have no outcome. */
  public record Gap(Position first, long length, Cause cause) {}

  /**
   * Offsets with no outcome, from one up to another.
   *
   * @param after when the outcome before them was written; 0 if there is none
   * @param before when the outcome after them was written; {@code Long.MAX_VALUE} if unknown
   */
  private record Hole(long from, long to, long after, long before) {
    /** A transaction's marker takes one offset, after its records. */
    boolean mayBeMarker() {
      return to - from == 1 && from > 0;
    }
  }

  /** Enough of what is left of a partition to meet a marker, if its producers use transactions. */
  private static final int SAMPLE_OFFSETS = 256;

  private final Job job;
  private final SortedStore spill;
  private final long[] oldest;

  public DeletedInput(Job job, SortedStore spill) {
    this.job = job;
    this.spill = spill;
    this.oldest = job.log().offsets(job.live().snapshots(), Log.Mark.FIRST);
  }

  boolean isAny() {
    for (int partition = 0; partition < oldest.length; partition++) {
      if (oldest[partition] > 0 && job.range().wants(partition)) {
        return true;
      }
    }
    return false;
  }

  /** Learns that an output record, written at this time, names this input. */
  void saw(Position input, long writtenAt) {
    if (input.partition() < oldest.length && input.offset() < oldest[input.partition()]) {
      spill.put(
          key(input.partition(), input.offset()),
          new Packing().number(input.offset()).number(writtenAt).toBytes());
    }
  }

  /** Shows the gaps that may be in the range, once all live outputs have been seen. */
  public void forEachGap(OutputCoverage coverage, Consumer<Gap> visitor) {
    String topic = job.live().snapshots();
    long[] ends = job.log().offsets(topic, Log.Mark.STABLE_END);
    Instant from = job.range().from();
    long[] firstInTime = from == null ? oldest : job.log().offsetsAt(topic, from);
    boolean compacts = Retention.of(job.log().config(topic), Instant.now()).compacts();
    for (int p = 0; p < oldest.length; p++) {
      boolean beforeRange = oldest[p] < ends[p] && firstInTime[p] != oldest[p];
      if (oldest[p] > 0 && job.range().wants(p) && !beforeRange) {
        boolean transactional = !compacts && skipsOffsets(new TopicPartition(topic, p), ends[p]);
        new Partition(p, coverage, transactional, compacts, visitor).judge();
      }
    }
  }

  private boolean skipsOffsets(TopicPartition partition, long end) {
    long[] next = {oldest[partition.partition()]};
    long last = Math.min(end, next[0] + SAMPLE_OFFSETS);
    job.progress().begin("looking at what retention has left", 0);
    job.readEveryNetwork(
        partition,
        next[0],
        last,
        record -> next[0] += record.offset() == next[0] ? 1 : 0,
        offset -> next[0] = offset);
    return next[0] < last;
  }

  private void forEachHole(int partition, Consumer<Hole> visitor) {
    long[] next = {0};
    long[] lastWritten = {0};
    spill.ascend(
        key(partition, 0),
        key(partition, oldest[partition]),
        (key, packed) -> {
          ByteBuffer in = ByteBuffer.wrap(packed);
          long offset = in.getLong();
          long written = in.getLong();
          if (offset > next[0]) {
            visitor.accept(new Hole(next[0], offset, lastWritten[0], written));
          }
          next[0] = offset + 1;
          lastWritten[0] = written;
          return true;
        });
    if (next[0] < oldest[partition]) {
      visitor.accept(new Hole(next[0], oldest[partition], lastWritten[0], Long.MAX_VALUE));
    }
  }

  private static byte[] key(int partition, long offset) {
    return Spill.DELETED_INPUT.key(partition, offset);
  }

  private final class Partition {
    private final int number;
    private final OutputCoverage coverage;
    private final boolean transactional;
    private final Consumer<Gap> visitor;

    /** Whether offsets may never have held a committed record, or lost it to compaction. */
    private boolean sparse;

    Partition(
        int number,
        OutputCoverage coverage,
        boolean transactional,
        boolean compacts,
        Consumer<Gap> visitor) {
      this.number = number;
      this.coverage = coverage;
      this.transactional = transactional;
      this.sparse = transactional || compacts;
      this.visitor = visitor;
    }

    void judge() {
      forEachHole(number, hole -> sparse |= hole.mayBeMarker() && hole.to() < oldest[number]);
      forEachHole(number, this::judge);
    }

    private void judge(Hole hole) {
      Instant from = job.range().from();
      if (from != null && hole.before() < from.toEpochMilli()) {
        return;
      }
      // The processor's own offset leaves no doubt about what it has not reached.
      long unreached = Math.max(hole.from(), Math.min(hole.to(), coverage.committed(number)));
      Hole passed = new Hole(hole.from(), unreached, hole.after(), hole.before());
      if (!(transactional && passed.mayBeMarker())) {
        boolean inDoubt =
            sparse
                || passed.mayBeMarker()
                || coverage.mayLackOutcome(at(hole.from()), hole.after());
        report(hole.from(), unreached, inDoubt ? Cause.UNKNOWN : Cause.UNREAD);
      }
      report(unreached, hole.to(), Cause.UNREAD);
    }

    private void report(long from, long to, Cause cause) {
      long first = Math.max(from, job.range().fromOffsets().of(number, 0));
      long end = Math.min(to, job.range().toOffsets().of(number, to));
      if (first < end) {
        visitor.accept(new Gap(at(first), end - first, cause));
      }
    }

    private Position at(long offset) {
      return new Position(job.live().snapshots(), number, offset);
    }
  }
}
