package io.backbone.internal.read.draft;

import java.util.Collection;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Where a node is.
 *
 * @param geographic x and y are degrees of longitude and latitude
 */
public record Coordinates(double x, double y, double z, boolean geographic) {
  boolean isOffTheGlobe() {
    return geographic && (Math.abs(y) > 90 || Math.abs(x) > 360);
  }

  /** Whether they fit on the globe, and lie so close that the range must be in another unit. */
  public static boolean couldBeDegrees(Collection<Coordinates> all, double range) {
    return Stream.<ToDoubleFunction<Coordinates>>of(Coordinates::x, Coordinates::y)
        .map(axis -> all.stream().mapToDouble(axis).summaryStatistics())
        .allMatch(
            axis ->
                axis.getMin() >= -180
                    && axis.getMax() <= 180
                    && 5 * (axis.getMax() - axis.getMin()) < range);
  }
}
