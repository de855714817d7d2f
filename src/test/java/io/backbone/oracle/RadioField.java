package io.backbone.oracle;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import java.util.Arrays;
import java.util.Random;

/** Radios at random places in a square, linked when in range of each other. */
public final class RadioField {
  private final Random random;
  private final double range;
  private final double[] xs;
  private final double[] ys;

  public RadioField(int nodes, double meanDegree, long seed) {
    random = new Random(seed);
    range = Math.sqrt(meanDegree / (Math.PI * nodes));
    xs = random.doubles(nodes).toArray();
    ys = random.doubles(nodes).toArray();
  }

  /** One radio in fifty takes a step of about a fifth of the range. */
  public void move() {
    for (int v = 0; v < xs.length; v++) {
      if (random.nextInt(50) == 0) {
        xs[v] = stepFrom(xs[v]);
        ys[v] = stepFrom(ys[v]);
      }
    }
  }

  /** One radio takes a few such steps at once. */
  public void jump() {
    int v = random.nextInt(xs.length);
    xs[v] = stepFrom(stepFrom(stepFrom(xs[v])));
    ys[v] = stepFrom(stepFrom(stepFrom(ys[v])));
  }

  /** The network as it is now, built in linear time with a grid of squares one range wide. */
  public NetworkGraph network() {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    int side = (int) (1 / range) + 3;
    int[] firstIn = new int[side * side];
    int[] next = new int[xs.length];
    Arrays.fill(firstIn, -1);
    for (int v = 0; v < xs.length; v++) {
      builder.node("n" + v);
      int square = (1 + (int) (xs[v] / range)) * side + 1 + (int) (ys[v] / range);
      for (int near = 0; near < 9; near++) {
        for (int u = firstIn[square + (near / 3 - 1) * side + near % 3 - 1]; u >= 0; u = next[u]) {
          double dx = xs[u] - xs[v];
          double dy = ys[u] - ys[v];
          if (dx * dx + dy * dy <= range * range) {
            builder.link(u, v);
          }
        }
      }
      next[v] = firstIn[square];
      firstIn[square] = v;
    }
    return builder.build();
  }

  private double stepFrom(double place) {
    return Math.max(0, Math.min(1, place + random.nextGaussian() * range / 6));
  }
}
