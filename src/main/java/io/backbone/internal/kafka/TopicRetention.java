package io.backbone.internal.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A retention as topic settings. Results are not deleted but compacted once they are that old, so
 * each network's last one, its current roles, stays for as long as the network does.
 */
final class TopicRetention {
  /** Kafka's default. Only closed segments are compacted, and only whole ones deleted. */
  private static final long LONGEST_SEGMENT_MILLIS = Duration.ofDays(7).toMillis();

  private TopicRetention() {}

  static Map<String, String> required(Duration retention, boolean results) {
    String millis = String.valueOf(retention.toMillis());
    return results && !retention.isNegative()
        ? Map.of(
            RETENTION_MS_CONFIG,
            millis,
            CLEANUP_POLICY_CONFIG,
            CLEANUP_POLICY_COMPACT,
            MIN_COMPACTION_LAG_MS_CONFIG,
            millis)
        : Map.of(RETENTION_MS_CONFIG, millis, CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);
  }

  /** Makes the broker free the disk soon after the time is up. */
  static Map<String, String> preferred(Duration retention, boolean results) {
    long millis = retention.toMillis();
    String segment =
        String.valueOf(
            millis < 0 ? LONGEST_SEGMENT_MILLIS : Math.min(millis, LONGEST_SEGMENT_MILLIS));
    return results && millis >= 0
        ? Map.of(
            SEGMENT_MS_CONFIG, segment, MAX_COMPACTION_LAG_MS_CONFIG, String.valueOf(2 * millis))
        : Map.of(SEGMENT_MS_CONFIG, segment);
  }

  /**
   * What a topic needs to have the retention that was asked for. If none was, only a topic that
   * would let current roles expire needs anything.
   */
  static Map<String, String> changes(
      Map<String, String> config, @Nullable Duration asked, boolean results) {
    Duration retention = asked != null ? asked : results ? expiry(config) : null;
    Map<String, String> changes = new TreeMap<>();
    if (retention != null && !hasAll(config, required(retention, results))) {
      changes.putAll(required(retention, results));
      changes.putAll(preferred(retention, results));
      changes.entrySet().removeAll(config.entrySet());
    }
    return changes;
  }

  /** Each line follows the topic's name. */
  static List<String> warnings(
      Map<String, String> config, @Nullable Duration asked, boolean results) {
    Map<String, String> changes = changes(config, asked, results);
    if (changes.isEmpty()) {
      return List.of();
    }
    String remedy =
        changes.entrySet().stream()
            .map(Object::toString)
            .collect(Collectors.joining(",", "; use kafka-configs --alter --add-config ", ""));
    return List.of(
        (asked == null
                ? "lets a quiet network's current roles expire"
                : "exists with retention.ms=%s and cleanup.policy=%s, so --topic-retention is not applied"
                    .formatted(config.get(RETENTION_MS_CONFIG), config.get(CLEANUP_POLICY_CONFIG)))
            + remedy);
  }

  /** Whether a key's last record may leave the topic, or give way to one that is rejected. */
  static boolean losesLastRecords(Map<String, String> config) {
    return expiry(config) != null
        || TopicWarnings.compacts(config)
        || Long.parseLong(config.getOrDefault(RETENTION_BYTES_CONFIG, TopicWarnings.UNLIMITED))
            >= 0;
  }

  private static boolean hasAll(Map<String, String> config, Map<String, String> settings) {
    return config.entrySet().containsAll(settings.entrySet());
  }

  /** After how long the topic deletes a record, if it does. */
  private static @Nullable Duration expiry(Map<String, String> config) {
    long millis = Long.parseLong(config.getOrDefault(RETENTION_MS_CONFIG, TopicWarnings.UNLIMITED));
    boolean deletes =
        config
            .getOrDefault(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE)
            .contains(CLEANUP_POLICY_DELETE);
    return deletes && millis > 0 && millis < Long.MAX_VALUE / 2 ? Duration.ofMillis(millis) : null;
  }
}
