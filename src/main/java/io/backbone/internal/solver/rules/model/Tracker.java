package io.backbone.internal.solver.rules.model;

/**
 * Follows a {@link Selection} for one rule. It may veto the moves that would unlink members, and it
 * says which members count in its rows. It must follow any move, as moves are taken back by force.
 */
public interface Tracker {
  void joined(int node);

  void left(int node);

  default boolean mayJoin(int node) {
    return true;
  }

  /** A quick look: true if the member cannot leave, or lately could not. */
  default boolean holds(int member) {
    return false;
  }

  default boolean mayLeave(int member) {
    return !holds(member);
  }

  /** Whether a node that has just joined can pass traffic on. */
  default boolean letsRelay(int node) {
    return true;
  }

  default void relayingChanged(int node) {}

  /**
   * Until the next call only these nodes move, and an answer may err on the safe side rather than
   * look at more than about {@code sight} members. With no nodes given, any may move.
   */
  default void focus(int[] cell, int sight) {}

  /** Makes up for what it has overlooked. */
  default void catchUp() {}

  /** Whether it links members, so that closing a cycle may free one. */
  default boolean links() {
    return true;
  }
}
