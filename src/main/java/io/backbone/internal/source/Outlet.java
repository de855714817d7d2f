package io.backbone.internal.source;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.problem.Snapshot;

/** Where snapshots go. Thread-safe. */
interface Outlet {
  /**
   * Returns once the snapshot is stored. An {@code InputException} says that it never will be, and
   * any other that it may be later.
   *
   * @param source is told if the processor rejects it
   */
  Position send(Snapshot snapshot, EndpointHealth source) throws InterruptedException;

  /** Whether the processor is known to hold this snapshot back until another confirms it. */
  boolean isHeldBack(String networkId, Position sent);

  /** Whether that is known, or cannot be ruled out. */
  default boolean mayBeHeldBack(String networkId, Position sent) {
    return isHeldBack(networkId, sent);
  }
}
