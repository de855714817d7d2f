package io.backbone.internal.problem;

/** A budget of work, not of time, so that results are the same on any machine. */
public enum EffortLevel {
  FAST,
  BALANCED,
  THOROUGH
}
