package io.backbone.internal.explain;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Rooting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Service from sources through members, while one member has failed. The sources are the gateways;
 * or, of a connected set, the largest piece that the failure leaves; or else every member, for one
 * link.
 */
final class Supply {
  private final Reach reach;
  private final Rooting rooting;
  private final boolean[] served;
  private final boolean[] owed;
  private final Parts parts;
  private final Distances distances;

  /** Reaches the nodes that could join the set's parts. A cap may leave a part with no member. */
  private final Distances joinable;

  private int failed = -1;
  private boolean needsSource;

  /** Takes the nodes that must stay served. */
  Supply(Reach reach, Rooting rooting, boolean[] members, boolean[] served) {
    this.reach = reach;
    this.rooting = rooting;
    this.served = served;
    Graph graph = reach.graph();
    parts = new Parts(graph, members);
    int[] sources =
        rooting == Rooting.REGIONS
            ? parts.centres()
            : IntStream.range(0, members.length)
                .filter(v -> rooting == Rooting.NONE ? members[v] : reach.isGateway(v))
                .toArray();
    int maxHops =
        rooting == Rooting.NONE
            ? 1
            : rooting == Rooting.GATEWAYS ? reach.hopLimit() : members.length;
    owed =
        Indexed.marked(
            members.length, v -> served[v] || (rooting == Rooting.REGIONS && members[v]));
    distances = new Distances(graph, members, sources, maxHops, owed);
    joinable =
        new Distances(
            graph, Indexed.marked(members.length, reach::allowed), sources, members.length, owed);
  }

  /** Returns the nodes that lose service, the member perhaps among them. {@link #mend} follows. */
  int[] fail(int member) {
    failed = member;
    needsSource = rooting == Rooting.NONE;
    distances.watch(member, served[member]);
    if (rooting == Rooting.REGIONS && distances.isSource(member)) {
      int heir = parts.inLargestWithout(member);
      needsSource = heir < 0;
      if (heir >= 0) {
        distances.add(heir, true);
      }
    }
    distances.remove(member);
    return distances.lostNodes();
  }

  void mend() {
    distances.undoTo(0);
    distances.watch(failed, owed[failed]);
  }

  boolean isRestoredBy(int node) {
    int mark = distances.mark();
    boolean asSource = needsSource || (rooting == Rooting.REGIONS && !joinable.isServed(node));
    distances.add(node, asSource);
    boolean restored =
        distances.servesAll() && (rooting != Rooting.REGIONS || distances.isServed(node));
    distances.undoTo(mark);
    return restored;
  }

  /** The nodes from which a path through members leads to this one. */
  IntStream couldServe(int node) {
    List<Integer> order = new ArrayList<>(List.of(node));
    Set<Integer> met = new HashSet<>(order);
    for (int i = 0; i < order.size() && (i == 0 || rooting != Rooting.NONE); i++) {
      if (i == 0 || distances.isMember(order.get(i))) {
        Arrays.stream(reach.around(order.get(i), met::add)).forEach(order::add);
      }
    }
    return order.stream().mapToInt(Integer::intValue);
  }
}
