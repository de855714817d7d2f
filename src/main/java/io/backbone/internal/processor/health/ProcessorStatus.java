package io.backbone.internal.processor.health;

import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;

/** A view of the processor for probes and meters. Any thread may ask, and no call blocks. */
public interface ProcessorStatus {
  /**
   * The processor's condition.
   *
   * @param live false when a restart may help: it failed, or has lag and makes no progress
   * @param ready whether it is processing, or would if records came
   * @param reason the condition in a few plain words
   */
  record Health(boolean live, boolean ready, String reason) {}

  Health health();

  /** Input records that this instance has yet to process, as last measured. */
  long lag();

  /** Input records that were deleted before this instance could read them. */
  long lostRecords();

  /** The partition of the input whose task has this network's state. */
  TopicPartition home(String networkId);

  /** For Kafka Streams' own meters and metadata. It may not have started, and may be replaced. */
  KafkaStreams streams();
}
