package io.backbone.internal.problem;

/** Which method chooses the set. */
public enum PipelineKind {
  /** Reductions, exact solves and local search, on every link. */
  FULL,
  /** The Furones paper's stages alone. */
  PAPER
}
