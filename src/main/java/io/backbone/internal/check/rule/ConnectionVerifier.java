package io.backbone.internal.check.rule;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.message.Failures;
import io.backbone.internal.problem.Settings;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Checks that members which allowed nodes could join are joined through members. */
public final class ConnectionVerifier implements Verifier {
  private final Needs needs;

  ConnectionVerifier(Needs needs) {
    this.needs = needs;
  }

  @Override
  public void check(boolean[] members, boolean[] owed, Failures failures, Faults faults) {
    int[] part = lowestConnected(needs.graph, v -> members[v]);
    int[] region = lowestConnected(needs.graph, needs::allowed);
    int[] firstPartOfRegion = new int[members.length];
    Arrays.fill(firstPartOfRegion, -1);
    for (int v = 0; v < members.length; v++) {
      int first = part[v] == v && region[v] >= 0 ? firstPartOfRegion[region[v]] : v;
      if (first < 0) {
        firstPartOfRegion[region[v]] = v;
      } else if (first != v) {
        faults.add(
            "members could be connected but are not", needs.network.id(first), needs.network.id(v));
      }
    }
    if (joinsNodes()) {
      new PathCheck(needs, members, owed).checkWhole(failures);
    }
  }

  /** Whether any two nodes that can reach each other must do so through members, too. */
  private boolean joinsNodes() {
    Settings settings = needs.settings;
    return settings.connected()
        && settings.maxMembers() == 0
        && (settings.rooted()
            || settings.hasCapacities(needs.network)
            || !IntStream.range(0, needs.nodeCount()).allMatch(needs::isNeedy));
  }

  static int parts(Graph graph, boolean[] members) {
    int[] part = lowestConnected(graph, v -> members[v]);
    return (int) IntStream.range(0, part.length).filter(v -> part[v] == v).count();
  }

  /** Those of these nodes that can reach an allowed one of them that is not their neighbour. */
  static boolean[] farSighted(Needs needs, boolean[] nodes) {
    int[] region = lowestConnected(needs.graph, needs::allowed);
    int[] inRegion = new int[nodes.length];
    IntStream.range(0, nodes.length)
        .filter(v -> nodes[v] && region[v] >= 0)
        .forEach(v -> inRegion[region[v]]++);
    return needs.marked(
        v -> {
          int[] relays = needs.reach(v).filter(needs::allowed).toArray();
          long inRegions =
              Arrays.stream(relays)
                  .map(u -> region[u])
                  .distinct()
                  .mapToLong(each -> inRegion[each])
                  .sum();
          return nodes[v] && Arrays.stream(relays).filter(u -> nodes[u]).count() < inRegions;
        });
  }

  /** For each node inside, the lowest node that it reaches without leaving; -1 for the others. */
  public static int[] lowestConnected(Graph graph, IntPredicate inside) {
    int[] lowest = new int[graph.nodeCount()];
    int[] stack = new int[lowest.length];
    Arrays.fill(lowest, -1);
    for (int root = 0; root < lowest.length; root++) {
      if (lowest[root] >= 0 || !inside.test(root)) {
        continue;
      }
      lowest[root] = root;
      stack[0] = root;
      int size = 1;
      while (size > 0) {
        int v = stack[--size];
        for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
          int next = graph.head(arc);
          if (lowest[next] < 0 && inside.test(next)) {
            lowest[next] = root;
            stack[size++] = next;
          }
        }
      }
    }
    return lowest;
  }
}
