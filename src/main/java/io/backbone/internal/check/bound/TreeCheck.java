package io.backbone.internal.check.bound;

import io.backbone.internal.check.rule.ConnectionVerifier;
import io.backbone.internal.check.rule.Needs;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.result.Proof;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What the tree that the members form adds to their earnings.
 *
 * <p>Each member but a root hangs from a parent next to it. It earns the prices of its links, and
 * of the areas that it is in and its parent is not, and pays both prices of the link to its parent.
 * Each region has one root at most. Where members need only reach gateways, those are the roots.
 */
final class TreeCheck {
  /** Above this many neighbours for each node of an area, searching beats scanning. */
  private static final int HUB = 16;

  /** One of these is a root, or with {@code optional} may be, and then has these earnings. */
  record Roots(int[] nodes, long[] earnings, boolean optional) {}

  /** Is told of each entry's price, and of the node whose service calls for it. */
  interface Demand {
    void add(int owner, long price);
  }

  private final Needs needs;
  private final Graph graph;
  private final Needs.Promise promise;
  private final ProofReader reader;
  private final boolean fromGateways;
  private final boolean[] inTree;
  private final boolean[] canJoin;
  private final int[] anchors;

  /** The prices of the areas that a node is in. */
  private final long[] inside;

  private final long[] asRoot;

  /** By arc to a parent: the link's prices, and those of the areas that hold both ends. */
  private final long[] forgone;

  /** Turns each node's earnings from rows into the most that it earns as any member but a root. */
  TreeCheck(
      Needs needs,
      Needs.Promise promise,
      ProofReader reader,
      Proof.Tree tree,
      long[] earned,
      Demand demand) {
    if (!needs.joinsMembers() && !needs.settings.rooted()) {
      throw new ProofReader.BadProof("has a tree, but the set need not be connected and serve all");
    }
    this.needs = needs;
    this.graph = needs.graph;
    this.promise = promise;
    this.reader = reader;
    fromGateways = !needs.joinsMembers();
    inTree = new boolean[earned.length];
    canJoin = new boolean[earned.length];
    inside = new long[earned.length];
    asRoot = new long[earned.length];
    forgone = new long[2 * graph.linkCount()];
    anchors = reader.nodes(tree.anchors());
    for (int v = 0; v < earned.length; v++) {
      inTree[v] =
          needs.allowed(v)
              && (!fromGateways
                  || (promise.capped() ? needs.relaysAt(v, 0) : needs.isReachable(v)));
    }
    priceEntries(tree, demand);
    tree.links().forEach(link -> priceLink(link, earned));
    // Where one member in reach is all that a node needs, a member without a path is of no use.
    boolean unlinkedHelp =
        needs.settings.hasCapacities(needs.network)
            || Arrays.stream(promise.demands()).anyMatch(each -> each > 1);
    for (int v = 0; v < earned.length; v++) {
      boolean loose =
          fromGateways
              && (promise.capped() || !needs.isNeedy(v))
              && (unlinkedHelp || needs.network.role(v).isAlwaysMember());
      hang(v, !inTree[v] || loose, earned);
    }
  }

  private void priceEntries(Proof.Tree tree, Demand demand) {
    int[] lastEntry = new int[inside.length];
    int[] area = new int[inside.length];
    int number = 0;
    for (Proof.Entry entry : tree.entries()) {
      number++;
      int size = 0;
      int owner = -1;
      for (int v : reader.nodes(entry.nodes())) {
        owner = owner < 0 && promise.demands()[v] > 0 ? v : owner;
        reader.spend(graph.degree(v) + 1L);
        for (int arc = graph.firstArc(v) - 1; arc < graph.endArc(v); arc++) {
          int node = arc < graph.firstArc(v) ? v : graph.head(arc);
          if (lastEntry[node] != number) {
            lastEntry[node] = number;
            area[size++] = node;
          }
        }
      }
      if (owner < 0) {
        throw new ProofReader.BadProof("has an entry with no node that must be covered");
      }
      demand.add(owner, entry.price());
      for (int i = 0; i < size; i++) {
        priceArea(area[i], area, size, lastEntry, entry.price());
      }
    }
  }

  private void priceArea(int node, int[] area, int size, int[] lastEntry, long price) {
    inside[node] = Math.addExact(inside[node], price);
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

  /** A price on what is no link that a tree could use has no effect. */
  private void priceLink(Proof.TreeLink link, long[] earned) {
    int member = reader.node(link.member());
    int other = reader.node(link.other());
    long price = ProofReader.price(link.price());
    if (inTree[member] && inTree[other] && graph.arc(member, other) >= 0) {
      earned[member] = Math.addExact(earned[member], price);
      forgo(graph.arc(member, other), price);
      forgo(graph.arc(other, member), price);
    }
  }

  private void forgo(int arc, long price) {
    if (arc >= 0) {
      forgone[arc] = Math.addExact(forgone[arc], price);
    }
  }

  /** A loose node may also be a member that hangs from nothing. */
  private void hang(int node, boolean loose, long[] earned) {
    long least = loose ? inside[node] : Long.MAX_VALUE;
    for (int arc = graph.firstArc(node); inTree[node] && arc < graph.endArc(node); arc++) {
      int parent = graph.head(arc);
      if (inTree[parent] && !(fromGateways && promise.capped() && !needs.relaysAt(parent, 1))) {
        least = Math.min(least, forgone[arc]);
      }
    }
    canJoin[node] = least < Long.MAX_VALUE;
    asRoot[node] = Math.addExact(earned[node], inside[node]);
    earned[node] = canJoin[node] ? asRoot[node] - least : 0;
  }

  /** Whether the node can be a member without being a root. */
  boolean canJoin(int node) {
    return canJoin[node];
  }

  List<Roots> roots() {
    if (fromGateways) {
      return IntStream.range(0, inTree.length)
          .filter(needs::isGateway)
          .mapToObj(v -> among(new int[] {v}, false))
          .toList();
    }
    int[] region = ConnectionVerifier.lowestConnected(graph, needs::allowed);
    Map<Integer, IntStream.Builder> nodes = new TreeMap<>();
    IntStream.range(0, region.length)
        .filter(needs::allowed)
        .forEach(v -> nodes.computeIfAbsent(region[v], key -> IntStream.builder()).add(v));
    Map<Integer, Integer> anchorOf = new HashMap<>();
    Arrays.stream(anchors)
        .filter(v -> promise.demands()[v] > 0)
        .forEach(v -> anchorOf.putIfAbsent(region[v], v));
    List<Roots> roots = new ArrayList<>();
    nodes.forEach(
        (key, all) -> roots.add(rootsOf(all.build().toArray(), anchorOf.getOrDefault(key, -1))));
    return roots;
  }

  /** The root is in reach of the region's first anchor or, under a cap, its first pinned node. */
  private Roots rootsOf(int[] region, int anchor) {
    if (promise.capped()) {
      int[] pinned =
          Arrays.stream(region)
              .filter(v -> needs.network.role(v).isAlwaysMember())
              .limit(1)
              .toArray();
      return among(pinned.length == 0 ? region : pinned, pinned.length == 0);
    }
    return among(
        Arrays.stream(region)
            .filter(v -> anchor < 0 || anchor == v || graph.arc(v, anchor) >= 0)
            .toArray(),
        Arrays.stream(region).noneMatch(v -> promise.demands()[v] > 0));
  }

  private Roots among(int[] nodes, boolean optional) {
    return new Roots(nodes, Arrays.stream(nodes).mapToLong(v -> asRoot[v]).toArray(), optional);
  }
}
