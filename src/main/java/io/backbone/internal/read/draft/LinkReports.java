package io.backbone.internal.read.draft;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.Network;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.read.text.Notes;
import java.util.Arrays;

/** Links as they were reported, each from one end, until it is known which of them count. */
final class LinkReports {
  /** What a report says. */
  enum Kind {
    /** One end hears the other. */
    ONE_WAY,
    /** Both do. */
    BOTH_WAYS,
    /** This direction was measured, and nothing arrives. */
    SILENT,
    /** No link, though its ends are nodes. */
    LEFT_OUT;

    boolean isLink() {
      return this == ONE_WAY || this == BOTH_WAYS;
    }
  }

  private static final double UNHEARD = -1;

  int[] sources = new int[64];
  int[] targets = new int[64];
  double[] qualities = new double[64];
  Kind[] kinds = new Kind[64];
  int size;

  /** The input says that a report speaks for one direction. */
  boolean directed;

  void add(int source, int target, double quality, Kind kind) {
    if (size == sources.length) {
      sources = Arrays.copyOf(sources, 2 * size);
      targets = Arrays.copyOf(targets, 2 * size);
      qualities = Arrays.copyOf(qualities, 2 * size);
      kinds = Arrays.copyOf(kinds, 2 * size);
    }
    sources[size] = source;
    targets[size] = target;
    qualities[size] = quality;
    kinds[size++] = kind;
  }

  /** Builds the network, from a builder whose handles the ends are. */
  Network build(NetworkBuilder builder, ReadOptions options, Notes notes) {
    int oneWay = 0;
    int links = 0;
    boolean silent = false;
    for (int i = 0; i < size; i++) {
      silent |= kinds[i] == Kind.SILENT;
      if (kinds[i].isLink() && sources[i] != targets[i]) {
        links++;
        oneWay += kinds[i] == Kind.ONE_WAY ? 1 : 0;
        builder.linkOfAnyQuality(sources[i], targets[i], qualities[i]);
      }
    }
    Network network = builder.build();
    if (oneWay > 0 && options.amendments().links().bothWays()) {
      return heardBothWays(network, heard(network, builder), options.limits(), notes);
    }
    // Where links are seldom listed twice, once means both ways, as in any edge list.
    boolean oftenTwice = 3L * network.linkCount() <= 2L * links;
    if (oneWay > 0 && notes.areHeard() && (directed || silent || oftenTwice)) {
      noteOneWay(network, heard(network, builder), directed || silent, notes);
    }
    return network;
  }

  /** The best quality reported for each arc: NaN if unknown, {@link #UNHEARD} with no report. */
  private double[] heard(Network network, NetworkBuilder builder) {
    int[] index = new int[network.nodeCount()];
    Arrays.setAll(index, handle -> network.indexOf(builder.id(handle)));
    Graph graph = network.graph();
    double[] heard = new double[2 * graph.linkCount()];
    Arrays.fill(heard, UNHEARD);
    for (int i = 0; i < size; i++) {
      if (kinds[i].isLink() && sources[i] != targets[i]) {
        raise(heard, graph.arc(index[sources[i]], index[targets[i]]), qualities[i]);
        if (kinds[i] == Kind.BOTH_WAYS) {
          raise(heard, graph.arc(index[targets[i]], index[sources[i]]), qualities[i]);
        }
      }
    }
    return heard;
  }

  private static void raise(double[] heard, int arc, double quality) {
    if (!(heard[arc] >= 0) || quality > heard[arc]) {
      heard[arc] = quality;
    }
  }

  private static Network heardBothWays(Network all, double[] heard, Limits limits, Notes notes) {
    NetworkBuilder kept = new NetworkBuilder(limits);
    Graph graph = all.graph();
    for (int v = 0; v < all.nodeCount(); v++) {
      NodeFacts.of(all, v).writeTo(kept, kept.node(all.id(v)));
      for (int arc = graph.firstArc(v); arc < graph.endArc(v) && graph.head(arc) < v; arc++) {
        double quality = LinkFields.weaker(heard[arc], heard[graph.arc(graph.head(arc), v)]);
        if (quality <= 0) {
          notes.count("links left out by --both-ways");
        } else {
          kept.linkOfAnyQuality(v, graph.head(arc), quality);
        }
      }
    }
    return kept.build();
  }

  private static void noteOneWay(Network network, double[] heard, boolean sure, Notes notes) {
    Graph graph = network.graph();
    int oneWay = 0;
    int lopsided = 0;
    for (int v = 0; v < network.nodeCount(); v++) {
      for (int arc = graph.firstArc(v); arc < graph.endArc(v) && graph.head(arc) < v; arc++) {
        double quality = LinkFields.weaker(heard[arc], heard[graph.arc(graph.head(arc), v)]);
        oneWay += quality == UNHEARD ? 1 : 0;
        lopsided += quality >= 0 && quality < network.quality(arc) / 2 ? 1 : 0;
      }
    }
    if (sure || oneWay < network.linkCount()) {
      notes.count(
          "links counted that are reported one way only, which --both-ways leaves out", oneWay);
      notes.count(
          "links counted by a direction over twice as good as the other, which --both-ways would take",
          lopsided);
    }
  }
}
