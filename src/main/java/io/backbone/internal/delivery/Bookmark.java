package io.backbone.internal.delivery;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/**
 * How far one target has got in one partition, as its consumer group stores it.
 *
 * @param frontier every record before it has been dealt with, but for those of networks behind
 * @param joinedAt where the partition ended when the target was new
 * @param owesCurrent whether the target may still lack some network's current roles
 * @param behind by the digest of a network's ID, the offset from which its records are still owed
 */
record Bookmark(long frontier, long joinedAt, boolean owesCurrent, Map<String, Long> behind) {
  private static final String VERSION = "1";
  private static final int FIXED_FIELDS = 4;

  static Bookmark ofNewTarget(long end) {
    return new Bookmark(end, end, true, Map.of());
  }

  /** An offset that someone has set with Kafka's tools has no metadata, and is taken as it is. */
  static Bookmark of(OffsetAndMetadata stored) {
    String[] fields = stored.metadata().split(" ", -1);
    if (!stored.metadata().matches(VERSION + " \\d{1,18} \\d{1,18} [01]( \\w+ \\d{1,18})*+")) {
      return new Bookmark(stored.offset(), stored.offset(), false, Map.of());
    }
    Map<String, Long> behind = new HashMap<>();
    for (int i = FIXED_FIELDS; i < fields.length; i += 2) {
      behind.put(fields[i], Long.valueOf(fields[i + 1]));
    }
    return new Bookmark(
        Long.parseLong(fields[1]), Long.parseLong(fields[2]), fields[3].equals("1"), behind);
  }

  /** The oldest record that may be owed, so that the group's lag is the target's. */
  long oldestOwed() {
    return behind.isEmpty() ? frontier : Math.min(frontier, Collections.min(behind.values()));
  }

  OffsetAndMetadata toOffset() {
    StringBuilder text =
        new StringBuilder(VERSION + " " + frontier + " " + joinedAt + (owesCurrent ? " 1" : " 0"));
    new TreeMap<>(behind)
        .forEach((network, offset) -> text.append(' ').append(network).append(' ').append(offset));
    return new OffsetAndMetadata(oldestOwed(), text.toString());
  }
}
