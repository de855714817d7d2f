package io.backbone.internal.replay.history;

import java.time.Instant;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What a topic's settings allow the broker to delete.
 *
 * @param keptSince nothing written after this time, in milliseconds, can have expired
 * @param wholeSince nor can anything written after this one have been compacted away
 */
public record Retention(boolean compacts, long keptSince, long wholeSince) {

  public static Retention of(Map<String, String> config, Instant now) {
    long millis = Long.parseLong(config.getOrDefault(TopicConfig.RETENTION_MS_CONFIG, "-1"));
    long bytes = Long.parseLong(config.getOrDefault(TopicConfig.RETENTION_BYTES_CONFIG, "-1"));
    String policy = config.getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, "");
    long lag = Long.parseLong(config.getOrDefault(TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, "0"));
    // Deletion by size, or by hand from a topic that keeps all, follows no clock.
    return new Retention(
        policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT),
        millis < 0 || bytes >= 0 ? Long.MAX_VALUE : now.toEpochMilli() - millis,
        lag == 0 ? Long.MAX_VALUE : now.toEpochMilli() - lag);
  }
}
