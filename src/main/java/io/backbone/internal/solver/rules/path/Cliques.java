package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.rules.model.Reach;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The blocks that may get by with one member when there are no gateways. If a clique hangs from one
 * cut node, or is a whole region, its nodes hear each other when that member fails. The excluded
 * nodes beside it must hear them all, and each other by some other way.
 */
final class Cliques {
  /** Whether one member is enough for a block. */
  enum Verdict {
    ENOUGH,
    /** It turns on which other nodes are chosen, or on paths that are not looked for here. */
    UNSURE,
    TOO_FEW
  }

  private final Reach reach;
  private final Graph graph;
  private final BlockForest blocks;
  private final int[] cuts;
  private final int[] cutNode;
  private final long[] links;
  private final Map<Integer, Verdict> verdicts = new HashMap<>();

  Cliques(Reach reach, BlockForest blocks) {
    this.reach = reach;
    this.graph = reach.graph();
    this.blocks = blocks;
    cuts = new int[graph.nodeCount()];
    cutNode = new int[cuts.length];
    links = new long[cuts.length];
    for (int v = 0; v < cuts.length; v++) {
      int block = blocks.block(v);
      if (block < 0) {
        continue;
      }
      count(v, block);
      if (block == v && blocks.above(v) != blocks.root) {
        count(blocks.above(v), block);
      }
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        int next = graph.head(arc);
        links[block] +=
            next == blocks.above(v) || (next < v && blocks.block(next) == block) ? 1 : 0;
      }
    }
  }

  private void count(int node, int block) {
    if (blocks.isCut(node)) {
      cuts[block]++;
      cutNode[block] = node;
    }
  }

  boolean isWholeRegion(int block) {
    return cuts[block] == 0 && isClique(block);
  }

  Verdict oneMember(int block) {
    return isLeaf(block) ? verdicts.computeIfAbsent(block, this::judge) : Verdict.TOO_FEW;
  }

  private boolean isClique(int block) {
    return 2 * links[block] == blocks.size(block) * (blocks.size(block) - 1L);
  }

  private boolean isLeaf(int block) {
    return cuts[block] <= 1 && isClique(block);
  }

  private Verdict judge(int block) {
    int[] clique =
        IntStream.concat(
                IntStream.of(block),
                Arrays.stream(reach.around(block, v -> blocks.holds(block, v))))
            .filter(v -> cuts[block] == 0 || v != cutNode[block])
            .toArray();
    Map<Integer, Integer> heard = new HashMap<>();
    for (int v : clique) {
      for (int outsider : reach.around(v, u -> !reach.allowed(u))) {
        heard.merge(outsider, 1, Integer::sum);
      }
    }
    int[] outsiders =
        heard.keySet().stream()
            .filter(v -> heard.getOrDefault(v, 0) == clique.length)
            .mapToInt(v -> v)
            .toArray();
    // In a whole region, one who hears only the member is cut off with it, whatever is chosen.
    boolean someHearPart =
        heard.values().stream().anyMatch(n -> n < clique.length && (cuts[block] > 0 || n > 1));
    if (someHearPart) {
      return Verdict.TOO_FEW;
    }
    int region = blocks.region(block);
    IntUnaryOperator surePath =
        v ->
            blocks.region(v) != region
                ? blocks.region(v)
                : (cuts[block] > 0 && v == cutNode[block]) || isLeaf(blocks.home(v))
                    ? -1
                    : blocks.root + blocks.home(v);
    if (allJoined(outsiders, surePath)) {
      return Verdict.ENOUGH;
    }
    return allJoined(outsiders, v -> blocks.holds(block, v) ? -1 : blocks.region(v))
        ? Verdict.UNSURE
        : Verdict.TOO_FEW;
  }

  /**
   * Whether each two of these nodes are linked, or have allowed neighbours with the same label.
   *
   * @param label -1 for a neighbour that does not count
   */
  private boolean allJoined(int[] nodes, IntUnaryOperator label) {
    Map<Integer, IntList> holders = new HashMap<>();
    for (int v : nodes) {
      for (int each : labelsAround(v, label)) {
        holders.computeIfAbsent(each, key -> new IntList(1)).add(v);
      }
    }
    if (holders.values().stream().anyMatch(list -> list.size() == nodes.length)) {
      return true;
    }
    for (int v : nodes) {
      Set<Integer> joined = new HashSet<>();
      for (int each : labelsAround(v, label)) {
        Arrays.stream(holders.getOrDefault(each, new IntList(1)).toArray()).forEach(joined::add);
      }
      if (Arrays.stream(nodes)
          .anyMatch(u -> u != v && graph.arc(v, u) < 0 && !joined.contains(u))) {
        return false;
      }
    }
    return true;
  }

  private int[] labelsAround(int node, IntUnaryOperator label) {
    return Arrays.stream(reach.around(node, reach::allowed))
        .map(label)
        .filter(each -> each >= 0)
        .distinct()
        .toArray();
  }
}
