package io.backbone;

/** How much work a solve may do. It is counted in steps, so results are the same on any machine. */
public enum Effort {
  /** For many or fast-changing networks. */
  FAST,
  /** The default. */
  BALANCED,
  /** For planning, when each member matters more than the wait. */
  THOROUGH
}
