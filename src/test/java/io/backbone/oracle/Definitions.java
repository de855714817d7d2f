package io.backbone.oracle;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.Settings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rules word for word, by trying every failure and every start. Slow, and with none of the
 * product's reasoning. Both oracles rest on it.
 */
public final class Definitions {
  /**
   * Paths that the rules ask for: from any of the starts, to the node, without the failed one or
   * -1.
   */
  record Way(BitSet starts, int node, int failed) {}

  final NetworkGraph network;
  final Settings settings;
  final BitSet allowed;
  final BitSet needy;
  final BitSet gateways;

  /** The nodes that some set reaches, and those of them that need it. */
  final BitSet reachable;

  final BitSet servable;
  private final BitSet[] closed;

  public Definitions(NetworkGraph network, Settings settings) {
    this.network = network;
    this.settings = settings;
    Graph graph = network.graph();
    closed = new BitSet[network.nodeCount()];
    Arrays.setAll(closed, v -> nodes(u -> u == v || graph.arc(u, v) >= 0));
    allowed = nodes(v -> network.role(v) != NodeRole.EXCLUDED);
    needy = nodes(v -> network.role(v) != NodeRole.SITE);
    gateways = nodes(v -> settings.rooted() && network.role(v) == NodeRole.GATEWAY);
    reachable = reached(allowed);
    servable = both(reachable, needy);
  }

  BitSet closed(int node) {
    return closed[node];
  }

  private BitSet reached(BitSet set) {
    return settings.rooted() ? reach(gateways, set, -1, settings.maxHops()) : around(set);
  }

  int demand(int node) {
    int most = both(both(closed[node], allowed), reachable).cardinality();
    return servable.get(node) ? Math.min(settings.redundancy(), most) : 0;
  }

  int capacity(int node) {
    int own = network.capacity(node);
    return own >= 0 ? own : settings.capacity() > 0 ? settings.capacity() : closed.length;
  }

  boolean hasCapacities() {
    return settings.capacity() > 0 || !nodes(v -> network.capacity(v) >= 0).isEmpty();
  }

  boolean joinsMembers() {
    return settings.connected() || (settings.survivable() && !settings.rooted());
  }

  /** What is asked of the members themselves. */
  boolean allows(BitSet set) {
    return both(set, allowed).equals(set)
        && nodes(v -> network.role(v).isAlwaysMember() && !set.get(v)).isEmpty()
        && (settings.maxMembers() == 0 || set.cardinality() <= settings.maxMembers())
        && (!joinsMembers()
            || set.stream()
                .allMatch(
                    v ->
                        both(reach(only(v), allowed, -1, 0), set)
                            .equals(both(reach(only(v), set, -1, 0), set))));
  }

  /** Those of these nodes that have the members in reach that they need, and a way to a gateway. */
  BitSet covered(BitSet set, BitSet owed) {
    BitSet reached = reached(set);
    return nodes(
        v ->
            owed.get(v)
                && (!servable.get(v)
                    || (reached.get(v) && both(closed[v], set).cardinality() >= demand(v))));
  }

  /**
   * The paths among these nodes, or from the gateways, that the network has and the members lack.
   */
  Stream<Way> missingPaths(BitSet set, BitSet owed) {
    boolean sites = needy.cardinality() < closed.length;
    boolean joinsNodes =
        settings.connected()
            && settings.maxMembers() == 0
            && (settings.rooted() || hasCapacities() || sites);
    if (!settings.survivable() && !joinsNodes) {
      return Stream.empty();
    }
    List<BitSet> starts =
        joinsMembers() ? owed.stream().mapToObj(Definitions::only).toList() : List.of(gateways);
    return IntStream.range(-1, settings.survivable() ? closed.length : 0)
        .filter(failed -> failed < 0 || set.get(failed))
        .boxed()
        .flatMap(
            failed ->
                starts.stream()
                    .flatMap(
                        from -> {
                          BitSet missed = both(reach(from, allowed, failed, 0), owed);
                          missed.andNot(reach(from, set, failed, 0));
                          return missed.stream().mapToObj(v -> new Way(from, v, failed));
                        }));
  }

  /** How many of these nodes are members or find a seat, at most. */
  int seated(BitSet set, BitSet owed) {
    if (!hasCapacities()) {
      return owed.cardinality();
    }
    int limit = settings.maxHops();
    BitSet near =
        !settings.rooted()
            ? set
            : limit == 1 ? gateways : reach(gateways, set, -1, Math.max(0, limit - 1));
    int[] server = new int[closed.length];
    Arrays.fill(server, -1);
    return (int)
        owed.stream()
            .filter(
                v ->
                    set.get(v)
                        || !servable.get(v)
                        || seat(v, both(set, near), server, new BitSet()))
            .count();
  }

  private boolean seat(int client, BitSet servers, int[] server, BitSet tried) {
    for (int member : both(closed[client], servers).stream().toArray()) {
      if (!tried.get(member)) {
        tried.set(member);
        BitSet clients = nodes(v -> server[v] == member);
        if (clients.cardinality() < capacity(member)
            || clients.stream().anyMatch(v -> seat(v, servers, server, tried))) {
          server[client] = member;
          return true;
        }
      }
    }
    return false;
  }

  boolean holdsFor(BitSet set, BitSet owed) {
    return covered(set, owed).equals(owed)
        && seated(set, owed) == owed.cardinality()
        && missingPaths(set, owed).findAny().isEmpty();
  }

  /** The nodes for which no choice has room. */
  int roomless() {
    return servable.cardinality() - seated(allowed, servable);
  }

  /** The nodes whose failure parts two others, or one from the gateways, with all nodes chosen. */
  BitSet singlePoints() {
    List<BitSet> starts =
        joinsMembers() ? needy.stream().mapToObj(Definitions::only).toList() : List.of(gateways);
    return nodes(
        failed ->
            settings.survivable()
                && starts.stream()
                    .filter(from -> !joinsMembers() || !from.get(failed))
                    .anyMatch(
                        from -> {
                          BitSet lost = both(reach(from, allowed, -1, 0), needy);
                          lost.andNot(reach(from, allowed, failed, 0));
                          lost.clear(failed);
                          return !lost.isEmpty();
                        }));
  }

  BitSet reach(BitSet starts, BitSet relays, int failed, int hops) {
    BitSet seen = nodes(v -> starts.get(v) && v != failed);
    BitSet front = seen;
    for (int hop = 0; !front.isEmpty() && (hops == 0 || hop < hops); hop++) {
      front = around(front);
      front.andNot(seen);
      if (failed >= 0) {
        front.clear(failed);
      }
      seen.or(front);
      front.and(relays);
    }
    return seen;
  }

  private BitSet around(BitSet nodes) {
    BitSet around = new BitSet();
    for (int v = nodes.nextSetBit(0); v >= 0; v = nodes.nextSetBit(v + 1)) {
      around.or(closed[v]);
    }
    return around;
  }

  BitSet nodes(IntPredicate wanted) {
    BitSet nodes = new BitSet();
    for (int v = 0; v < network.nodeCount(); v++) {
      nodes.set(v, wanted.test(v));
    }
    return nodes;
  }

  static BitSet both(BitSet some, BitSet others) {
    BitSet both = (BitSet) some.clone();
    both.and(others);
    return both;
  }

  static BitSet only(int node) {
    BitSet one = new BitSet();
    one.set(node);
    return one;
  }
}
