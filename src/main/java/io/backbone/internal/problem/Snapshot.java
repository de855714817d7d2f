package io.backbone.internal.problem;

import io.backbone.internal.graph.NetworkGraph;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** One network at one time, with the settings that it asks for. */
public record Snapshot(
    String networkId, @Nullable Instant timestamp, NetworkGraph network, Overrides overrides) {
  private static final Instant FIRST_TIME =
      LocalDate.of(1, 1, 1).atStartOfDay().toInstant(ZoneOffset.UTC);
  private static final Instant END_OF_TIME =
      LocalDate.of(10_000, 1, 1).atStartOfDay().toInstant(ZoneOffset.UTC);

  /** Why a snapshot with no nodes is rejected, wherever it comes from. */
  public static final String NO_NODES =
      "the snapshot has no nodes, as a failed export has; to clear a network, retire it";

  /** Whether it is in the years 1 to 9999, which every reader can show. */
  public static boolean isPossibleTime(Instant time) {
    return !time.isBefore(FIRST_TIME) && time.isBefore(END_OF_TIME);
  }
}
