package io.backbone.internal.solver.cover;

/** Arithmetic on whole numbers that the JDK lacks. */
public final class Whole {
  private Whole() {}

  public static long ceilDiv(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }

  /** The greatest that divides them all, and 1 if all are 0. */
  public static long commonDivisor(long[] numbers) {
    long divisor = 0;
    for (int i = 0; i < numbers.length && divisor != 1; i++) {
      for (long other = Math.abs(numbers[i]); other != 0; ) {
        long remainder = divisor % other;
        divisor = other;
        other = remainder;
      }
    }
    return Math.max(1, divisor);
  }
}
