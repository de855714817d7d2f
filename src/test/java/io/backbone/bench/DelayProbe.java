package io.backbone.bench;

import io.backbone.avro.Certification;
import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.awaitility.Awaitility;

/** The time from a snapshot's arrival at the broker until a reader sees its certification. */
final class DelayProbe implements AutoCloseable {
  record Delay(Position source, long arrivedAt, long seenAt) {
    long millis() {
      return seenAt - arrivedAt;
    }
  }

  private static final Duration POLL = Duration.ofMillis(100);

  private final EmbeddedCluster cluster;
  private final Topics topics;
  private final Map<Position, Long> seenAt = new ConcurrentHashMap<>();
  private final Thread watcher = Daemons.thread("delay-probe", this::watch);
  private volatile boolean closed;

  /** Watches from now on. */
  DelayProbe(EmbeddedCluster cluster, Topics topics) {
    this.cluster = cluster;
    this.topics = topics;
    watcher.start();
  }

  void awaitResults(int count) {
    Awaitility.await().atMost(RunProcess.PATIENCE).until(() -> seenAt.size() >= count);
  }

  /** Waits for so many results, and returns their delays in the order of arrival. */
  List<Delay> await(int count) {
    awaitResults(count);
    List<Delay> delays = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> in =
        reader(cluster, topics.snapshots(), new ByteArrayDeserializer())) {
      while (delays.size() < count) {
        for (ConsumerRecord<byte[], byte[]> record : in.poll(POLL)) {
          Position source = Position.of(record);
          delays.add(new Delay(source, record.timestamp(), seenAt.get(source)));
        }
      }
    }
    delays.sort(Comparator.comparingLong(Delay::arrivedAt));
    return delays;
  }

  @Override
  public void close() {
    closed = true;
    Daemons.awaitEnd(watcher);
  }

  private void watch() {
    Deserializer<Certification> avro =
        SerdeFactory.of(cluster.registryUrl()).create(Certification.class).deserializer();
    try (KafkaConsumer<byte[], Certification> out =
        reader(cluster, topics.certifications(), avro)) {
      while (!closed) {
        for (ConsumerRecord<byte[], Certification> record : out.poll(POLL)) {
          seenAt.put(AvroMapping.position(record.value().getSource()), System.currentTimeMillis());
        }
      }
    }
  }

  private static <V> KafkaConsumer<byte[], V> reader(
      EmbeddedCluster cluster, String topic, Deserializer<V> values) {
    KafkaConsumer<byte[], V> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers", cluster.bootstrapServers(),
                "isolation.level", "read_committed",
                "auto.offset.reset", "earliest"),
            new ByteArrayDeserializer(),
            values);
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList());
    return consumer;
  }
}
