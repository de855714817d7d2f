package io.backbone;

/** Which method chooses the set. */
public enum Pipeline {
  /** Reductions, exact solves and local search, on every link. The default. */
  FULL,
  /** The stages of the Furones paper alone, for comparison. */
  PAPER
}
