package io.backbone.internal.kafka;

import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * What the operator's Kafka settings ask of the changelog. Kafka Streams would apply them only to a
 * topic that it creates itself.
 *
 * @param replicas from {@code replication.factor}
 * @param config the settings under {@code topic.}, without that prefix
 */
public record ChangelogSettings(@Nullable Short replicas, Map<String, String> config) {

  public static ChangelogSettings in(Map<String, Object> kafka) {
    Map<String, String> config = new TreeMap<>();
    kafka.forEach(
        (name, value) -> {
          if (name.startsWith(StreamsConfig.TOPIC_PREFIX)) {
            config.put(name.substring(StreamsConfig.TOPIC_PREFIX.length()), value.toString());
          }
        });
    String name = StreamsConfig.REPLICATION_FACTOR_CONFIG;
    String given = String.valueOf(kafka.getOrDefault(name, -1));
    short replicas = (Short) ConfigDef.parseType(name, given, ConfigDef.Type.SHORT);
    if (replicas < 1 && replicas != -1) {
      throw new ConfigException(
          name, given, "it must be at least 1, or -1 for the broker's default");
    }
    return new ChangelogSettings(replicas == -1 ? null : replicas, config);
  }
}
