package io.backbone.internal.cli;

import io.backbone.internal.graph.UserText;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** Spots Kafka settings that no client knows. A plugin may want them, so they are passed on. */
final class KafkaNames {
  private static final String CLIENT_PREFIX =
      "^((main\\.|restore\\.|global\\.)?consumer|producer|admin)\\.";

  private KafkaNames() {}

  static List<String> warnings(Collection<String> keys) {
    if (keys.isEmpty()) {
      return List.of();
    }
    Set<String> known = new HashSet<>(StreamsConfig.configDef().names());
    known.addAll(ConsumerConfig.configNames());
    known.addAll(ProducerConfig.configNames());
    known.addAll(AdminClientConfig.configNames());
    return keys.stream()
        .filter(key -> !key.startsWith("topic.") && !key.startsWith("config.providers"))
        .map(key -> key.replaceFirst(CLIENT_PREFIX, ""))
        .filter(name -> !known.contains(name))
        .map(
            name ->
                UserText.quote(name)
                    + " is passed on, but is no setting of Kafka's own clients"
                    + Spelling.hint(Spelling.closest(name, known)))
        .toList();
  }
}
