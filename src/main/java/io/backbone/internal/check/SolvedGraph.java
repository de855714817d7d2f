package io.backbone.internal.check;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.fault.NodeFinder;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.SolveResult;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Rebuilds the graph that a result is about from the network as it was sent. */
final class SolvedGraph {
  private SolvedGraph() {}

  /** With the links that counted for a result, and the costs that it was solved with. */
  static NetworkGraph of(NetworkGraph asSent, SolveResult result, Faults faults) {
    return BatteryCostCheck.priced(
        rebuild(asSent, result.settings(), result.heldLinks(), faults), result, faults);
  }

  /** Keeps the links of unknown or sufficient quality, and those that the margin may hold. */
  static NetworkGraph rebuild(
      NetworkGraph given, Settings settings, List<Link> heldLinks, Faults faults) {
    NetworkGraph asSent = settings.rooted() ? given.withMarkedGateways() : given;
    BitSet heldArcs =
        heldLinks.isEmpty() ? new BitSet() : held(asSent, settings, heldLinks, faults);
    if (settings.minQuality() == 0) {
      return asSent;
    }
    return asSent.withLinks(
        (source, target, quality) ->
            Double.isNaN(quality)
                || quality >= settings.minQuality()
                || (!heldArcs.isEmpty() && heldArcs.get(asSent.graph().arc(source, target))));
  }

  /** Pins the members that a result of additions was bound to keep. */
  static NetworkGraph withKeptMembers(NetworkGraph network, SolveResult result, Faults faults) {
    int additions = result.certification().additions();
    if (additions <= 0) {
      return network;
    }
    boolean[] members = NodeFinder.mark(network, result.dominatingSet(), "the set", new Faults());
    boolean[] added = NodeFinder.mark(network, result.added(), "added", new Faults());
    long given =
        IntStream.range(0, members.length)
            .filter(v -> (members[v] && !added[v]) || network.role(v) == NodeRole.GATEWAY)
            .count();
    if (result.settings().maxMembers() != given + additions || !result.removed().isEmpty()) {
      faults.add(
          "with %d additions none is removed, and maxMembers is %d"
              .formatted(additions, given + additions));
    }
    return network.withPinned(v -> members[v] && !added[v]);
  }

  /** The arcs of the rightly held links, each from its lower end. */
  private static BitSet held(
      NetworkGraph asSent, Settings settings, List<Link> links, Faults faults) {
    // In decimal, because 0.8 - 0.1 is above 0.7 in binary.
    double floor =
        BigDecimal.valueOf(settings.minQuality())
            .subtract(BigDecimal.valueOf(settings.qualityMargin()))
            .doubleValue();
    BitSet held = new BitSet();
    NodeFinder sources = new NodeFinder(asSent);
    for (Link link : links) {
      int a = sources.find(link.source());
      int b = asSent.indexOf(link.target());
      int arc = a < 0 || b < 0 ? -1 : asSent.graph().arc(Math.min(a, b), Math.max(a, b));
      if (arc < 0) {
        faults.add("heldLinks names links that are not in the graph", link.source(), link.target());
      } else if (held.get(arc)) {
        faults.add("heldLinks names links twice", link.source(), link.target());
      } else if (asSent.quality(arc) >= floor && asSent.quality(arc) < settings.minQuality()) {
        held.set(arc);
      } else {
        faults.add("heldLinks names links outside the margin", link.source(), link.target());
      }
    }
    return held;
  }
}
