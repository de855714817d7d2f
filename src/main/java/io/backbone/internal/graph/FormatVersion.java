package io.backbone.internal.graph;

/**
 * The rules under which a result was made: which links and nodes of its input counted, and how
 * exact its claims must be. To check a result, its input is read again under its version.
 */
public record FormatVersion(int number) {
  /** Of releases 0.1.0 and 0.2.0, whose results state none. */
  public static final FormatVersion UNSTATED = new FormatVersion(2);

  public static final FormatVersion V3 = new FormatVersion(3);

  /** Of the results that this release makes. */
  public static final FormatVersion CURRENT = V3;

  public boolean isBefore(FormatVersion other) {
    return number < other.number;
  }

  /** Whether every link that was listed counted, dead links and tunnels among them. */
  public boolean countsLinksAsListed() {
    return isBefore(V3);
  }

  /** Whether this release knows its rules. */
  public boolean isKnown() {
    return !isBefore(UNSTATED) && !CURRENT.isBefore(this);
  }
}
