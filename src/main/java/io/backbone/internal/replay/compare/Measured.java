package io.backbone.internal.replay.compare;

import io.backbone.internal.decision.Decision;
import io.backbone.internal.message.InputException;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.result.SolveResult;
import org.jspecify.annotations.Nullable;

/** An outcome with its result, which a rejection and a retirement lack. */
record Measured(Outcome outcome, @Nullable SolveResult result) {
  static Measured of(Decision decision) {
    return new Measured(
        Outcome.of(decision),
        decision instanceof Decision.Publish publish ? publish.solved().result() : null);
  }

  /** Null if there is no live outcome, or its settings mean nothing to this release. */
  static @Nullable Measured ofLive(@Nullable Outcome outcome) {
    if (outcome instanceof Outcome.Certified live) {
      try {
        return new Measured(live, AvroMapping.toResult(live.set(), live.certification()));
      } catch (InputException unusable) {
        return null;
      }
    }
    return outcome == null ? null : new Measured(outcome, null);
  }

  /** The result, unless its set was withheld. */
  @Nullable SolveResult published() {
    return outcome instanceof Outcome.Certified certified && certified.set() != null
        ? result
        : null;
  }
}
