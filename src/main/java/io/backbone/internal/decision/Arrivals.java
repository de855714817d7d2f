package io.backbone.internal.decision;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one network's records in one order, whichever partitions they arrive on.
 *
 * <p>Within a partition, offsets give the order. Between partitions the broker's timestamps do, but
 * a record may be decided after one that arrived later elsewhere, or, if it was on its detour when
 * its home moved, after a later one of its own partition. It is then <i>overtaken</i>, and must not
 * take the roles back. Turns tell a replay the order in which records were decided.
 *
 * @param partition of the last record that was decided
 * @param offset of that record
 * @param turn that record's timestamp, raised as far as it takes to follow the turn before it
 * @param newest the record that took effect and arrived last; null if the broker gave no time
 */
record Arrivals(int partition, long offset, long turn, @Nullable Newest newest) {

  /** {@code dated} says that it was a snapshot with a time of its own. */
  record Newest(int partition, long offset, long arrival, boolean dated) {
    /**
     * Within a partition both must say so, since a clock may step back and a topic be made anew.
     */
    boolean arrivedAfter(InputRecord input) {
      return partition == input.position().partition()
          ? input.position().offset() < offset && input.timestamp() <= arrival
          : input.timestamp() < arrival;
    }
  }

  static final Arrivals NONE = new Arrivals(-1, 0, Long.MIN_VALUE, null);

  /** Gives the record the next turn. It may share the last one only if it follows by offset. */
  Arrivals next(InputRecord input) {
    Position at = input.position();
    boolean follows = follows(at) || turn == Long.MAX_VALUE;
    return new Arrivals(
        at.partition(),
        at.offset(),
        Math.max(input.timestamp(), follows ? turn : turn + 1),
        newest);
  }

  /** Whether a record that arrived no sooner than this one was decided before it. */
  boolean overtook(InputRecord input) {
    return (!follows(input.position()) && turn >= input.timestamp())
        || (newest != null && newest.arrivedAfter(input));
  }

  private boolean follows(Position at) {
    return at.partition() == partition && at.offset() >= offset;
  }

  /**
   * Lets the record take effect, unless it is overtaken. Between two dated snapshots the dates
   * decide, whichever arrived first.
   *
   * @param later whether its date is after the network's last one
   */
  Arrivals accept(InputRecord input, boolean dated, boolean later) {
    Position at = input.position();
    if (!input.brokerTime()) {
      return new Arrivals(partition, offset, turn, null);
    }
    if (newest != null && newest.arrivedAfter(input)) {
      if (later && newest.dated()) {
        return this;
      }
      throw new RefusedException(
          Reason.STALE,
          "the record arrived at %s, and one that arrived in partition %d at %s is in force already"
              .formatted(
                  Instant.ofEpochMilli(input.timestamp()),
                  newest.partition(),
                  Instant.ofEpochMilli(newest.arrival())));
    }
    return new Arrivals(
        partition, offset, turn, new Newest(at.partition(), at.offset(), input.timestamp(), dated));
  }
}
