package io.backbone.internal.delivery;

import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Counts the bytes of the records that one target's lanes hold in memory. */
final class Shelf {
  /** What a record costs beside its value. */
  private static final int OVERHEAD = 400;

  private final long capacity;
  private long used;

  Shelf(long capacity) {
    this.capacity = capacity;
  }

  static long weight(ConsumerRecord<byte[], byte[]> record) {
    return (long) OVERHEAD + (record.value() == null ? 0 : record.value().length);
  }

  /** This fraction of the capacity, in bytes. */
  long share(double fraction) {
    return (long) (capacity * fraction);
  }

  boolean isBelow(double fraction) {
    return used < share(fraction);
  }

  void change(long bytes) {
    used += bytes;
  }
}
