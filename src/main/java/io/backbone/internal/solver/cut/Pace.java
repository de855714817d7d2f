package io.backbone.internal.solver.cut;

/**
 * How a round of cutting is spent.
 *
 * @param steps of the relaxation
 * @param orders of elimination, in the search for cuts
 * @param mostRows that one cut adds up
 * @param patience so many poor rounds in a row end the work
 * @param leastGain a round that closes less of the gap than this is a poor one
 */
public record Pace(int steps, int orders, int mostRows, int patience, double leastGain) {
  private static final double USUAL_LEAST_GAIN = 0.02;

  public Pace(int steps, int orders, int mostRows, int patience) {
    this(steps, orders, mostRows, patience, USUAL_LEAST_GAIN);
  }

  /** The same, for as long as there is a budget. */
  public Pace withoutEnd() {
    return new Pace(steps, orders, mostRows, Integer.MAX_VALUE);
  }
}
