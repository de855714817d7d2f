package io.backbone.internal.check.rule;

import io.backbone.internal.check.fault.Faults;

/** Checks one rule. */
interface Verifier {
  /** Is told of each node for which the rule fails. */
  interface Failures {
    void at(int node, String fault);
  }

  /** Checks the rule for the owed nodes. What it asks of the set as a whole goes to the faults. */
  void check(boolean[] members, boolean[] owed, Failures failures, Faults faults);

  /** How many of a separator's nodes are members if the rule holds for {@code node}. */
  default int demandOf(int node, Flood separator, Needs.Promise promise) {
    return 0;
  }

  /** Marks the members of every set that serves all. */
  default void force(boolean[] members) {}
}
