package io.backbone.internal.read.draft;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.read.text.Notes;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Links as they were reported, until it is known which of them count. Of parallel reports the best
 * counts, and of two directions the worse. A direction that nobody reported is unknown.
 */
final class LinkReports {
  /** What a report speaks for. */
  enum Kind {
    /** One direction. */
    ONE_WAY,
    /** One direction, and that the other works. */
    MUTUAL,
    /** Both directions. */
    BOTH_WAYS,
    /** One direction, whose signal is too weak. */
    WEAK,
    /** Nothing: a Zigbee table lists the neighbour, but has not measured it. */
    UNMEASURED,
    /** Nothing, though its ends are nodes. */
    LEFT_OUT;

    boolean isLink() {
      return this == ONE_WAY || this == MUTUAL || this == BOTH_WAYS;
    }
  }

  // What is known of a direction, in the order in which a parallel report replaces it. A dead one
  // is 0, and any measured quality is above UNKNOWN.
  private static final double UNHEARD = -2;
  private static final double TOO_WEAK = -1;
  private static final double UNKNOWN = Double.MIN_VALUE;

  int[] sources = new int[64];
  int[] targets = new int[64];
  double[] qualities = new double[64];
  Kind[] kinds = new Kind[64];
  int size;

  /** The two directions of a link are measured apart. Otherwise they are parallel links. */
  boolean apart;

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

  /** Adds the links that count to the builder whose handles the ends are. */
  void addTo(NetworkBuilder builder, ReadOptions options, Omissions omitted, Notes notes) {
    boolean bothWays = options.amendments().links().bothWays();
    boolean measured = false;
    for (int i = 0; i < size && apart && !measured && !options.asListed(); i++) {
      measured = kinds[i] == Kind.WEAK || !Double.isNaN(qualities[i]);
    }
    if (!measured && !bothWays) {
      for (int i = 0; i < size; i++) {
        if (kinds[i].isLink() && sources[i] != targets[i]) {
          builder.linkOfAnyQuality(sources[i], targets[i], qualities[i]);
        }
      }
      return;
    }
    Graph pairs = Graph.of(builder.nodeCount(), sources, targets, size);
    double[] heard = heard(pairs, options.asListed());
    int oneWay = 0;
    int twoWays = 0;
    for (int v = 0; v < pairs.nodeCount(); v++) {
      for (int arc = pairs.firstArc(v); arc < pairs.endArc(v) && pairs.head(arc) < v; arc++) {
        double back = heard[pairs.arc(pairs.head(arc), v)];
        double worse = Math.min(heard[arc], back);
        double better = Math.max(heard[arc], back);
        if (better < 0 || worse == TOO_WEAK) {
          continue;
        } else if (bothWays && (worse == UNHEARD || (worse == 0 && options.asListed()))) {
          omitted.add("links that are reported one way only");
          continue;
        }
        double quality = (worse == UNHEARD || worse == UNKNOWN) ? better : worse;
        builder.linkOfAnyQuality(v, pairs.head(arc), quality == UNKNOWN ? Double.NaN : quality);
        oneWay += worse == UNHEARD && quality > 0 ? 1 : 0;
        twoWays += worse == UNHEARD ? 0 : 1;
      }
    }
    // Where no link is listed twice, once means both ways, as in any edge list.
    notes.count(
        "links counted that are reported one way only, which --both-ways leaves out",
        twoWays > 0 ? oneWay : 0);
  }

  private double[] heard(Graph pairs, boolean asListed) {
    double[] heard = new double[2 * pairs.linkCount()];
    Arrays.fill(heard, UNHEARD);
    BitSet vouchedFor = new BitSet();
    for (int i = 0; i < size; i++) {
      if (sources[i] != targets[i] && (kinds[i].isLink() || kinds[i] == Kind.WEAK)) {
        double value =
            kinds[i] == Kind.WEAK ? TOO_WEAK : Double.isNaN(qualities[i]) ? UNKNOWN : qualities[i];
        int out = pairs.arc(sources[i], targets[i]);
        int back = pairs.arc(targets[i], sources[i]);
        heard[out] = Math.max(heard[out], value);
        if (kinds[i] == Kind.BOTH_WAYS || (kinds[i] == Kind.MUTUAL && asListed)) {
          heard[back] = Math.max(heard[back], value);
        } else if (kinds[i] == Kind.MUTUAL) {
          vouchedFor.set(back);
        }
      }
    }
    vouchedFor.stream().filter(arc -> heard[arc] == UNHEARD).forEach(arc -> heard[arc] = UNKNOWN);
    return heard;
  }
}
