package io.backbone.internal.processor.queue;

import io.backbone.internal.graph.Limits;
import java.util.Optional;

/** The heap that snapshots need, scaled from a measurement at the default limits. */
public record HeapNeed(Limits limits, long heapBytes) {
  private static final double BYTES_AT_DEFAULT_LIMITS = 2e9;

  /** That measurement is 1,000 bytes for a link, and few records spend under 10 on one. */
  private static final long BYTES_PER_RECORD_BYTE = 100;

  /** What to tell the operator, if this heap is too small for one snapshot at the limits. */
  public Optional<String> shortfall() {
    if (atLimits() <= heapBytes) {
      return Optional.empty();
    }
    return Optional.of(
        ("The heap has %d MiB, and snapshots at the limits need about %d MiB; if networks may be"
                + " that large, raise -Xmx, and otherwise lower --max-nodes and --max-links")
            .formatted(heapBytes >> 20, atLimits() >> 20));
  }

  /** For the decision on a record of this size. */
  long of(int recordBytes) {
    return Math.min(atLimits(), BYTES_PER_RECORD_BYTE * recordBytes);
  }

  private long atLimits() {
    double share =
        Math.max(
            limits.maxNodes() / (double) Limits.STREAM.maxNodes(),
            limits.maxLinks() / (double) Limits.STREAM.maxLinks());
    return (long) (BYTES_AT_DEFAULT_LIMITS * share);
  }
}
