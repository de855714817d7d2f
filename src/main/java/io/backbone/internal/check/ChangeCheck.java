package io.backbone.internal.check;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.fault.NodeFinder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.SolveResult;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks added, removed and churn. */
final class ChangeCheck {
  private ChangeCheck() {}

  /** What must hold whatever the previous set was. */
  static void checkAgainstSet(
      NetworkGraph network, boolean[] members, SolveResult result, Faults faults) {
    boolean[] added = NodeFinder.mark(network, result.added(), "added", faults.in("added"));
    for (int v = 0; v < added.length; v++) {
      if (added[v] && !members[v]) {
        faults.in("added").add("added names nodes that are not in the set", network.id(v));
      }
    }
    NodeFinder finder = new NodeFinder(network);
    for (String id : result.removed()) {
      int node = finder.find(id);
      if (node >= 0 && members[node]) {
        faults.in("removed").add("removed names nodes that are in the set", id);
      }
    }
    int changes = result.added().size() + result.removed().size();
    if (result.churn() < 0 || result.churn() > changes) {
      faults
          .in("churn")
          .add("churn is " + result.churn() + " with " + changes + " nodes added or removed");
    }
  }

  static void checkAgainstPrevious(Collection<String> previous, SolveResult result, Faults faults) {
    checkDifference("added", result.added(), result.dominatingSet(), previous, faults);
    checkDifference("removed", result.removed(), previous, result.dominatingSet(), faults);
  }

  static int churn(NetworkGraph before, NetworkGraph now, SolveResult result) {
    return countPresent(before, result.added()) + countPresent(now, result.removed());
  }

  private static void checkDifference(
      String list,
      List<String> stated,
      Collection<String> from,
      Collection<String> without,
      Faults faults) {
    Set<String> expected = new HashSet<>(from);
    without.forEach(expected::remove);
    for (String id : stated) {
      if (!expected.remove(id)) {
        faults.in(list).add(list + " wrongly names nodes", id);
      }
    }
    for (String id : from) {
      if (expected.contains(id)) {
        faults.in(list).add(list + " leaves out nodes", id);
      }
    }
  }

  private static int countPresent(NetworkGraph network, List<String> ids) {
    return (int) ids.stream().filter(id -> network.indexOf(id) >= 0).count();
  }
}
