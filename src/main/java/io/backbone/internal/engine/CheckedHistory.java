package io.backbone.internal.engine;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.SolveResult;

/**
 * One checked set for a whole history.
 *
 * @param network every node, and every link that ever counted
 * @param solveNanos from the tallied history to the certified result
 */
public record CheckedHistory(
    NetworkGraph network, SolveResult result, Across across, long solveNanos) {}
