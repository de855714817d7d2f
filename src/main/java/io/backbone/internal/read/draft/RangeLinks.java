package io.backbone.internal.read.draft;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Links the nodes that are within range of each other, in time linear in nodes and links.
 *
 * <p>Space is cut into cubes as wide as the range, so only adjacent cubes are compared. Degrees
 * become points on a sphere, where the poles and the date line need no care.
 */
final class RangeLinks {
  private static final double EARTH_RADIUS_METRES = 6_371_008.8;

  /** So that nodes at 0.1 and 0.4 are within 0.3, although their doubles are not. */
  private static final double ROUNDING = 1 + 1e-9;

  private final double[] points;
  private final double reach;
  private final boolean flat;

  private RangeLinks(double[] points, double reach) {
    this.points = points;
    this.reach = reach * ROUNDING;
    this.flat = IntStream.range(0, points.length / 3).allMatch(v -> points[3 * v + 2] == points[2]);
  }

  /** Takes two indexes of positions. */
  interface Linker {
    void link(int one, int other);
  }

  /** The positions are all of one kind. */
  static void forEach(List<Coordinates> positions, double range, Linker linker) {
    boolean geographic = !positions.isEmpty() && positions.get(0).geographic();
    double[] points = new double[3 * positions.size()];
    for (int v = 0; v < positions.size(); v++) {
      Coordinates at = positions.get(v);
      double latitude = Math.toRadians(at.y());
      double longitude = Math.toRadians(at.x());
      double fromAxis = geographic ? EARTH_RADIUS_METRES * StrictMath.cos(latitude) : 0;
      points[3 * v] = geographic ? fromAxis * StrictMath.cos(longitude) : at.x();
      points[3 * v + 1] = geographic ? fromAxis * StrictMath.sin(longitude) : at.y();
      points[3 * v + 2] = geographic ? EARTH_RADIUS_METRES * StrictMath.sin(latitude) : at.z();
    }
    double angle = Math.min(Math.PI, range / EARTH_RADIUS_METRES);
    double chord = 2 * EARTH_RADIUS_METRES * StrictMath.sin(angle / 2);
    try {
      new RangeLinks(points, geographic ? chord : range).addTo(linker);
    } catch (InputException e) {
      throw e.at("--range " + Numbers.readable(range) + " may be too large");
    }
  }

  private void addTo(Linker linker) {
    int count = points.length / 3;
    int mask = 4 * Integer.highestOneBit(Math.max(1, count)) - 1;
    int[] first = new int[mask + 1];
    int[] next = new int[count];
    int[] visitor = new int[mask + 1];
    Arrays.fill(first, -1);
    Arrays.fill(visitor, -1);
    for (int v = 0; v < count; v++) {
      for (int cube = flat ? 9 : 0; cube < (flat ? 18 : 27); cube++) {
        int bucket = hash(v, cube % 3 - 1, cube / 3 % 3 - 1, cube / 9 - 1) & mask;
        // Two cubes may share a bucket.
        for (int u = visitor[bucket] == v ? -1 : first[bucket]; u >= 0; u = next[u]) {
          if (inRange(u, v)) {
            linker.link(u, v);
          }
        }
        visitor[bucket] = v;
      }
      int home = hash(v, 0, 0, 0) & mask;
      next[v] = first[home];
      first[home] = v;
    }
  }

  private int hash(int v, int dx, int dy, int dz) {
    long hash = mix(cube(points[3 * v]) + dx);
    hash = mix(hash + cube(points[3 * v + 1]) + dy);
    return (int) mix(hash + cube(points[3 * v + 2]) + dz);
  }

  private static long mix(long value) {
    long spread = value * 0x9E3779B97F4A7C15L;
    return spread ^ (spread >>> 32);
  }

  private long cube(double coordinate) {
    return (long) Math.floor(coordinate / (reach * 1.001));
  }

  private boolean inRange(int u, int v) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double apart = (points[3 * u + axis] - points[3 * v + axis]) / reach;
      sum += apart * apart;
    }
    return sum <= 1;
  }
}
