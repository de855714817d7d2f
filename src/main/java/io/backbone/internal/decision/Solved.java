package io.backbone.internal.decision;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Stage;
import java.util.Map;

/**
 * A snapshot with its result, which may be withheld, and what it took.
 *
 * @param recordTimestamp the input record's Kafka timestamp, in milliseconds
 * @param solveNanos from the built graph to the certified result
 * @param stageNanos that time by stage, for the stages that ran
 */
public record Solved(
    Position source,
    long recordTimestamp,
    Snapshot snapshot,
    SolveResult result,
    long solveNanos,
    Map<Stage, Long> stageNanos) {}
