package io.backbone.internal.verify;

import io.backbone.internal.check.Checker;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.stored.StoredSettings;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A result as someone wrote it down, which may say less than Backbone does.
 *
 * @param place the file and line
 * @param result with neutral values in the fields that were not stated
 * @param unstated the JSON names of those fields
 * @param withheld it is a certification from the topics whose set was not published
 * @param across null unless it is a result for a whole history
 */
public record StatedResult(
    String place,
    SolveResult result,
    Set<String> unstated,
    boolean withheld,
    @Nullable Across across) {
  public boolean states(String field) {
    return !unstated.contains(field);
  }

  /** Whether it states the digest of this snapshot's graph, or none. */
  boolean fits(Snapshot snapshot) {
    return !states("graphDigest")
        || Checker.digest(StoredSettings.asSolved(snapshot, result).network(), result)
            .equals(result.graphDigest());
  }

  /** A stateless run, and a network that was retired, list the whole set as added. */
  boolean startsAfresh() {
    return result.added().size() == result.dominatingSet().size()
        && result.removed().isEmpty()
        && result.heldLinks().isEmpty()
        && result.churn() == 0;
  }
}
