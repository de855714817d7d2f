package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where an amended network's nodes and sites are, and the links that a range gives them. */
final class Placement {
  private final NetworkGraph read;
  private final NetworkBuilder builder;
  private final Map<String, NodeOverlay.Entry> newSites;
  private final List<@Nullable Coordinates> positions = new ArrayList<>();
  private final BitSet sites = new BitSet();

  /** The builder's first handles are the nodes of the network that was read. */
  Placement(NetworkGraph read, NetworkBuilder builder, Map<String, NodeOverlay.Entry> newSites) {
    this.read = read;
    this.builder = builder;
    this.newSites = newSites;
  }

  /** Takes the builder's next node. */
  void add(@Nullable Coordinates position, boolean site) {
    sites.set(positions.size(), site);
    positions.add(position);
  }

  boolean hasSites() {
    return !sites.isEmpty();
  }

  void requireNoNewSites() {
    if (!newSites.isEmpty()) {
      throw fault(
          read.nodeCount(), "site %s has no links; --range R links it to the nodes within R");
    }
  }

  void linkAll(double range) {
    int unplaced = positions.indexOf(null);
    if (unplaced >= 0) {
      throw fault(
          unplaced, "--range needs every node's position, but %s has none; --nodes can supply it");
    }
    link(IntStream.range(0, positions.size()).toArray(), range, (a, b) -> true);
  }

  /** Links only what a site is an end of. A link of the file's own keeps its quality. */
  void linkSites(double range, Notes notes) {
    for (int v = 0; v < read.nodeCount(); v++) {
      Coordinates at = positions.get(v);
      if (sites.get(v) && at == null && read.graph().degree(v) == 0) {
        throw fault(v, "site %s has neither links nor a position for --range");
      } else if (!sites.get(v) && (at == null || at.isOffTheGlobe())) {
        positions.set(v, null);
        notes.count("nodes with no position, which --range links to no site", read.id(v));
      }
    }
    int[] placed =
        IntStream.range(0, positions.size()).filter(v -> positions.get(v) != null).toArray();
    if (IntStream.of(placed).allMatch(sites::get)) {
      throw InputException.impossible(
          "--range needs the positions of the nodes that the sites are to reach; --nodes can supply them");
    }
    notes.say("the file's links are kept, and --range adds those of the sites");
    link(
        placed,
        range,
        (a, b) ->
            (sites.get(a) || sites.get(b))
                && (Math.max(a, b) >= read.nodeCount() || read.graph().arc(a, b) < 0));
  }

  private void link(int[] nodes, double range, BiPredicate<Integer, Integer> wanted) {
    List<Coordinates> all =
        IntStream.of(nodes).mapToObj(v -> Objects.requireNonNull(positions.get(v))).toList();
    List<Coordinates> plain = all.stream().filter(at -> !at.geographic()).toList();
    // A snapshot holds degrees as x and y, and a table of sites beside it may name them.
    boolean degrees =
        hasSites() && plain.size() < all.size() && Coordinates.couldBeDegrees(plain, range);
    List<Coordinates> placed =
        degrees ? all.stream().map(at -> new Coordinates(at.x(), at.y(), 0, true)).toList() : all;
    for (int i = 0; i < nodes.length; i++) {
      Coordinates at = placed.get(i);
      if (at.geographic() != placed.get(0).geographic()) {
        throw located(
            nodes[i],
            "--range needs one kind of position, but only one of %s and %s has latitude and longitude"
                .formatted(quote(builder.id(nodes[0])), quote(builder.id(nodes[i]))));
      } else if (at.isOffTheGlobe()) {
        throw located(
            nodes[i],
            "node %s is at latitude %s and longitude %s, which is not on the globe"
                .formatted(
                    quote(builder.id(nodes[i])),
                    Numbers.readable(at.y()),
                    Numbers.readable(at.x())));
      }
    }
    RangeLinks.forEach(
        placed,
        range,
        (a, b) -> {
          if (wanted.test(nodes[a], nodes[b])) {
            builder.link(nodes[a], nodes[b]);
          }
        });
  }

  private InputException fault(int node, String ofId) {
    return located(node, ofId.replace("%s", quote(builder.id(node))));
  }

  private InputException located(int node, String message) {
    NodeOverlay.Entry entry = newSites.get(builder.id(node));
    InputException fault = InputException.impossible(message);
    return entry == null ? fault : fault.at(entry.place());
  }
}
