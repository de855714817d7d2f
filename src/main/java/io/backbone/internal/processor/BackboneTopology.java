package io.backbone.internal.processor;

import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.kafka.Partitions;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.record.InputRecord;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** The topology. It moves bytes only, so that a bad record is a branch and never an exception. */
final class BackboneTopology {

  /** A value to send, and among how many of the topic's partitions its key chooses; 0 for all. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  record Outgoing(byte @Nullable [] value, int partitions) {}

  /** Part of the changelog's name, so it never changes. */
  static final String STORE = "networks";

  static final String DETOUR = "detour";

  private static final String SNAPSHOTS = "snapshots";
  private static final String STAMP = "stamp";
  private static final String SOLVE = "solve";

  private BackboneTopology() {}

  static String sink(OutputTopic topic) {
    return switch (topic) {
      case SETS -> "sets";
      case CERTIFICATIONS -> "certifications";
      case REJECTIONS -> "rejections";
    };
  }

  /**
   * Partition N of the input and of the detour go to one task, which has partition N of the state.
   *
   * @param brokerTime whether the broker sets the input's timestamps
   */
  static Topology build(
      Topics topics, String detour, boolean brokerTime, Supplier<SnapshotProcessor> processors) {
    ByteArrayDeserializer in = new ByteArrayDeserializer();
    Topology topology =
        new Topology()
            .addSource(
                (AutoOffsetReset) null,
                SNAPSHOTS,
                (record, partitionTime) -> timestampOf(record),
                in,
                in,
                topics.snapshots(),
                detour)
            .addProcessor(STAMP, () -> new Stamp(brokerTime), SNAPSHOTS)
            .addProcessor(SOLVE, processors::get, STAMP)
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore(STORE), Serdes.ByteArray(), Serdes.ByteArray()),
                SOLVE);
    for (OutputTopic topic : OutputTopic.values()) {
      addSink(topology, sink(topic), topic.in(topics));
    }
    addSink(topology, DETOUR, detour);
    return topology;
  }

  /** Kafka Streams would stop at a record without a timestamp, or drop it. */
  static long timestampOf(ConsumerRecord<?, ?> record) {
    return Math.max(0, record.timestamp());
  }

  @SuppressWarnings("removal") // The only method of a partitioner that is abstract.
  private static void addSink(Topology topology, String name, String topic) {
    topology.<byte[], Outgoing>addSink(
        name,
        topic,
        new ByteArraySerializer(),
        (ignored, sent) -> sent.value(),
        (ignored, key, sent, partitions) ->
            sent.partitions() == 0
                ? Optional.empty()
                : Optional.of(Set.of(Partitions.of(key, Math.min(sent.partitions(), partitions)))),
        SOLVE);
  }

  /**
   * Gives all that follows, the changelog included, the present time and none of the producer's
   * headers. An old timestamp would lose outputs to retention; a future one a broker may refuse.
   */
  private static final class Stamp
      extends ContextualProcessor<byte[], byte[], byte[], InputRecord> {
    private final boolean brokerTime;

    Stamp(boolean brokerTime) {
      this.brokerTime = brokerTime;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      RecordMetadata metadata = context().recordMetadata().orElseThrow();
      Position position = new Position(metadata.topic(), metadata.partition(), metadata.offset());
      InputRecord input =
          new InputRecord(
              position,
              record.timestamp(),
              record.key(),
              record.value(),
              record.headers(),
              brokerTime);
      context()
          .forward(
              new Record<>(
                  record.key(), input, context().currentSystemTimeMs(), new RecordHeaders()));
    }
  }
}
