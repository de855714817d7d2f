package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.Pauses;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The records of one network that a target is owed, which go one at a time. The first few are in
 * memory if the {@link Shelf} has room. The rest stay in the topic, and are read again.
 */
final class Lane {
  static final long NONE = -1;

  // Shares of the shelf. Lanes that fail or are far behind leave room for each other's first.
  private static final double FOR_KEEPING_FAILED = 0.25;
  private static final double FOR_MORE = 0.5;
  private static final double FOR_ONE_LANE = 1.0 / 32;

  /** A pass over the topic is not worth it for the last bit of room. */
  private static final double WORTH_READING = 0.75;

  final String networkId;
  final TopicPartition partition;

  private final Shelf shelf;
  private final Deque<ConsumerRecord<byte[], byte[]>> loaded = new ArrayDeque<>(1);
  private long loadedBytes;

  /** Nothing up to this offset is owed. */
  private long done = NONE;

  /** The first record that is owed, if it is known. */
  private long next = NONE;

  /** Owed records before this offset are loaded or under way. */
  private long readTo;

  private long beforeLast = NONE;
  private long last = NONE;
  private long lastRetirement = NONE;
  private boolean inPass;
  private boolean busy;
  private boolean slow;
  private int failures;
  private long dueAt;
  private boolean refused;
  private boolean abandoned;

  Lane(String networkId, TopicPartition partition, Shelf shelf) {
    this.networkId = networkId;
    this.partition = partition;
    this.shelf = shelf;
  }

  long done() {
    return done;
  }

  long next() {
    return next;
  }

  /** No owed record comes before this offset. */
  long owedFrom() {
    return next != NONE ? next : Math.max(readTo, done + 1);
  }

  long readTo() {
    return readTo;
  }

  int failures() {
    return failures;
  }

  boolean owes() {
    return done < last;
  }

  /** Takes the network's newest record, which is owed. */
  void append(ConsumerRecord<byte[], byte[]> record) {
    boolean whole = readTo > last;
    note(record);
    if (whole) {
      load(record, false);
    }
  }

  /** Takes note of the network's newest record, and does not load it. */
  void survey(ConsumerRecord<byte[], byte[]> record, boolean dealtWith) {
    note(record);
    if (dealtWith) {
      dealtWithAllSoFar();
    } else if (next == NONE) {
      next = last;
      readTo = last;
    }
  }

  void dealtWithAllSoFar() {
    done = last;
    next = NONE;
    readTo = last + 1;
  }

  /** Owes the last record again, unless it retires a network that the target has never had. */
  void repeatLast(long joinedAt) {
    if (!owes() && !(lastRetirement == last && last < joinedAt)) {
      oweFrom(last, beforeLast);
    }
  }

  boolean isReady(long now) {
    return !loaded.isEmpty() && isDue(now);
  }

  /** Whether it would be ready if its next record were read again. */
  boolean isHungry(long now) {
    return loaded.isEmpty()
        && readTo <= last
        && isDue(now)
        && shelf.isBelow(WORTH_READING * (failures == 0 ? 1 : FOR_MORE));
  }

  /** Says that the partition is read again from this offset on, and whether that may serve it. */
  boolean joinPass(long from) {
    inPass = from <= readTo && readTo <= last;
    return inPass;
  }

  boolean isInPass() {
    return inPass;
  }

  void reread(ConsumerRecord<byte[], byte[]> record, long now) {
    if (inPass && record.offset() >= readTo) {
      inPass = load(record, isDue(now)) && readTo <= last;
    }
  }

  /** Says whether records that it was owed turn out to have left the topic. */
  boolean leavePass(long reached) {
    boolean vanished = inPass && reached > last;
    if (inPass) {
      readTo = Math.max(readTo, Math.min(reached, last + 1));
    }
    inPass = false;
    settle();
    return vanished;
  }

  ConsumerRecord<byte[], byte[]> start() {
    ConsumerRecord<byte[], byte[]> record = loaded.removeFirst();
    weigh(-Shelf.weight(record));
    busy = true;
    return record;
  }

  /** A try that takes long must not keep the shelf from the others. */
  void slowed() {
    slow = true;
    if (!loaded.isEmpty()) {
      unload(loaded.getFirst().offset());
    }
  }

  /** The record that was started is dealt with. */
  void passed() {
    done = next;
    next = loaded.isEmpty() ? NONE : loaded.getFirst().offset();
    busy = false;
    slow = false;
    failures = 0;
    refused = false;
    abandoned = false;
    settle();
  }

  void failed(ConsumerRecord<byte[], byte[]> record, EndpointException failure, long now) {
    busy = false;
    slow = false;
    failures++;
    refused = failure.isRefusal();
    dueAt = now + Pauses.after(failures, failure).toNanos();
    unload(record.offset());
    if (shelf.isBelow(FOR_KEEPING_FAILED)) {
      load(record, true);
    }
  }

  /** Passes over results that the target refuses if the network has been retired since. */
  boolean skipToRetirement(long now) {
    if (busy || !refused || lastRetirement <= owedFrom()) {
      return false;
    }
    oweFrom(lastRetirement, lastRetirement - 1);
    abandoned = true;
    refused = false;
    dueAt = now;
    return true;
  }

  /** Whether the record that is under way retires a network whose results were refused. */
  boolean isAbandoned() {
    return abandoned;
  }

  void discard() {
    unload(last + 1);
  }

  private boolean isDue(long now) {
    return !busy && (failures == 0 || now - dueAt >= 0);
  }

  private void note(ConsumerRecord<byte[], byte[]> record) {
    beforeLast = last;
    last = record.offset();
    if (record.value() == null) {
      lastRetirement = last;
    }
  }

  /** The record is the first owed one that is neither loaded nor under way. */
  private boolean load(ConsumerRecord<byte[], byte[]> record, boolean due) {
    boolean first = loaded.isEmpty() && !busy;
    if (first) {
      next = record.offset();
    }
    boolean room;
    if (failures > 0) {
      room = first && due && shelf.isBelow(FOR_MORE);
    } else if (first) {
      room = shelf.isBelow(1);
    } else {
      room = !slow && loadedBytes < shelf.share(FOR_ONE_LANE) && shelf.isBelow(FOR_MORE);
    }
    readTo = record.offset() + (room ? 1 : 0);
    if (room) {
      loaded.addLast(record);
      weigh(Shelf.weight(record));
    }
    return room;
  }

  private void oweFrom(long offset, long dealtWith) {
    unload(offset);
    next = offset;
    done = dealtWith;
  }

  private void unload(long from) {
    loaded.clear();
    weigh(-loadedBytes);
    readTo = from;
    inPass = false;
  }

  private void settle() {
    if (!busy && loaded.isEmpty() && readTo > last) {
      dealtWithAllSoFar();
      failures = 0;
    }
  }

  private void weigh(long bytes) {
    loadedBytes += bytes;
    shelf.change(bytes);
  }
}
