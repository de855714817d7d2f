package io.backbone.internal.explain;

import io.backbone.internal.check.Checker;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.SolveResult;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Shares out among a result's added members the nodes that it serves, and that its kept members do
 * not. Each goes to one member, so the gains add up.
 */
public final class Gains {
  /** A member with the gain that it had when it was last counted. */
  private record Offer(int member, long gain) {}

  private final NetworkGraph network;
  private final Graph graph;
  private final boolean[] open;
  private final Map<Integer, List<Integer>> byMember = new LinkedHashMap<>();

  private Gains(NetworkGraph network) {
    this.network = network;
    graph = network.graph();
    open = new boolean[network.nodeCount()];
  }

  /** By added member, the largest gain first. The result must be one of this network. */
  public static Map<String, List<String>> of(NetworkGraph asSent, SolveResult result) {
    Set<String> kept = new HashSet<>(result.dominatingSet());
    result.added().forEach(kept::remove);
    Set<String> gained =
        Checker.unserved(asSent, result.settings(), result.heldLinks(), kept).keySet();
    result.leftOut().forEach(gained::remove);
    Gains gains = new Gains(Checker.solvedGraph(asSent, result));
    gained.forEach(id -> gains.open[asSent.indexOf(id)] = true);
    result.added().forEach(id -> gains.byMember.put(asSent.indexOf(id), new ArrayList<>()));
    Map<String, String> servers = result.assignments();
    if (servers != null && result.settings().hasCapacities(asSent)) {
      servers.forEach((node, server) -> gains.credit(asSent.indexOf(node), asSent.indexOf(server)));
    }
    gains.creditThoseInReach();
    gains.creditTheNearest(kept);
    return gains.byId();
  }

  private void credit(int node, int member) {
    List<Integer> gain = byMember.get(member);
    if (open[node] && gain != null) {
      open[node] = false;
      gain.add(node);
    }
  }

  /** Whichever member reaches the most takes its nodes first. */
  private void creditThoseInReach() {
    Queue<Offer> offers =
        new PriorityQueue<>(
            Comparator.comparingLong(Offer::gain).reversed().thenComparingInt(Offer::member));
    byMember.keySet().forEach(member -> offers.add(offer(member)));
    while (!offers.isEmpty()) {
      Offer stated = offers.remove();
      Offer now = offer(stated.member());
      if (now.equals(stated)) {
        reach(now.member()).forEach(v -> credit(v, now.member()));
      } else {
        offers.add(now);
      }
    }
  }

  private Offer offer(int member) {
    return new Offer(member, reach(member).filter(v -> open[v]).count());
  }

  /** The rest hear a kept member, for which an added one has opened a path or made room. */
  private void creditTheNearest(Set<String> kept) {
    int[] nearest = new int[open.length];
    Arrays.fill(nearest, -1);
    byMember.keySet().forEach(member -> nearest[member] = member);
    spread(nearest, v -> nearest[v] == v || kept.contains(network.id(v)));
    spread(nearest, v -> true);
  }

  private void spread(int[] nearest, IntPredicate relays) {
    Queue<Integer> queue = new ArrayDeque<>();
    IntStream.range(0, nearest.length).filter(v -> nearest[v] >= 0).forEach(queue::add);
    while (!queue.isEmpty()) {
      int from = queue.remove();
      for (int v : relays.test(from) ? reach(from).toArray() : new int[0]) {
        if (nearest[v] < 0) {
          nearest[v] = nearest[from];
          credit(v, nearest[v]);
          queue.add(v);
        }
      }
    }
  }

  private IntStream reach(int node) {
    return IntStream.rangeClosed(graph.firstArc(node), graph.endArc(node))
        .map(arc -> arc < graph.endArc(node) ? graph.head(arc) : node);
  }

  private Map<String, List<String>> byId() {
    Map<String, List<String>> byId = new LinkedHashMap<>();
    byMember.entrySet().stream()
        .sorted(Comparator.comparingInt(gain -> -gain.getValue().size()))
        .forEach(
            gain ->
                byId.put(
                    network.id(gain.getKey()),
                    gain.getValue().stream().sorted().map(network::id).toList()));
    return byId;
  }
}
