package io.backbone.internal.monitor.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.SetAnswer;
import io.backbone.internal.record.SourceHeaders;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The latest records of the rejection topic, without their bytes. They are also counted by reason
 * and network, so that a flood of one kind buries no other. Thread-safe.
 */
final class RecentRejections {
  static final int MOST = 100;
  private static final int MOST_REASONS = 64;
  private static final int MOST_GROUPS_OF_A_REASON = 50;
  static final int MOST_GROUPS = MOST_REASONS * MOST_GROUPS_OF_A_REASON;
  private static final int LONGEST_TEXT_BYTES = 1024;

  /**
   * One rejection.
   *
   * @param at its place in the rejection topic
   * @param source the input record, unless the headers lack it
   * @param ofSet whether that is one of {@code set}
   * @param stores whether it is a deferral that leaves settings stored
   */
  record Item(
      Position at,
      long timeMillis,
      @Nullable String networkId,
      String reason,
      String message,
      @Nullable Position source,
      boolean ofSet,
      boolean stores) {
    boolean isDeferral() {
      return ofSet && reason.equals(Reason.DEFERRED.code());
    }
  }

  /** The rejections of one network for one reason. */
  record Group(Item latest, long count, long firstMillis) {
    Group and(Group other) {
      return new Group(
          NEWEST_FIRST.compare(latest, other.latest) < 0 ? latest : other.latest,
          count + other.count,
          Math.min(firstMillis, other.firstMillis));
    }
  }

  private static final Comparator<Item> NEWEST_FIRST =
      Comparator.comparingLong(Item::timeMillis)
          .thenComparingInt(item -> item.at().partition())
          .thenComparingLong(item -> item.at().offset())
          .reversed();
  private static final Comparator<Group> LATEST_FIRST =
      Comparator.comparing(Group::latest, NEWEST_FIRST);

  private final NavigableSet<Item> newestFirst = new TreeSet<>(NEWEST_FIRST);
  private final Map<String, Map<Optional<String>, Group>> groups = new HashMap<>();
  private final Map<String, Long> counts = new TreeMap<>();
  private boolean overflowed;

  synchronized Item add(ConsumerRecord<byte[], byte[]> record) {
    byte[] key = record.key();
    OutputEvent.Rejected rejected = OutputEvent.Rejected.of(record.headers());
    SetAnswer answer = rejected.answer();
    Item item =
        new Item(
            Position.of(record),
            record.timestamp(),
            key == null ? null : text(key),
            shortened(rejected.reason()),
            shortened(rejected.message()),
            source(rejected.sourceHeaders()),
            answer != null,
            answer != null && answer.stored() != null);
    if (item.isDeferral()) {
      // Nothing was refused.
      return item;
    }
    newestFirst.add(item);
    if (newestFirst.size() > MOST) {
      newestFirst.pollLast();
    }
    if (groups.size() < MOST_REASONS || groups.containsKey(item.reason())) {
      count(item);
    }
    return item;
  }

  synchronized List<Item> latest(Predicate<Item> wanted, int most) {
    return newestFirst.stream().filter(wanted).limit(most).toList();
  }

  /** The latest group of each reason, then the second latest of each, and so on. */
  synchronized List<Group> groups(Predicate<Item> wanted) {
    Map<Group, Integer> ranks = new HashMap<>();
    for (Map<Optional<String>, Group> ofReason : groups.values()) {
      List<Group> sorted =
          ofReason.values().stream()
              .filter(group -> wanted.test(group.latest()))
              .sorted(LATEST_FIRST)
              .toList();
      for (int rank = 0; rank < sorted.size(); rank++) {
        ranks.put(sorted.get(rank), rank);
      }
    }
    return ranks.entrySet().stream()
        .sorted(
            Map.Entry.<Group, Integer>comparingByValue()
                .thenComparing(Map.Entry.comparingByKey(LATEST_FIRST)))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Whether groups have been dropped for lack of room. */
  synchronized boolean hasOverflowed() {
    return overflowed;
  }

  synchronized Map<String, Long> countsByReason() {
    return new TreeMap<>(counts);
  }

  private void count(Item item) {
    counts.merge(item.reason(), 1L, Long::sum);
    Map<Optional<String>, Group> ofReason =
        groups.computeIfAbsent(item.reason(), unused -> new HashMap<>());
    ofReason.merge(
        Optional.ofNullable(item.networkId()), new Group(item, 1, item.timeMillis()), Group::and);
    if (ofReason.size() > MOST_GROUPS_OF_A_REASON) {
      overflowed = true;
      ofReason.values().remove(Collections.max(ofReason.values(), LATEST_FIRST));
    }
  }

  private static @Nullable Position source(SourceHeaders headers) {
    try {
      return new SourceHeaders(shortened(headers.topic()), headers.partition(), headers.offset())
          .position();
    } catch (SerializationException notOurs) {
      return null;
    }
  }

  private static String shortened(@Nullable String header) {
    return header == null ? "" : text(header.getBytes(UTF_8));
  }

  private static String text(byte[] bytes) {
    return bytes.length <= LONGEST_TEXT_BYTES
        ? new String(bytes, UTF_8)
        : new String(bytes, 0, LONGEST_TEXT_BYTES, UTF_8) + "...";
  }
}
