package io.backbone.internal.verify;

import io.backbone.internal.problem.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * What has been checked of one network, which its next result and snapshot are judged by.
 *
 * @param last the last published result, if the file has it
 * @param heldBack the last snapshot, if it was held back for the links that it lost
 */
record NetworkHistory(@Nullable ResultCheck last, @Nullable Snapshot heldBack) {
  static final NetworkHistory NONE = new NetworkHistory(null, null);

  boolean holdsBack(Snapshot next) {
    return heldBack == null && last != null && last.holdsBack(next);
  }
}
