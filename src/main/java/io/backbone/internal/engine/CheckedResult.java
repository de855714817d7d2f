package io.backbone.internal.engine;

import io.backbone.internal.result.SolveResult;

/**
 * A checked result, and what to hand to the network's next solve.
 *
 * @param solveNanos from the built graph to the certified result
 */
public record CheckedResult(SolveResult result, Memory memory, long solveNanos) {}
