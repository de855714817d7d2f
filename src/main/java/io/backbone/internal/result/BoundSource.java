package io.backbone.internal.result;

import java.util.Locale;

/** A means by which a lower bound was proved. */
public enum BoundSource {
  /** The published prices. */
  WITNESS,
  /** Reductions that keep the optimum, the paper's first cascade among them. */
  REDUCTIONS,
  /** The tree-decomposition DP. */
  DP,
  /** A search that ran to its end. */
  BRANCH_AND_BOUND,
  /** Prices rounded up in each component of the reduced problem. */
  COMPONENT_PRICES,
  /** Exact solves of disjoint regions, with prices on what lies between them. */
  REGIONS,
  /** The optima of the pieces of Baker's scheme. */
  BAKER,
  /** What a connected set needs beyond covering. */
  CONNECTIVITY,
  /** Cutting planes that the record does not hold, or not all of. */
  CUTS,
  /** The published proof. */
  PROOF,
  /** The room that nodes need among members of limited capacity. */
  CAPACITY;

  /** What a proof rests on, for where it is not published. */
  public static BoundSource ofProof(boolean hasPaths, boolean hasCrowds) {
    return hasPaths ? CONNECTIVITY : hasCrowds ? CAPACITY : CUTS;
  }

  /** Whether the record holds all that is needed to check a bound that rests on this label. */
  public static boolean isCheckable(String label) {
    return label.equals("witness") || label.equals("proof");
  }

  /** The name in records, such as {@code branch-and-bound}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
