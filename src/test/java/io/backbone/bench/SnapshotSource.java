package io.backbone.bench;

import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.registry.SerdeFactory;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends the snapshots of many slowly moving networks, each in its turn. */
final class SnapshotSource implements AutoCloseable {
  private final MovingMesh[] meshes;
  private final KafkaProducer<String, GraphSnapshot> producer;
  private int turn;

  SnapshotSource(EmbeddedCluster cluster, int networks, int nodes) {
    meshes = new MovingMesh[networks];
    Arrays.setAll(meshes, i -> new MovingMesh("mesh-" + i, nodes, i));
    producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                cluster.bootstrapServers(),
                "linger.ms",
                0,
                "max.request.size",
                16 << 20,
                "batch.size",
                256 << 10),
            new StringSerializer(),
            SerdeFactory.of(cluster.registryUrl()).create(GraphSnapshot.class).serializer());
  }

  void send(String topic, GraphSnapshot snapshot) {
    producer.send(new ProducerRecord<>(topic, snapshot.getNetworkId(), snapshot));
  }

  /** Sends as fast as it can. */
  void flood(String topic, long count) {
    pace(topic, count, Double.POSITIVE_INFINITY);
  }

  /** Sends on a fixed schedule, which a late send does not shift. */
  void pace(String topic, long count, double perSecond) {
    long start = System.nanoTime();
    for (long i = 0; i < count; i++) {
      LockSupport.parkNanos(start + (long) (i * 1e9 / perSecond) - System.nanoTime());
      MovingMesh mesh = meshes[turn];
      turn = (turn + 1) % meshes.length;
      producer.send(new ProducerRecord<>(topic, mesh.id(), mesh.next()));
    }
    producer.flush();
  }

  @Override
  public void close() {
    producer.close();
  }
}
