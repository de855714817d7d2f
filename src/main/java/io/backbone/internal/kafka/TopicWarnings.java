package io.backbone.internal.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_AFTER_MAX_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an operator should know about a topic's settings. Each line follows the topic's name. */
final class TopicWarnings {
  static final String BROKER_TIME = "LogAppendTime";
  static final String UNLIMITED = "-1";

  private TopicWarnings() {}

  static List<String> ofInput(Map<String, String> config, int maxBytes) {
    List<String> warnings = new ArrayList<>(ofLog(config));
    warnings.addAll(ofSnapshots(config));
    String largest = config.get(MAX_MESSAGE_BYTES_CONFIG);
    if (largest != null && Integer.parseInt(largest) < maxBytes) {
      warnings.add(
          ("takes snapshots of %s bytes at most (max.message.bytes), not the %d of max-bytes;"
                  + " a producer must compress larger ones")
              .formatted(largest, maxBytes));
    }
    if (!BROKER_TIME.equals(config.get(MESSAGE_TIMESTAMP_TYPE_CONFIG))) {
      String remedy = "; set its message.timestamp.type to " + BROKER_TIME;
      if (!UNLIMITED.equals(config.get(RETENTION_MS_CONFIG))) {
        warnings.add("may delete old history as soon as it is published" + remedy);
      }
      String lead = config.get(MESSAGE_TIMESTAMP_AFTER_MAX_MS_CONFIG);
      if (lead == null || Long.parseLong(lead) > Duration.ofDays(1).toMillis()) {
        warnings.add("lets a wrong clock make later snapshots look stale" + remedy);
      }
    }
    return warnings;
  }

  static List<String> ofLog(Map<String, String> config) {
    String bytes = config.getOrDefault(RETENTION_BYTES_CONFIG, UNLIMITED);
    return UNLIMITED.equals(config.get(RETENTION_MS_CONFIG)) && !UNLIMITED.equals(bytes)
        ? List.of(
            "keeps only %s bytes of each partition; to keep it for ever, set its retention.bytes to -1"
                .formatted(bytes))
        : List.of();
  }

  /** For the input and the detour. */
  static List<String> ofSnapshots(Map<String, String> config) {
    return compacts(config)
        ? List.of("is compacted, so a snapshot may be dropped before it is solved")
        : List.of();
  }

  static List<String> ofChangelog(
      Map<String, String> config, int replicas, ChangelogSettings asked) {
    List<String> warnings = new ArrayList<>();
    if (!CLEANUP_POLICY_COMPACT.equals(config.get(CLEANUP_POLICY_CONFIG))) {
      warnings.add("may lose a quiet network's state; set its cleanup.policy to compact");
    }
    String unchanged = "exists with %s, so the Kafka setting %s=%s is not applied; use %s";
    Short wanted = asked.replicas();
    if (wanted != null && wanted != replicas) {
      warnings.add(
          unchanged.formatted(
              "a replication factor of " + replicas,
              "replication.factor",
              wanted,
              "kafka-reassign-partitions"));
    }
    asked
        .config()
        .forEach(
            (name, value) -> {
              String actual = config.get(name);
              if (!sameValue(value, actual)) {
                String state = actual == null ? "no " + name : name + "=" + actual;
                warnings.add(unchanged.formatted(state, "topic." + name, value, "kafka-configs"));
              }
            });
    return warnings;
  }

  static boolean compacts(Map<String, String> config) {
    return config.getOrDefault(CLEANUP_POLICY_CONFIG, "").contains(CLEANUP_POLICY_COMPACT);
  }

  /** The broker gives a ratio of 1 back as 1.0. */
  private static boolean sameValue(String asked, @Nullable String actual) {
    return asked.equalsIgnoreCase(actual) || (asked + ".0").equals(actual);
  }
}
