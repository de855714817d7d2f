package io.backbone.internal.check.rule;

import io.backbone.internal.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks that any two terminals which can reach each other do so through members.
 *
 * <p>A failure leaves sides of the members, each within a side of the allowed nodes. Where one is
 * touched by as many terminals as the side around it, all is well. Only the few other sides, such
 * as cliques without a member, are looked at pair by pair.
 */
final class PathCheck {
  /** More would only take time, as each is a search of its side. */
  private static final int MOST_FAILURES = 6;

  private static final String CUT_OFF =
      "nodes are cut off when one member fails, though another path exists";

  private final Needs needs;
  private final boolean[] members;
  private final Touches possible;
  private final Touches chosen;

  /** A node of each region whose own members do not join its terminals. */
  private final List<Integer> unjoined = new ArrayList<>();

  PathCheck(Needs needs, boolean[] members, boolean[] terminals) {
    this.needs = needs;
    this.members = needs.marked(v -> members[v] && needs.allowed(v));
    possible = new Touches(needs, needs::allowed, new int[0], terminals);
    chosen = new Touches(needs, v -> this.members[v], new int[0], terminals);
  }

  /** While nothing fails. Says whether all was well. */
  boolean checkWhole(Verifier.Failures failures) {
    int[] most = new int[2 * members.length + 1];
    for (int v = 0; v < members.length; v++) {
      if (members[v]) {
        int region = possible.tree.component(v);
        most[region] = Math.max(most[region], chosen.inComponentOf(v));
      }
    }
    boolean well = true;
    for (int v = 0; v < members.length; v++) {
      if (needs.allowed(v)
          && possible.inComponentOf(v) > Math.max(1, most[possible.tree.component(v)])) {
        most[possible.tree.component(v)] = Integer.MAX_VALUE;
        unjoined.add(v);
        well &=
            !finds(
                v,
                -1,
                "nodes do not reach each other through members, though they could",
                failures);
      }
    }
    return well;
  }

  /** Follows {@link #checkWhole}. */
  void checkFailures(Verifier.Failures failures) {
    int found = 0;
    for (int start : unjoined) {
      // Terminals that hear other regions may rely on members there, which can fail too.
      int[] among = possible.reachedFrom(start, -1);
      boolean relying =
          Arrays.stream(among)
                  .filter(v -> !needs.allowed(v) && chosen.touched(v).length > 0)
                  .count()
              > 1;
      for (int failed = 0; relying && failed < members.length && found < MOST_FAILURES; failed++) {
        if (members[failed] && possible.tree.component(failed) != possible.tree.component(start)) {
          found += finds(start, failed, CUT_OFF, failures) ? 1 : 0;
        }
      }
    }
    for (int failed = 0; failed < members.length && found < MOST_FAILURES; failed++) {
      if (members[failed]) {
        found += checkFailure(failed, failures);
      }
    }
  }

  private int checkFailure(int failed, Verifier.Failures failures) {
    Graph graph = needs.graph;
    Map<Integer, Integer> most = new HashMap<>();
    for (int arc = graph.firstArc(failed); arc < graph.endArc(failed); arc++) {
      int next = graph.head(arc);
      if (members[next]) {
        most.merge(possible.tree.towards(failed, next), chosen.beyond(failed, next), Math::max);
      }
    }
    int found = 0;
    for (int arc = graph.firstArc(failed); arc < graph.endArc(failed); arc++) {
      int next = graph.head(arc);
      int side = needs.allowed(next) ? possible.tree.towards(failed, next) : -1;
      if (side >= 0 && possible.beyond(failed, next) > Math.max(1, most.getOrDefault(side, 0))) {
        most.put(side, Integer.MAX_VALUE);
        found += finds(next, failed, CUT_OFF, failures) ? 1 : 0;
      }
    }
    return found;
  }

  private boolean finds(int start, int failed, String fault, Verifier.Failures failures) {
    int stranded = chosen.stranded(possible.reachedFrom(start, failed), failed);
    if (stranded >= 0) {
      failures.at(stranded, fault);
    }
    return stranded >= 0;
  }
}
