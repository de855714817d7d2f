package io.backbone.internal.result;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link SolveResult} for a whole history says beyond one for a snapshot.
 *
 * @param share of the snapshots in which a node is present, in which it must be served
 * @param sometimesUnserved by ID, the nodes that are not served in every snapshot that has them
 * @param rows by the names under which the witness and the proof price them
 */
public record Across(
    double share,
    int snapshots,
    @Nullable Instant from,
    @Nullable Instant to,
    Map<String, Presence> sometimesUnserved,
    Map<String, Blocker> rows) {

  /** In how many snapshots a node is present, and in how many of those it is served. */
  public record Presence(int present, int served) {}

  /** Unless {@code nodes} hold enough members, {@code node} is served too seldom. */
  public record Blocker(String node, List<String> nodes) {}
}
