package io.backbone.internal.solver.rules.model;

/** The trees that the members are known to form. */
public enum Rooting {
  NONE,
  /** One at each gateway. */
  GATEWAYS,
  /** One in each component of the nodes that may be chosen. */
  REGIONS
}
