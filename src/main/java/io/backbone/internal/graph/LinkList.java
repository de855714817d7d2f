package io.backbone.internal.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Links as they were listed, in growing parallel arrays. */
final class LinkList {
  private int[] sources = new int[64];
  private int[] targets = new int[64];
  private double @Nullable [] qualities;
  private int size;

  int size() {
    return size;
  }

  void add(int source, int target, double quality) {
    if (size == sources.length) {
      sources = Arrays.copyOf(sources, size + size / 2);
      targets = Arrays.copyOf(targets, sources.length);
      if (qualities != null) {
        qualities = Arrays.copyOf(qualities, sources.length);
      }
    }
    if (qualities == null && !Double.isNaN(quality)) {
      qualities = new double[sources.length];
      Arrays.fill(qualities, 0, size, Double.NaN);
    }
    if (qualities != null) {
      qualities[size] = quality;
    }
    sources[size] = source;
    targets[size++] = target;
  }

  void renumber(int[] newIndex) {
    for (int i = 0; i < size; i++) {
      sources[i] = newIndex[sources[i]];
      targets[i] = newIndex[targets[i]];
    }
  }

  /** A link listed more than once gets the best quality that was given for it. */
  NetworkGraph toNetwork(NetworkGraph.Nodes nodes, Provenance provenance) {
    Graph graph = Graph.of(nodes.ids().length, sources, targets, size);
    if (qualities == null) {
      return new NetworkGraph(nodes, graph, null, provenance);
    }
    double[] arcQuality = new double[2 * graph.linkCount()];
    Arrays.fill(arcQuality, Double.NaN);
    for (int i = 0; i < size; i++) {
      if (sources[i] != targets[i]) {
        int arc = graph.arc(Math.max(sources[i], targets[i]), Math.min(sources[i], targets[i]));
        if (Double.isNaN(arcQuality[arc]) || qualities[i] > arcQuality[arc]) {
          arcQuality[arc] = qualities[i];
        }
      }
    }
    mirror(graph, arcQuality);
    return new NetworkGraph(nodes, graph, arcQuality, provenance);
  }

  /**
   * Copies from the arcs that lead to an earlier node, which each node's neighbours meet in order.
   */
  private static void mirror(Graph graph, double[] byArc) {
    int[] met = new int[graph.nodeCount()];
    for (int v = 0; v < met.length; v++) {
      for (int arc = graph.endArc(v) - 1; arc >= graph.firstArc(v) && graph.head(arc) > v; arc--) {
        int later = graph.head(arc);
        byArc[arc] = byArc[graph.firstArc(later) + met[later]++];
      }
    }
  }
}
