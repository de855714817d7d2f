package io.backbone.internal.solver.rules.bound;

import java.util.Arrays;

/** One kind of variable in an over-relaxed primal-dual method, with the length of each step. */
final class Iterate {
  /** A variable moves this many times as far as the plain method would; 2 would not converge. */
  private static final double RELAXATION = 1.8;

  double[] value;
  double[] step;

  Iterate(int count) {
    value = new double[count];
    step = new double[count];
  }

  /** Steps along the slope. */
  void slide(int i, double slope) {
    value[i] += RELAXATION * step[i] * slope;
  }

  /** Steps along the slope, and if {@code bounded} not above 0. */
  void slide(int i, double slope, boolean bounded) {
    slide(i, slope);
    value[i] = bounded ? Math.min(0, value[i]) : value[i];
  }

  /** Steps along the slope but not below 0, and returns the point twice as far as a plain step. */
  double climb(int i, double slope) {
    double from = value[i];
    double move = positivePart(from + step[i] * slope) - from;
    value[i] = positivePart(from + RELAXATION * move);
    return from + 2 * move;
  }

  /** The same for all, in loops that become vector code. Each slope gives way to its result. */
  void climbAll(double[] slope) {
    double[] from = value;
    double[] length = step;
    for (int i = 0; i < slope.length; i++) {
      slope[i] = positivePart(from[i] + length[i] * slope[i]) - from[i];
    }
    for (int i = 0; i < slope.length; i++) {
      double move = slope[i];
      slope[i] = from[i] + 2 * move;
      from[i] = positivePart(from[i] + RELAXATION * move);
    }
  }

  /** The same for one, and not above 1. */
  double climbToOne(int i, double slope) {
    double from = value[i];
    double move = withinOne(from + step[i] * slope) - from;
    value[i] = withinOne(from + RELAXATION * move);
    return from + 2 * move;
  }

  /** Keeps the first values. */
  void resize(int count) {
    if (count != value.length) {
      value = Arrays.copyOf(value, count);
      step = new double[count];
    }
  }

  // Branches here would be taken at random.
  private static double positivePart(double x) {
    return 0.5 * (x + Math.abs(x));
  }

  private static double withinOne(double x) {
    return 1 - positivePart(1 - positivePart(x));
  }

  void copy(Iterate other) {
    value = other.value.clone();
    step = new double[value.length];
  }
}
