package io.backbone.oracle;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import java.util.Random;

/** Radios at random places in a square, whose links thin out with distance. */
public final class FadingField {
  private FadingField() {}

  /** It takes quadratic time. */
  public static NetworkGraph network(int nodes, double meanDegree, long seed) {
    Random random = new Random(seed);
    double squaredRange = meanDegree / (Math.PI * nodes);
    double[] xs = random.doubles(nodes).toArray();
    double[] ys = random.doubles(nodes).toArray();
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int v = 0; v < nodes; v++) {
      builder.node("n" + v);
      for (int u = 0; u < v; u++) {
        double dx = xs[u] - xs[v];
        double dy = ys[u] - ys[v];
        double squaredRanges = (dx * dx + dy * dy) / squaredRange;
        if (squaredRanges <= 4 && random.nextDouble() < StrictMath.exp(-squaredRanges)) {
          builder.link(u, v);
        }
      }
    }
    return builder.build();
  }
}
