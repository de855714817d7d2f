package io.backbone;

/** Whether a node may be a member of the backbone. */
public enum Role {
  /** May be chosen. The default. */
  CANDIDATE,
  /** Always chosen. */
  PINNED,
  /** Never chosen, but must still be covered. */
  EXCLUDED,
  /** Always chosen, and where traffic goes under {@link Options#withToGateway} and a hop limit. */
  GATEWAY,
  /**
   * A place where a node could be put up, at its cost. May be chosen, and needs no cover itself.
   */
  SITE
}
