package io.backbone.internal.problem.history;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that one set for a network's snapshots depends on.
 *
 * @param network every node, as its latest snapshot describes it, and every link that ever counted
 * @param settings with the snapshots' own options applied
 * @param from the earliest time that a snapshot states
 * @param to the latest
 * @param digest the sum of the snapshots' graph digests, modulo 2^256
 * @param neighbourhoods by node, the distinct ones, in an order that the snapshots' does not affect
 */
public record History(
    String networkId,
    NetworkGraph network,
    Settings settings,
    int snapshots,
    @Nullable Instant from,
    @Nullable Instant to,
    String digest,
    List<List<Neighbourhood>> neighbourhoods) {

  /** A node and its neighbours, in ascending order, and in how many snapshots it had just these. */
  public record Neighbourhood(int[] nodes, int snapshots) {}
}
