package io.backbone.internal.delivery;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/**
 * How far one target has got in one partition, as its consumer group stores it.
 *
 * <p>The metadata of an offset is short, so a network that is not at the pivot is named by one of
 * its records. Version 2 is {@code 2 PIVOT JOINED_AT OWES_CURRENT PARTITIONS [MARKS]}; the marks
 * are the gaps between their offsets, each followed by {@code +} if delivered or else {@code -},
 * deflated and in Base64.
 *
 * @param oldestOwed the committed offset, so that the group's lag is the target's
 * @param pivot records before it have been dealt with and the others are owed, but for the marks
 * @param joinedAt where the partition ended when the target was new
 * @param owesCurrent whether the target may lack some network's last record before the pivot
 * @param partitions of the topic when the target was new, or 0 if that is not known
 * @param marks by a record's offset, whether it is its network's last delivered or first owed one
 * @param pivots version 1's form of the marks: by the digest of a network's ID, its own pivot
 */
record Bookmark(
    long oldestOwed,
    long pivot,
    long joinedAt,
    boolean owesCurrent,
    int partitions,
    NavigableMap<Long, Boolean> marks,
    Map<String, Long> pivots) {
  /** Kafka's default {@code offset.metadata.max.bytes}. */
  private static final int LONGEST = 4096;

  private static final int COMMON_FIELDS = 4;
  private static final String COMMON = " \\d{1,18} \\d{1,18} [01]";

  static Bookmark at(long offset, boolean owesCurrent, int partitions) {
    return new Bookmark(offset, offset, offset, owesCurrent, partitions, new TreeMap<>(), Map.of());
  }

  /** An offset that someone has set with Kafka's tools has no metadata, and is taken as it is. */
  static Bookmark of(OffsetAndMetadata stored) {
    String text = stored.metadata();
    String[] fields = text.split(" ", -1);
    int partitions = 0;
    NavigableMap<Long, Boolean> marks = new TreeMap<>();
    Map<String, Long> pivots = new HashMap<>();
    if (text.matches("1" + COMMON + "( \\w+ \\d{1,18})*+")) {
      for (int i = COMMON_FIELDS; i < fields.length; i += 2) {
        pivots.put(fields[i], Long.valueOf(fields[i + 1]));
      }
    } else if (text.matches("2" + COMMON + " \\d{1,9}( [\\w+/=]+)?")) {
      partitions = Integer.parseInt(fields[COMMON_FIELDS]);
      if (fields.length > COMMON_FIELDS + 1) {
        marks = unpack(fields[COMMON_FIELDS + 1]);
      }
    } else {
      return at(stored.offset(), false, 0);
    }
    return new Bookmark(
        stored.offset(),
        Long.parseLong(fields[1]),
        Long.parseLong(fields[2]),
        fields[3].equals("1"),
        partitions,
        marks,
        pivots);
  }

  /** The first record that tells where some network stands. */
  long start() {
    return marks.isEmpty() ? oldestOwed : Math.min(oldestOwed, marks.firstKey());
  }

  boolean fits() {
    return toOffset().metadata().length() <= LONGEST;
  }

  OffsetAndMetadata toOffset() {
    String fixed = "2 " + pivot + " " + joinedAt + (owesCurrent ? " 1 " : " 0 ") + partitions;
    return new OffsetAndMetadata(oldestOwed, marks.isEmpty() ? fixed : fixed + " " + pack());
  }

  private String pack() {
    StringBuilder gaps = new StringBuilder();
    long before = 0;
    for (Map.Entry<Long, Boolean> mark : marks.entrySet()) {
      gaps.append(mark.getKey() - before).append(mark.getValue() ? '+' : '-');
      before = mark.getKey();
    }
    try (InputStream packed =
        new DeflaterInputStream(new ByteArrayInputStream(gaps.toString().getBytes(US_ASCII)))) {
      return Base64.getEncoder().encodeToString(packed.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static NavigableMap<Long, Boolean> unpack(String text) {
    NavigableMap<Long, Boolean> marks = new TreeMap<>();
    try (InputStream gaps =
        new InflaterInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(text)))) {
      long offset = 0;
      for (String gap : new String(gaps.readAllBytes(), US_ASCII).split("(?<=[+-])", 0)) {
        offset += Long.parseLong(gap, 0, gap.length() - 1, 10);
        marks.put(offset, gap.endsWith("+"));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return marks;
  }
}
