package io.backbone.internal.check;

import static java.lang.Math.addExact;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Network;
import io.backbone.internal.graph.Role;
import io.backbone.internal.result.Proof;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The part of a proof's bound that comes from the tree which the members form.
 *
 * <p>Each member but a root hangs from a parent next to it. It earns the prices of its links, and
 * of the areas that it is in and its parent is not, and pays both prices of the link to its parent.
 * Each region has one root. Where nodes are served from gateways, those are the roots instead, a
 * parent must be a node that can be served, and a node that cannot be served hangs from nothing.
 */
final class TreeCheck {
  /** Above this many neighbours for each node of an area, searching beats scanning. */
  private static final int HUB = 16;

  private final Network network;
  private final Graph graph;
  private final int[] demands;
  private final BigDecimal[] net;
  private final ProofReader reader;

  /** The prices of the areas that a node is in. */
  private final long[] inside;

  /** The prices of the links whose member a node is. */
  private final long[] earned;

  /** By arc to a parent: the link's prices, and those of the areas that hold both ends. */
  private final long[] forgone;

  /** {@code net} is each node's scaled cost less its load. */
  TreeCheck(Network network, int[] demands, BigDecimal[] net, ProofReader reader) {
    this.network = network;
    this.graph = network.graph();
    this.demands = demands;
    this.net = net;
    this.reader = reader;
    inside = new long[net.length];
    earned = new long[net.length];
    forgone = new long[2 * graph.linkCount()];
  }

  BigDecimal bound(Proof.Tree tree, boolean rooted) {
    BigDecimal total = priceEntries(tree);
    tree.links().forEach(this::priceLink);
    BigDecimal[] asChild = new BigDecimal[net.length];
    for (int v = 0; v < net.length; v++) {
      asChild[v] =
          !allowed(v)
              ? BigDecimal.ZERO
              : rooted && network.role(v) == Role.GATEWAY ? asRoot(v) : asChild(v, rooted);
      total = total.add(asChild[v]);
    }
    int[] anchors = reader.nodes(tree.anchors());
    return rooted ? total : total.add(cheapestRoots(anchors, asChild));
  }

  private BigDecimal priceEntries(Proof.Tree tree) {
    ExactSum total = new ExactSum();
    int[] lastEntry = new int[net.length];
    int[] area = new int[net.length];
    int number = 0;
    for (Proof.Entry entry : tree.entries()) {
      number++;
      int size = 0;
      boolean needed = false;
      for (int v : reader.nodes(entry.nodes())) {
        needed |= demands[v] > 0;
        reader.spend(graph.degree(v) + 1L);
        for (int arc = graph.firstArc(v) - 1; arc < graph.endArc(v); arc++) {
          int node = arc < graph.firstArc(v) ? v : graph.head(arc);
          if (lastEntry[node] != number) {
            lastEntry[node] = number;
            area[size++] = node;
          }
        }
      }
      if (!needed) {
        throw new ProofReader.BadProof("an entry of the proof has no node that must be covered");
      }
      total.addProduct(ProofReader.price(entry.price()), 1);
      for (int i = 0; i < size; i++) {
        priceArea(area[i], area, size, lastEntry, entry.price());
      }
    }
    return total.value();
  }

  private void priceArea(int node, int[] area, int size, int[] lastEntry, long price) {
    inside[node] = addExact(inside[node], price);
    if (graph.degree(node) / HUB > size) {
      reader.spend((long) HUB * size);
      for (int i = 0; i < size; i++) {
        forgo(graph.arc(node, area[i]), price);
      }
      return;
    }
    reader.spend(graph.degree(node) + 1L);
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      forgo(arc, price * (lastEntry[graph.head(arc)] == lastEntry[node] ? 1 : 0));
    }
  }

  /** A price on what is no link between two allowed nodes has no effect. */
  private void priceLink(Proof.TreeLink link) {
    int member = reader.node(link.member());
    int other = reader.node(link.other());
    long price = ProofReader.price(link.price());
    if (allowed(member) && allowed(other) && graph.arc(member, other) >= 0) {
      earned[member] = addExact(earned[member], price);
      forgo(graph.arc(member, other), price);
      forgo(graph.arc(other, member), price);
    }
  }

  private void forgo(int arc, long price) {
    if (arc >= 0) {
      forgone[arc] = addExact(forgone[arc], price);
    }
  }

  private BigDecimal asRoot(int node) {
    return net[node].subtract(BigDecimal.valueOf(addExact(earned[node], inside[node])));
  }

  /** The cheapest way of hanging from a parent or, where that is allowed, of being no member. */
  private BigDecimal asChild(int node, boolean rooted) {
    boolean unserved = rooted && demands[node] == 0;
    // No cheapest set holds a node that cannot be served, unless it must.
    boolean possible = unserved && network.role(node).isAlwaysMember();
    long least = unserved ? inside[node] : Long.MAX_VALUE;
    if (!unserved) {
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        if (allowed(graph.head(arc)) && (!rooted || demands[graph.head(arc)] > 0)) {
          possible = true;
          least = Math.min(least, forgone[arc]);
        }
      }
    }
    if (!possible) {
      return BigDecimal.ZERO;
    }
    BigDecimal hung = asRoot(node).add(BigDecimal.valueOf(least));
    return network.role(node).isAlwaysMember() ? hung : hung.min(BigDecimal.ZERO);
  }

  /**
   * What it adds to make one node of each region its root: one in reach of its first anchor, if it
   * has any.
   */
  private BigDecimal cheapestRoots(int[] anchors, BigDecimal[] asChild) {
    int[] region = ConnectionCheck.lowestConnected(graph, this::allowed);
    int[] anchorOf = new int[net.length];
    Arrays.fill(anchorOf, -1);
    for (int anchor : anchors) {
      if (region[anchor] >= 0 && anchorOf[region[anchor]] < 0) {
        anchorOf[region[anchor]] = anchor;
      }
    }
    Map<Integer, BigDecimal> cheapest = new HashMap<>();
    for (int v = 0; v < net.length; v++) {
      int anchor = region[v] < 0 ? -1 : anchorOf[region[v]];
      if (region[v] >= 0 && (anchor < 0 || anchor == v || graph.arc(v, anchor) >= 0)) {
        cheapest.merge(region[v], asRoot(v).subtract(asChild[v]), BigDecimal::min);
      }
    }
    return cheapest.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private boolean allowed(int node) {
    return network.role(node) != Role.EXCLUDED;
  }
}
