package io.backbone.oracle;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import java.util.Random;

/** Radio networks with gateways and excluded nodes, of the kind that rules are asked of. */
public final class RuleInstances {
  private RuleInstances() {}

  /** In half of them links thin out with distance, and in a third costs differ. */
  public static NetworkGraph draw(Random random, int nodes, int gateways) {
    double[] xs = random.doubles(nodes).toArray();
    double[] ys = random.doubles(nodes).toArray();
    double range = Math.sqrt(random.nextDouble(7, 11) / (Math.PI * nodes));
    double fading = random.nextBoolean() ? 0.6 : 0;
    int costliest = random.nextInt(3) == 0 ? 5 : 1;
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int v = 0; v < nodes; v++) {
      builder.node("n" + v);
      builder.cost(v, 1 + random.nextInt(costliest));
      builder.role(
          v,
          v < gateways
              ? NodeRole.GATEWAY
              : random.nextInt(8) == 0 ? NodeRole.EXCLUDED : NodeRole.CANDIDATE);
      for (int u = 0; u < v; u++) {
        double reach = range * (1 + fading * random.nextDouble(-1.2, 0.8));
        if (Math.hypot(xs[u] - xs[v], ys[u] - ys[v]) < reach) {
          builder.link(u, v);
        }
      }
    }
    return builder.build();
  }
}
