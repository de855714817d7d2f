package io.backbone.internal.solver.rules.path;

import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What surviving one failure asks of each node's neighbours. A set is survivable when it holds the
 * cut nodes, meets these rows, and no member's failure parts the other members of a block.
 */
final class SurvivalRows {
  /** An excluded node's neighbours are followed up the forest for this much work each, and once. */
  private static final int CLIMB_PER_NEIGHBOUR = 64;

  private static final int CLIMB_BASE = 4096;

  private final Reach reach;
  private final BlockForest blocks;
  private final Cliques cliques;
  private final boolean[] certain;
  private final int[] certainIn;
  private final boolean capped;

  /** Without gateways: all nodes must be served, so that a node has to reach any that it can. */
  private final boolean regular;

  private final List<Row> rows = new ArrayList<>();

  /** A bound may rest only on what the certain nodes need. */
  SurvivalRows(Scope scope, BlockForest blocks) {
    this.reach = scope.reach();
    this.blocks = blocks;
    certain = scope.certain();
    cliques = new Cliques(reach, blocks);
    certainIn = countByBlock(blocks, certain);
    capped = scope.isCapped();
    regular =
        !capped
            && IntStream.range(0, certain.length)
                .allMatch(v -> certain[v] && (scope.model().demand(v) > 0 || !reach.allowed(v)));
    for (int v = 0; v < certain.length; v++) {
      if (scope.owed()[v] && inForest(v)) {
        addForRelay(v);
      } else if (scope.owed()[v] && !reach.allowed(v)) {
        addForExcluded(v);
      }
    }
  }

  /** By block, the marked nodes that it holds. */
  static int[] countByBlock(BlockForest blocks, boolean[] marked) {
    int[] counts = new int[marked.length];
    for (int v : blocks.order()) {
      boolean withTop =
          blocks.block(v) == v && blocks.top(v) != blocks.root && marked[blocks.top(v)];
      counts[blocks.block(v)] += (marked[v] ? 1 : 0) + (withTop ? 1 : 0);
    }
    return counts;
  }

  List<Row> rows() {
    return rows;
  }

  private boolean inForest(int node) {
    return blocks.block(node) >= 0;
  }

  private void addForRelay(int node) {
    int block = blocks.block(node);
    if (!blocks.isRooted()) {
      for (int[] side :
          Indexed.grouped(reach.around(node, this::inForest), v -> blocks.blockOfLink(node, v))) {
        // Whoever does not hear all of a block needs two ways into it.
        int across = blocks.blockOfLink(node, side[0]);
        if (side.length < blocks.size(across) - 1) {
          addTwoOf(node, side, certainIn[across] - 1);
        }
      }
    } else if (!blocks.isNextToTop(node)) {
      addTwoOf(node, reach.around(node, v -> blocks.block(v) == block), 0);
    } else if (capped && blocks.above(node) != blocks.root) {
      add(node, new int[] {blocks.above(node)}, 1, Cliques.Verdict.TOO_FEW);
    }
  }

  private void addForExcluded(int node) {
    int[] around = reach.around(node, this::inForest);
    for (int[] relays : Indexed.grouped(around, v -> blocks.isRooted() ? 0 : blocks.region(v))) {
      if (relays.length == 1) {
        add(node, relays, 1, Cliques.Verdict.TOO_FEW);
        continue;
      }
      if (Arrays.stream(relays).noneMatch(blocks::isCut)) {
        int block = blocks.home(relays[0]);
        if (blocks.isRooted() || relays.length < blocks.size(block)) {
          addTwoOf(node, relays, certainIn[block]);
        } else {
          add(
              node,
              relays,
              2,
              cliques.isWholeRegion(block) ? cliques.oneMember(block) : Cliques.Verdict.TOO_FEW);
        }
      }
      int before = rows.size();
      if (!new Climb(node, relays).addRows()) {
        rows.subList(before, rows.size()).clear();
        for (int[] inBlock : Indexed.grouped(relays, blocks::block)) {
          rows.add(Row.of(node, inBlock, Math.min(2, inBlock.length), Row.Reason.CAUTION));
        }
      }
    }
  }

  /** Without gateways, two are needed if any of so many {@code others} is not among the relays. */
  private void addTwoOf(int node, int[] relays, int others) {
    boolean needed =
        blocks.isRooted()
            || (!capped && Arrays.stream(relays).filter(v -> certain[v]).count() < others);
    rows.add(
        Row.of(
            node, relays, 2, needed && certain[node] ? Row.Reason.SEPARATOR : Row.Reason.CAUTION));
  }

  private void add(int node, int[] among, int demand, Cliques.Verdict without) {
    boolean trusted = blocks.isRooted() ? certain[node] : regular;
    if (without != Cliques.Verdict.ENOUGH || !trusted) {
      boolean needed = trusted && without == Cliques.Verdict.TOO_FEW;
      rows.add(Row.of(node, among, demand, needed ? Row.Reason.RULE : Row.Reason.CAUTION));
    }
  }

  /**
   * Follows an excluded node's neighbours up the forest until they meet, and asks at each cut node
   * on the way for a member on every side that its failure would leave.
   */
  private final class Climb {
    private final int node;
    private final int[] relays;
    private final int[] indices;
    private final int[] at;

    /** The block through which each came to where it is; -1 if it has not moved. */
    private final int[] via;

    private long work;

    Climb(int node, int[] relays) {
      this.node = node;
      this.relays = relays;
      indices = new int[relays.length];
      at = relays.clone();
      via = new int[relays.length];
      Arrays.setAll(indices, i -> i);
      Arrays.fill(via, -1);
    }

    /** Returns false if it would take too long. */
    boolean addRows() {
      long limit = CLIMB_BASE + (long) CLIMB_PER_NEIGHBOUR * at.length;
      for (int depth = Arrays.stream(at).map(blocks::depth).max().orElse(0); ; depth--) {
        boolean met = Arrays.stream(at).allMatch(v -> v == at[0]);
        for (int failed : cutNodesAt(depth)) {
          if (work > limit) {
            return false;
          }
          work += at.length;
          fail(failed);
        }
        work += at.length;
        if (met || work > limit) {
          return met;
        }
        for (int i = 0; i < at.length; i++) {
          if (blocks.depth(at[i]) == depth) {
            via[i] = blocks.block(at[i]);
            at[i] = blocks.above(at[i]);
          }
        }
      }
    }

    private int[] cutNodesAt(int depth) {
      return Arrays.stream(at)
          .filter(v -> v != blocks.root && blocks.depth(v) == depth && blocks.isCut(v))
          .distinct()
          .toArray();
    }

    private void fail(int failed) {
      IntUnaryOperator side = i -> at[i] == failed ? via[i] : blocks.block(failed);
      for (int[] group : Indexed.grouped(indices, side)) {
        int block = side.applyAsInt(group[0]);
        int[] among = Arrays.stream(group).map(i -> relays[i]).toArray();
        if (block < 0 || Arrays.stream(among).anyMatch(blocks::isCut)) {
          continue;
        }
        if (!blocks.isRooted()) {
          add(node, among, 1, cliques.oneMember(block));
        } else if (at[group[0]] != failed) {
          add(node, among, 1, Cliques.Verdict.TOO_FEW);
        }
      }
    }
  }
}
