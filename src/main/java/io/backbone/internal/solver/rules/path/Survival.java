package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Rooting;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.RowFinder;
import io.backbone.internal.solver.rules.model.Rule;
import io.backbone.internal.solver.rules.model.Scope;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Whichever one node fails, any two others that can still reach each other do so through members;
 * or, towards gateways, each node and some gateway. No hop limit applies after a failure.
 */
public final class Survival implements Rule {
  /** A first set keeps about this many neighbours of each node, or a multiple. */
  private static final int THINNED_DEGREE = 24;

  private static final int MENDING_RADIUS = 2;

  private final Scope scope;
  private final Reach reach;
  private final Graph graph;
  private final @Nullable IntPredicate gateways;
  private final Sides possible;
  private final boolean hasSites;

  /** Of the nodes that can lead to an owed one. */
  private final BlockForest blocks;

  private final boolean[] certain;

  private final List<Row> rows;

  public Survival(Scope scope, boolean toGateways) {
    this.scope = scope;
    certain = scope.certain();
    reach = scope.reach();
    graph = reach.graph();
    gateways = toGateways ? reach::isGateway : null;
    boolean[] owed = scope.owed();

    BlockForest all =
        new BlockForest(
            graph,
            reach::allowed,
            gateways,
            toGateways ? reach::isGateway : v -> owed[v] || touchesOutsider(v));
    possible = new Sides(graph, all, owed);
    hasSites = IntStream.range(0, owed.length).anyMatch(v -> reach.allowed(v) && !owed[v]);
    blocks =
        hasSites
            ? new BlockForest(
                graph, v -> all.block(v) >= 0 && possible.leadsToTerminals(v), gateways)
            : all;
    rows = new SurvivalRows(scope, blocks).rows();
    if (!scope.isCapped()) {
      boolean[] single = singlePoints(reach, certain, toGateways);
      for (int v : blocks.order()) {
        if (single[v] || blocks.isCut(v)) {
          rows.add(Row.member(v, single[v] ? Row.Reason.FORCED : Row.Reason.CAUTION));
        }
      }
    }
  }

  private boolean touchesOutsider(int node) {
    return reach.around(node, v -> scope.owed()[v] && !reach.allowed(v)).length > 0;
  }

  /** The nodes whose failure cuts off some of these, whatever is chosen. */
  public static boolean[] singlePoints(Reach reach, boolean[] terminals, boolean toGateways) {
    BlockForest all =
        new BlockForest(reach.graph(), reach::allowed, toGateways ? reach::isGateway : null);
    Sides sides = new Sides(reach.graph(), all, terminals);
    return Indexed.marked(terminals.length, v -> all.block(v) >= 0 && sides.isSinglePoint(v));
  }

  @Override
  public void judge(boolean[] members, boolean[] served) {
    if (gateways != null) {
      Sides chosen =
          new Sides(graph, new BlockForest(graph, v -> members[v], gateways), scope.owed());
      for (int v = 0; v < served.length; v++) {
        served[v] = served[v] && chosen.bottlenecks(v) == possible.bottlenecks(v);
      }
    } else if (!scope.isCapped()) {
      Sides.separate(reach, members, served, true);
    } else if (Sides.separate(reach, members, served.clone(), true)) {
      // Two nodes that are apart are as much at fault, but the rows know which lacks a way in.
      rows.forEach(row -> served[row.owner()] &= row.isMetBy(members));
      Sides.separate(reach, members, served, true);
    }
  }

  @Override
  public List<Row> rows() {
    return rows;
  }

  @Override
  public Tracker follow(Selection set) {
    return new Detours(set, blocks);
  }

  /** Takes all nodes, but only a sample where the network is dense, since pruning those is slow. */
  @Override
  public void complete(boolean[] members, long[] weight) {
    Rng rng = new Rng(0);
    for (long kept = THINNED_DEGREE; !isLinked(members); kept *= 4) {
      for (int v : blocks.order()) {
        int sparsest = Math.max(1, graph.degree(v));
        for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
          sparsest = Math.min(sparsest, graph.degree(graph.head(arc)));
        }
        members[v] |= rng.below(sparsest) < kept;
      }
    }
  }

  private boolean isLinked(boolean[] members) {
    boolean[] linked = members.clone();
    trim(linked);
    return Arrays.equals(linked, members);
  }

  /**
   * Mends with the members' surroundings, and drops what that leaves unlinked. Towards gateways a
   * pinned node may be left so; otherwise it takes all others along.
   */
  @Override
  public void link(boolean[] members, long[] weight) {
    boolean[] given = members.clone();
    for (int radius = isLinked(members) ? MENDING_RADIUS : 0; radius < MENDING_RADIUS; radius++) {
      int[] near = scope.model().coverage(members);
      Arrays.stream(blocks.order()).forEach(v -> members[v] = near[v] > 0);
    }
    trim(members);
    for (int v = 0; v < members.length; v++) {
      if (scope.model().pinned(v) && !members[v] && gateways == null) {
        System.arraycopy(given, 0, members, 0, given.length);
        complete(members, weight);
      }
      members[v] |= scope.model().pinned(v);
    }
  }

  /** Keeps of each block's members one biconnected part, which hangs from members that are kept. */
  @Override
  public void trim(boolean[] members) {
    IntPredicate inside = v -> members[v] && blocks.block(v) >= 0;
    BlockForest first = new BlockForest(graph, inside, gateways);
    int[] largestOfRegion = largestParts(first, blocks::region);
    BlockForest own =
        gateways != null
            ? first
            : new BlockForest(
                graph, inside, null, v -> members[v] && largestOfRegion[blocks.region(v)] == v);
    IntUnaryOperator blockOfPart =
        part -> own.top(part) == own.root ? -1 : blocks.blockOfLink(part, own.top(part));
    int[] largest = largestParts(own, blockOfPart);
    boolean[] kept = new boolean[members.length + 1];
    kept[own.root] = true;
    for (int v : own.order()) {
      int part = own.block(v);
      boolean fits =
          gateways != null
              ? own.above(v) == blocks.above(v)
              : own.top(part) == own.root || largest[blockOfPart.applyAsInt(part)] == part;
      kept[v] = fits && kept[own.above(v)];
    }
    Arrays.stream(blocks.order()).forEach(v -> members[v] = kept[v]);
  }

  /** By place, the largest of a forest's blocks that lie there. */
  private static int[] largestParts(BlockForest forest, IntUnaryOperator placeOfPart) {
    int[] largest = new int[forest.root];
    Arrays.fill(largest, -1);
    for (int v : forest.order()) {
      int place = forest.block(v) == v ? placeOfPart.applyAsInt(v) : -1;
      if (place >= 0 && (largest[place] < 0 || forest.size(v) > forest.size(largest[place]))) {
        largest[place] = v;
      }
    }
    return largest;
  }

  /** Under a cap, the node on the other side of a moat might be left out. */
  @Override
  public @Nullable RowFinder rowFinder(Rng rng) {
    return gateways == null && scope.isCapped() ? null : new Moats(scope, new Block(), rng);
  }

  /** A moat that lies within a block must hold two members. */
  private final class Block implements Moats.Terrain {
    private final int[] certainIn = SurvivalRows.countByBlock(blocks, certain);
    private int block;

    @Override
    public int demand() {
      return 2;
    }

    @Override
    public int hop() {
      return 0;
    }

    @Override
    public boolean begin(int owner) {
      block = blocks.block(owner) < 0 ? -1 : blocks.home(owner);
      return block >= 0 && certain[owner] && !isShore(owner);
    }

    @Override
    public boolean isShore(int node) {
      return gateways != null && blocks.isNextToTop(node);
    }

    @Override
    public boolean mayPass(int node, int hops) {
      return gateways != null ? blocks.block(node) == block : blocks.holds(block, node);
    }

    @Override
    public boolean isFlooded(IntList seen) {
      if (gateways != null || seen.size() < certainIn[block]) {
        return false;
      }
      return Arrays.stream(seen.toArray()).filter(v -> certain[v]).count() == certainIn[block];
    }
  }

  /** A tree knows nothing of second paths, and proves far less than moats do. */
  @Override
  public Rooting rooting(Rooting earlier) {
    return gateways == null && scope.isCapped() ? earlier : Rooting.NONE;
  }

  @Override
  public boolean keepsDominance() {
    return false;
  }

  @Override
  public void judgeLeniently(boolean[] members, boolean[] served) {
    if (gateways != null || !scope.isCapped()) {
      judge(members, served);
    }
  }

  @Override
  public boolean vetoesCautiously() {
    return hasSites;
  }

  @Override
  public boolean growsNodeByNode() {
    return false;
  }

  @Override
  public double difficulty() {
    return 3;
  }
}
