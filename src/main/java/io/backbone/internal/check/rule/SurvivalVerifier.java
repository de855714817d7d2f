package io.backbone.internal.check.rule;

import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.message.Failures;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that no one failure parts two nodes, or a node from the gateways, unless it must. Towards
 * gateways, a node's paths through members may then have no more bottlenecks than all its paths.
 */
final class SurvivalVerifier implements Verifier {
  private final Needs needs;
  private final boolean[] certain;
  private final int[] sources;
  private final boolean toGateways;
  private final BlockCutTree tree;

  private boolean @Nullable [] forced;

  /**
   * By block: its certain nodes, the one above it included; and if under the root, its region's.
   */
  private final int[] inBlock;

  private final int[] inRegion;

  /** By node: how many blocks hold it. The link to the root is no block. */
  private final int[] blocksAt;

  /** Takes the nodes that every set which serves all must serve. */
  SurvivalVerifier(Needs needs, boolean[] certain) {
    this.needs = needs;
    this.certain = certain;
    toGateways = !needs.joinsMembers();
    sources = toGateways ? GatewayHops.gateways(needs.network) : new int[0];
    tree = new BlockCutTree(needs.graph, needs::allowed, sources);
    inBlock = new int[2 * certain.length + 1];
    inRegion = new int[inBlock.length];
    blocksAt = new int[certain.length];
    for (int v = 0; v < certain.length; v++) {
      int block = tree.parent(v);
      if (block >= 0) {
        inRegion[tree.component(v)] += certain[v] ? 1 : 0;
        inBlock[block] += certain[v] ? 1 : 0;
        blocksAt[v] += tree.parent(block) != tree.root ? 1 : 0;
      }
    }
    for (int block = tree.root + 1; block < inBlock.length; block++) {
      int top = tree.parent(block);
      if (top >= 0 && top != tree.root) {
        inBlock[block] += certain[top] ? 1 : 0;
        blocksAt[top]++;
      }
    }
  }

  @Override
  public void check(boolean[] members, boolean[] owed, Failures failures, Faults faults) {
    if (!toGateways) {
      PathCheck paths = new PathCheck(needs, members, owed);
      if (paths.checkWhole(failures)) {
        paths.checkFailures(failures);
      }
    } else if (sources.length > 0) {
      Touches possible = new Touches(needs, needs::allowed, sources, new boolean[owed.length]);
      Touches chosen = new Touches(needs, v -> members[v], sources, new boolean[owed.length]);
      for (int v = 0; v < owed.length; v++) {
        if (owed[v] && bottlenecks(chosen, v) != bottlenecks(possible, v)) {
          failures.at(
              v, "nodes lose every gateway when one member fails, though another path exists");
        }
      }
    }
  }

  private static int bottlenecks(Touches touches, int node) {
    int last = touches.lastBottleneck(node);
    return last < 0 ? -1 : touches.tree.depth(last);
  }

  /** The nodes whose failure cuts some of these off, whatever is chosen. */
  boolean[] singlePoints(boolean[] terminals) {
    if (forced != null && Arrays.equals(terminals, certain)) {
      return forced;
    }
    Touches touches = new Touches(needs, needs::allowed, sources, terminals);
    boolean[] found =
        needs.marked(
            v ->
                tree.contains(v)
                    && (toGateways
                        ? sources.length > 0 && touches.isBottleneck(v)
                        : parts(touches, v, terminals)));
    forced = Arrays.equals(terminals, certain) ? found : forced;
    return found;
  }

  private boolean parts(Touches touches, int node, boolean[] terminals) {
    Graph graph = needs.graph;
    int others = touches.inComponentOf(node) - (terminals[node] ? 1 : 0);
    boolean relaysATerminal = false;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node) && others > 1; arc++) {
      int next = graph.head(arc);
      if (needs.allowed(next) && touches.beyond(node, next) == others) {
        return false;
      }
      relaysATerminal |= needs.allowed(next) && terminals[next];
    }
    // A terminal within a side has no way to one that does not touch that side.
    return others > 1
        && (relaysATerminal || touches.stranded(touches.reachedFrom(node, -1), node) >= 0);
  }

  @Override
  public void force(boolean[] members) {
    boolean[] single = singlePoints(certain);
    IntStream.range(0, members.length).forEach(v -> members[v] |= single[v]);
  }

  /** Two, if the separator cuts through a block, since a path must be left after either fails. */
  @Override
  public int demandOf(int node, Flood separator, Needs.Promise promise) {
    if ((promise.capped() && !toGateways)
        || (toGateways && (needs.isGateway(node) || sources.length == 0))) {
      return 0;
    }
    return (needs.allowed(node)
            ? tree.contains(node) && cutsBlock(node, separator)
            : surrounds(node, separator))
        ? 2
        : 0;
  }

  /** Whether it parts the node from the top of its block or, without gateways, from any of it. */
  private boolean cutsBlock(int node, Flood separator) {
    int first = separator.first();
    boolean below = tree.contains(first) && tree.parent(tree.parent(first)) == node;
    int block = tree.parent(below && !toGateways ? first : node);
    int top = tree.parent(block);
    Flood.Way within = (v, hops) -> v == top || tree.parent(v) == block;
    if (toGateways) {
      return separator.encloses(
          node, within, v -> v == top || (needs.isGateway(v) && !separator.holds(v)));
    }
    return separator.encloses(node, within, v -> false)
        && separator.countWithEnclosed(certain) < inBlock[block];
  }

  /**
   * Whether it holds all that an excluded node hears of a region, and none of those is the node's
   * only way to the gateways or to some other node of the region.
   */
  private boolean surrounds(int node, Flood separator) {
    int region = tree.component(separator.first());
    int[] heard =
        needs
            .reach(node)
            .filter(v -> tree.contains(v) && (toGateways || tree.component(v) == region))
            .toArray();
    separator.spend(needs.graph.degree(node));
    if (heard.length < 2
        || !Arrays.stream(heard)
            .allMatch(v -> separator.holds(v) && (toGateways || blocksAt[v] == 1))) {
      return false;
    }
    int bottleneck = tree.nodeAtOrAbove(Arrays.stream(heard).reduce(heard[0], tree::meet));
    return toGateways
        ? bottleneck == tree.root || !separator.holds(bottleneck)
        : Arrays.stream(heard).filter(v -> certain[v]).count() < inRegion[region];
  }
}
