package io.backbone.internal.decision;

import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Rejection;
import org.jspecify.annotations.Nullable;

/** What becomes of one input record. */
public sealed interface Decision {
  /** What to keep for the network from now on; null leaves its state alone. */
  byte @Nullable [] state();

  /**
   * Send these records and keep this state for the network.
   *
   * @param set null when the set is withheld
   */
  record Publish(Solved solved, @Nullable Payload set, Payload certification, byte[] state)
      implements Decision {}

  /** Send tombstones. The state has forgotten all but the network's order. */
  record Retire(String networkId, byte[] state) implements Decision {}

  /** Send no result. */
  record Reject(Rejection rejection, byte @Nullable [] state) implements Decision {}
}
