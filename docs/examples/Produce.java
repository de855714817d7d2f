import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotLink;
import io.backbone.serde.RegistryAvroSerde;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends one snapshot as Avro. Arguments: BOOTSTRAP_SERVERS REGISTRY_URL */
public class Produce {
  public static void main(String[] args) throws Exception {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            args[0],
            "schema.registry.url",
            args[1],
            "key.serializer",
            StringSerializer.class,
            "value.serializer",
            RegistryAvroSerde.class);
    try (Producer<String, GraphSnapshot> producer = new KafkaProducer<>(settings)) {
      GraphSnapshot snapshot =
          GraphSnapshot.newBuilder()
              .setTimestamp(Instant.now())
              .setLinks(
                  List.of(
                      new SnapshotLink("gateway", "relay", 0.9),
                      new SnapshotLink("relay", "sensor", 0.7)))
              .build();
      producer.send(new ProducerRecord<>("network-snapshots", "java-example", snapshot)).get();
    }
  }
}
