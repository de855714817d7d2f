package io.backbone.internal.kafka;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Settings for the clients that work beside the processor and must not disturb it. */
public final class ClientSettings {
  /** The largest record that publishing sends by default, and that the embedded broker takes. */
  public static final int MAX_RECORD_BYTES = 64 << 20;

  private ClientSettings() {}

  /** The operator's settings, with those under a prefix such as {@code consumer.} winning. */
  public static Map<String, Object> forClient(String prefix, Map<String, Object> given) {
    Map<String, Object> settings = new HashMap<>(given);
    given.forEach(
        (name, value) -> {
          if (name.startsWith(prefix)) {
            settings.put(name.substring(prefix.length()), value);
          }
        });
    return settings;
  }

  /**
   * For a consumer of committed records that joins no group, creates nothing and leaves no trace.
   */
  public static Map<String, Object> consumer(Map<String, Object> given) {
    Map<String, Object> settings = new HashMap<>(given);
    settings.keySet().removeIf(name -> name.startsWith("group."));
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    return settings;
  }

  /** A consumer of undecoded records. */
  public static KafkaConsumer<byte[], byte[]> open(Map<String, Object> settings) {
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }
}
