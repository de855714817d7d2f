package io.backbone.internal.replay.compare;

import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.result.SolveResult;

/** How a record's outcome in a replay stands to the live one. */
public enum Agreement {
  IDENTICAL,
  /** The same members, with other settings, bounds, proofs or names. */
  OTHER_CERTIFICATE,
  OTHER_SET,
  /** Withheld by both, or rejected by both for the same reason, in other words. */
  SAME_REFUSAL,
  /** A set on one side only, or another reason for having none. */
  OTHER_OUTCOME;

  static Agreement of(Measured now, Measured then) {
    if (now.outcome().equals(then.outcome())) {
      return IDENTICAL;
    }
    SolveResult ours = now.published();
    SolveResult theirs = then.published();
    if (ours != null && theirs != null) {
      return ours.dominatingSet().equals(theirs.dominatingSet()) ? OTHER_CERTIFICATE : OTHER_SET;
    }
    if (now.outcome() instanceof Outcome.Rejected one
        && then.outcome() instanceof Outcome.Rejected other) {
      return one.reason().equals(other.reason()) ? SAME_REFUSAL : OTHER_OUTCOME;
    }
    boolean bothWithheld =
        ours == null && theirs == null && now.result() != null && then.result() != null;
    return bothWithheld ? SAME_REFUSAL : OTHER_OUTCOME;
  }
}
