package io.backbone.internal.processor.queue;

import io.backbone.internal.record.InputRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Where a fetched record belongs, and where it came from. */
public interface Routes {
  /** Whether it is in the partition that has its network's state. */
  boolean isAtHome(ConsumerRecord<byte[], byte[]> record);

  boolean isDetoured(ConsumerRecord<byte[], byte[]> record);

  /** The timestamp that it had in the input topic. */
  long inputTimestamp(ConsumerRecord<byte[], byte[]> record);

  /** The record as it was in the input topic. */
  InputRecord asInput(ConsumerRecord<byte[], byte[]> record);
}
