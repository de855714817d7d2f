package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Rooting;
import io.backbone.internal.solver.rules.model.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The trees that the members may form: who hangs from whom, and where the roots are.
 *
 * <p>Roots come in groups, of which one node at most is a root. A gateway is a group of its own.
 * The links that a tree can use are numbered, and link {@code l} has the <i>ends</i> {@code 2l} and
 * {@code 2l + 1}.
 */
final class Tree {
  /** The reads of an entry are in order, and so count for less. */
  static final int READS_PER_WORK = 3;

  /** The links within a node's reach can number its square, so a wider one has only a row. */
  private static final int WIDEST_REACH = 64;

  /** Nodes among which there is a root, or with {@code optional} may be one. */
  record Group(int[] nodes, boolean optional) {
    boolean isSure() {
      return nodes.length == 1 && !optional;
    }
  }

  final Rooting rooting;
  final Graph graph;
  final int nodes;
  final List<Group> groups = new ArrayList<>();

  /** By group, all the nodes of its region; empty if the roots are gateways. */
  final List<int[]> regions = new ArrayList<>();

  /** The nodes in whose reach the groups lie. */
  final IntList anchors = new IntList();

  final int links;

  /** The node at each end. */
  final int[] endNode;

  /** A link is listed at its end of lower degree, so that no node lists many. */
  final int[] firstLink;

  /** The nodes that may be members without hanging from any. */
  final boolean[] loose;

  final boolean[] mayBeParent;
  private final Model model;
  private final boolean[] inTree;
  private final int[] endOfArc;
  private final long stepWork;

  /** The last proof's anchors stay. */
  Tree(Problem problem, int[] lastAnchors) {
    rooting = problem.rooting();
    graph = problem.graph;
    model = problem.model;
    nodes = graph.nodeCount();
    Reach reach = problem.reach;
    boolean capped = problem.scope.isCapped();
    boolean fromGateways = rooting == Rooting.GATEWAYS;
    IntPredicate linkable =
        capped ? reach::canRelay : v -> reach.allowed(v) && reach.isReachable(v);
    inTree =
        Indexed.marked(
            nodes, fromGateways ? linkable : v -> rooting != Rooting.NONE && reach.allowed(v));
    mayBeParent = fromGateways && capped ? Indexed.marked(nodes, reach::canBeParent) : inTree;
    boolean unlinkedHelp = !problem.rules.stream().allMatch(Rule::keepsDominance);
    loose =
        Indexed.marked(
            nodes,
            v ->
                fromGateways && (capped || !reach.isNeedy(v)) && (unlinkedHelp || model.pinned(v)));
    if (fromGateways) {
      IntStream.range(0, nodes)
          .filter(v -> reach.isGateway(v) && inTree[v])
          .forEach(v -> groups.add(new Group(new int[] {v}, false)));
    } else {
      findRegions(reach, capped, lastAnchors);
    }
    firstLink = new int[nodes + 1];
    endOfArc = new int[2 * graph.linkCount()];
    endNode = numberLinks();
    links = endNode.length / 2;
    long reads = nodes + links + (links == 0 ? 0 : 2L * graph.linkCount());
    for (int v = 0; v < nodes; v++) {
      for (int arc = graph.firstArc(v); hasEntry(v) && arc < graph.endArc(v); arc++) {
        reads += firstLink[graph.head(arc) + 1] - firstLink[graph.head(arc)];
      }
    }
    stepWork = 1 + 4L * nodes + 3L * links + reads / READS_PER_WORK;
  }

  private int[] numberLinks() {
    Arrays.fill(endOfArc, -1);
    IntList ends = new IntList(endOfArc.length);
    for (int v = 0; v < nodes; v++) {
      for (int arc = graph.firstArc(v); inTree[v] && arc < graph.endArc(v); arc++) {
        int next = graph.head(arc);
        int lead = graph.degree(next) - graph.degree(v);
        if (inTree[next] && (lead > 0 || (lead == 0 && next > v))) {
          endOfArc[arc] = ends.size();
          endOfArc[graph.arc(next, v)] = ends.size() + 1;
          ends.add(v);
          ends.add(next);
        }
      }
      firstLink[v + 1] = ends.size() / 2;
    }
    return ends.toArray();
  }

  private void findRegions(Reach reach, boolean capped, int[] lastAnchors) {
    boolean[] preferred = new boolean[nodes];
    Arrays.stream(lastAnchors).forEach(v -> preferred[v] = true);
    boolean[] seen = new boolean[nodes];
    IntList found = new IntList();
    for (int first = 0; first < nodes; first++) {
      if (!inTree[first] || seen[first]) {
        continue;
      }
      found.clear();
      found.add(first);
      seen[first] = true;
      for (int head = 0; head < found.size(); head++) {
        int v = found.get(head);
        for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
          found.addIf(inTree[graph.head(arc)] && !seen[graph.head(arc)], graph.head(arc));
          seen[graph.head(arc)] = true;
        }
      }
      int[] region = found.toArray();
      regions.add(region);
      groups.add(capped ? pinnedRoot(region) : anchoredRoot(reach, region, preferred));
    }
  }

  /** Under a cap a region may have no member at all. */
  private Group pinnedRoot(int[] region) {
    int pinned = Arrays.stream(region).filter(model::pinned).min().orElse(-1);
    return pinned < 0 ? new Group(region, true) : new Group(new int[] {pinned}, false);
  }

  /**
   * The root is in reach of a node that must be covered: a preferred one, or one of least degree.
   */
  private Group anchoredRoot(Reach reach, int[] region, boolean[] preferred) {
    int anchor = -1;
    for (int v : region) {
      boolean better =
          anchor < 0
              || (!preferred[anchor] && (preferred[v] || graph.degree(v) < graph.degree(anchor)));
      anchor = model.demand(v) > 0 && better ? v : anchor;
    }
    anchors.addIf(anchor >= 0, anchor);
    return anchor < 0
        ? new Group(region, true)
        : new Group(reach.inReach(anchor, reach::allowed), false);
  }

  /** The end at the arc's own node, or -1 if no tree can use the link. */
  int endOf(int arc) {
    return endOfArc[arc];
  }

  /** The end at {@code node} of its link to {@code other}, or -1 if there is no such link. */
  int end(int node, int other) {
    int arc = graph.arc(node, other);
    return arc < 0 ? -1 : endOfArc[arc];
  }

  /** Any other node hangs from nothing if it is a member. */
  boolean inTree(int node) {
    return inTree[node];
  }

  boolean hasEntry(int node) {
    return rooting != Rooting.NONE && model.demand(node) > 0 && graph.degree(node) < WIDEST_REACH;
  }

  /** The work of one step on the tree. It grows with the triangles. */
  long stepWork() {
    return stepWork;
  }
}
