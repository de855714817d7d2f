package io.backbone.internal.processor.queue;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The records of one partition that are not handed out yet, in three stretches by offset. */
final class Line {
  /** A queue that knows its bytes. */
  static final class Stretch {
    final Deque<Pending> records = new ArrayDeque<>();
    long bytes;

    void add(Pending pending) {
      records.add(pending);
      bytes += pending.bytes();
    }

    Pending remove() {
      Pending first = records.remove();
      bytes -= first.bytes();
      return first;
    }

    boolean isEmpty() {
      return records.isEmpty();
    }
  }

  final TopicPartition partition;

  /** Told when the deciders are about to run out of work. */
  final Runnable onIdle;

  /** What all the lines of its agenda hold. Any thread may ask. */
  final LongSupplier queuedBytes;

  /** Being decided or ready. These come first. */
  final Stretch begun = new Stretch();

  /** They have their place in their network's order. */
  final Stretch placed = new Stretch();

  final Stretch fetched = new Stretch();

  /** Where the last fetch ended, maybe past a transaction's marker, until that is handed out. */
  @Nullable OffsetAndMetadata end;

  /** Of the task whose state the begun records are decided on. */
  volatile @Nullable Desk desk;

  // These two are guarded by the Deciders.
  final Deque<Pending> runnable = new ArrayDeque<>();
  int running;

  private volatile boolean dropped;

  Line(TopicPartition partition, Runnable onIdle, LongSupplier queuedBytes) {
    this.queuedBytes = queuedBytes;
    this.partition = partition;
    this.onIdle = onIdle;
  }

  List<Stretch> stretches() {
    return List.of(begun, placed, fetched);
  }

  long bytes() {
    return begun.bytes + placed.bytes + fetched.bytes;
  }

  /** Where the partition goes on, if it has a record here. */
  @Nullable OffsetAndMetadata place() {
    for (Stretch stretch : stretches()) {
      Pending first = stretch.records.peek();
      if (first != null) {
        return new OffsetAndMetadata(first.record.offset(), first.record.leaderEpoch(), "");
      }
    }
    return null;
  }

  void drop() {
    dropped = true;
  }

  /** Whether nobody wants its decisions any more. Any thread may ask. */
  boolean isVoid() {
    Desk used = desk;
    return dropped || (used != null && used.isClosed());
  }
}
