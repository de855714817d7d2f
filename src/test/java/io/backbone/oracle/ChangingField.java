package io.backbone.oracle;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.history.History;
import io.backbone.internal.problem.history.HistoryTally;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Histories of radios in a square, whose longer links come and go, and which are at times off. */
public final class ChangingField {
  private static final double MEAN_DEGREE = 12;

  private ChangingField() {}

  /**
   * @param change the chance, at each step, that a link's state or a radio's is drawn anew
   */
  public static List<Snapshot> snapshots(int nodes, int count, double change, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] xs = random.doubles(nodes).sorted().toArray();
    double[] ys = random.doubles(nodes).toArray();
    double range = Math.sqrt(MEAN_DEGREE / (Math.PI * nodes));
    List<int[]> links = new ArrayList<>();
    List<Double> chances = new ArrayList<>();
    for (int v = 0; v < nodes; v++) {
      for (int u = v - 1; u >= 0 && xs[v] - xs[u] < range; u--) {
        double far = Math.hypot(xs[v] - xs[u], ys[v] - ys[u]) / range;
        if (far < 1) {
          links.add(new int[] {u, v});
          chances.add(2 * (1 - far * far));
        }
      }
    }
    boolean[] up = new boolean[links.size()];
    boolean[] on = new boolean[nodes];
    List<Snapshot> snapshots = new ArrayList<>();
    for (int step = 0; step < count; step++) {
      NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
      for (int v = 0; v < nodes; v++) {
        on[v] = step == 0 || random.nextDouble() < change ? random.nextInt(50) > 0 : on[v];
        if (on[v]) {
          builder.node("n" + v);
        }
      }
      for (int i = 0; i < up.length; i++) {
        if (step == 0 || random.nextDouble() < change) {
          up[i] = random.nextDouble() < chances.get(i);
        }
        int[] ends = links.get(i);
        if (up[i] && on[ends[0]] && on[ends[1]]) {
          builder.link(builder.node("n" + ends[0]), builder.node("n" + ends[1]));
        }
      }
      Instant time = Instant.EPOCH.plusSeconds(60L * step);
      snapshots.add(new Snapshot("field", time, builder.build(), Overrides.NONE));
    }
    return snapshots;
  }

  public static History tally(List<Snapshot> snapshots, Settings settings) {
    HistoryTally tally = new HistoryTally(snapshots.get(0).networkId(), settings);
    snapshots.forEach(tally::add);
    return tally.history();
  }
}
