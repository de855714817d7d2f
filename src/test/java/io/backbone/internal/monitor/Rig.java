package io.backbone.internal.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.fixture.FaultyRegistry;
import io.backbone.internal.fixture.SharedCluster;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.monitor.http.HttpConfig;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.monitor.http.OtherSites;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.processor.Processor;
import io.backbone.internal.processor.ProcessorConfig;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.result.SolveResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** A processor and its monitor, on the shared cluster under a name of their own. */
final class Rig implements AutoCloseable {
  final Topics topics;
  final FaultyRegistry registry = new FaultyRegistry(SharedCluster.registry());
  final Map<String, Object> kafka;
  final Monitor monitor;
  private final Path folder;
  private final Processor processor;
  private final Producer<String, byte[]> producer;
  private final Serializer<Certification> certifications;
  private final Serializer<DominatingSet> sets;

  Rig(String name, Path folder) {
    this.folder = folder;
    topics = Topics.DEFAULT.prefixed(name + ".");
    kafka = Map.of("bootstrap.servers", SharedCluster.broker());
    SerdeFactory serdes = SerdeFactory.of(registry.url());
    certifications = serdes.create(Certification.class).serializer();
    sets = serdes.create(DominatingSet.class).serializer();
    monitor = Monitor.start(Samples.config(10, 20_000, true));
    ProcessorConfig config =
        new ProcessorConfig(
            name,
            topics,
            new TopicLayout(true, 2, null, null),
            // The tests send unrelated graphs under one ID.
            StreamPolicy.DEFAULT.with(Settings.DEFAULT.with(Option.MAX_LINK_LOSS, 1.0)),
            kafka,
            folder.resolve("state"),
            16 << 20,
            1,
            1,
            null);
    processor = Processor.create(config, serdes, monitor);
    monitor.watch(processor);
    follow(monitor);
    processor.start(Throwable::printStackTrace);
    producer = producer(Map.of());
  }

  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(Duration.ofSeconds(90))
        .pollInSameThread()
        .ignoreExceptions()
        .untilAsserted(assertion);
  }

  /** The monitor of an instance that has just started and processes nothing. */
  Monitor bystander() {
    return bystander(OtherSites.NONE);
  }

  Monitor bystander(OtherSites sites) {
    Monitor other = Monitor.start(MonitorConfig.DEFAULT.with(HttpConfig.onLoopback(0).with(sites)));
    follow(other);
    return other;
  }

  /** Sends a snapshot, or a retirement for null. */
  RecordMetadata publish(String id, String json) throws Exception {
    return send(topics.snapshots(), id, json == null ? null : json.getBytes(UTF_8));
  }

  RecordMetadata send(String topic, String key, byte[] value) throws Exception {
    return producer.send(new ProducerRecord<>(topic, key, value)).get();
  }

  Producer<String, byte[]> producer(Map<String, Object> extra) {
    Map<String, Object> settings = new HashMap<>(kafka);
    settings.putAll(extra);
    return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  /** Writes a result under any ID, as another instance would, which is quicker than solving. */
  void writeResult(Producer<String, byte[]> to, String id, SolveResult result, long sourceOffset) {
    Position source = new Position(topics.snapshots(), 0, sourceOffset);
    byte[] set = sets.serialize(topics.sets(), AvroMapping.toSet(result, source));
    byte[] claims =
        certifications.serialize(
            topics.certifications(), AvroMapping.toCertification(result, source));
    to.send(new ProducerRecord<>(topics.sets(), id, set));
    to.send(new ProducerRecord<>(topics.certifications(), id, claims));
  }

  static SolveResult resultOf(String json) {
    return Samples.solved("any", json, new Position("in", 0, 0), 0).result();
  }

  private void follow(Monitor one) {
    SerdeFactory serdes = SerdeFactory.of(registry.url());
    one.follow(
        topics, kafka, serdes, new SnapshotDecoder(serdes, Limits.STREAM), folder.resolve("state"));
  }

  @Override
  public void close() {
    producer.close();
    processor.close();
    monitor.close();
    registry.close();
  }
}
