import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.serde.RegistryAvroSerde;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Prints a network's first result. Arguments: BOOTSTRAP_SERVERS REGISTRY_URL NETWORK */
public class Consume {
  public static void main(String[] args) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("bootstrap.servers", args[0]);
    settings.put("schema.registry.url", args[1]);
    settings.put("group.id", "example-" + UUID.randomUUID());
    settings.put("auto.offset.reset", "earliest");
    settings.put("isolation.level", "read_committed");
    settings.put("key.deserializer", StringDeserializer.class);
    settings.put("value.deserializer", RegistryAvroSerde.class);

    Map<String, SpecificRecord> first = new HashMap<>();
    try (Consumer<String, SpecificRecord> consumer = new KafkaConsumer<>(settings)) {
      consumer.subscribe(List.of("dominating-sets", "certifications"));
      while (first.size() < 2) {
        for (ConsumerRecord<String, SpecificRecord> record : consumer.poll(Duration.ofSeconds(1))) {
          // A null value says that the network was retired.
          if (args[2].equals(record.key()) && record.value() != null) {
            first.putIfAbsent(record.topic(), record.value());
          }
        }
      }
    }
    DominatingSet set = (DominatingSet) first.get("dominating-sets");
    Certification proof = (Certification) first.get("certifications");
    System.out.println(
        args[2] + ": " + set.getDominatingSet() + ", lower bound " + proof.getLowerBound());
  }
}
