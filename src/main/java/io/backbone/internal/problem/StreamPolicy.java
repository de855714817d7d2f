package io.backbone.internal.problem;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import java.time.Duration;
import java.util.Set;

/**
 * Everything but the records that decisions depend on.
 *
 * @param maxClockSkew how far a snapshot's time may be ahead of its record's timestamp
 * @param maxRecordBytes the largest output or state record that may be sent
 * @param keptLinks in lower case, the types and statuses of links that count although they would be
 *     left out
 * @param inputExpires so each network's state keeps a copy of its last snapshot
 */
public record StreamPolicy(
    Settings settings,
    Limits limits,
    Duration maxClockSkew,
    int maxRecordBytes,
    Set<String> keptLinks,
    boolean inputExpires) {
  /** Room for a record's key and framing, and for the headers of a rejection. */
  public static final int SMALLEST_RECORD_LIMIT = 16 << 10;

  /** Outputs may be a little larger than inputs, so that a rejection can hold all its bytes. */
  public static final StreamPolicy DEFAULT =
      new StreamPolicy(
          Settings.DEFAULT,
          Limits.STREAM,
          Duration.ofHours(1),
          Limits.STREAM.maxBytes() + (1 << 20));

  public StreamPolicy {
    keptLinks = Set.copyOf(keptLinks);
    if (maxClockSkew.isNegative()) {
      throw InputException.impossible("max-clock-skew must not be negative");
    }
    if (maxRecordBytes < SMALLEST_RECORD_LIMIT) {
      throw InputException.impossible(
          "max-record-bytes, and each topic's max.message.bytes, must be at least %d, not %d"
              .formatted(SMALLEST_RECORD_LIMIT, maxRecordBytes));
    }
  }

  /** A policy that keeps no link that is left out by default. */
  public StreamPolicy(Settings settings, Limits limits, Duration maxClockSkew, int maxRecordBytes) {
    this(settings, limits, maxClockSkew, maxRecordBytes, Set.of(), false);
  }

  public StreamPolicy keeping(Set<String> links) {
    return new StreamPolicy(settings, limits, maxClockSkew, maxRecordBytes, links, inputExpires);
  }

  public StreamPolicy withInputExpiring(boolean expires) {
    return new StreamPolicy(settings, limits, maxClockSkew, maxRecordBytes, keptLinks, expires);
  }

  public StreamPolicy with(Settings other) {
    return new StreamPolicy(other, limits, maxClockSkew, maxRecordBytes, keptLinks, inputExpires);
  }

  /** The same rules for topics that take no record larger than this. */
  public StreamPolicy within(int topicLimit) {
    return new StreamPolicy(
        settings,
        limits,
        maxClockSkew,
        Math.min(maxRecordBytes, topicLimit),
        keptLinks,
        inputExpires);
  }

  /** The bytes left for value and headers beside a key and the framing of record and batch. */
  public int roomBeside(int keyBytes) {
    return maxRecordBytes - keyBytes - 256;
  }
}
