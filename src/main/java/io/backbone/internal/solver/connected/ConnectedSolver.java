package io.backbone.internal.solver.connected;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.settings.Effort;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the cheapest connected set, and for a proof. It holds a valid connected set from the
 * moment it is built, and {@link #search} and {@link #prove} may be called in any order and as
 * often as wanted. The same calls with the same budgets give the same result.
 */
public final class ConnectedSolver {
  /** Members in one window of the local search, whose every step takes time by this number. */
  static int WINDOW_MEMBERS = Integer.getInteger("wm", 80);

  /** Work in one visit to a window, for each of its members. */
  static long VISIT_WORK = Integer.getInteger("visit", 40_000);

  /** With less than so many passes over a piece, the relaxation would prove nothing. */
  private static final int FEWEST_PROOF_PASSES = 200;

  /** Free nodes that affect no others, and what is known of their least cost. */
  private static final class Piece {
    final int[] nodes;
    long bound;

    Piece(int[] nodes) {
      this.nodes = nodes;
    }
  }

  private final Model model;
  private final Members members;
  private final List<Piece> pieces;
  private final long fixedCost;
  private final long coverBound;
  private final Rng rng;

  /** The share of the set that had to be found anew, from 0 to 1. */
  private final double novelty;

  /**
   * Joins and prunes a start, in near-linear time.
   *
   * @param cover a set to start from, best a good cover; it is completed if it is no cover
   * @param previous the last snapshot's best connected set by this snapshot's nodes, valid or not
   * @param coverBound a lower bound in cost units that holds without connectivity, or 0
   */
  public ConnectedSolver(
      Model model, boolean[] cover, boolean @Nullable [] previous, long coverBound, long seed) {
    Kernel kernel = new Kernel(model);
    long[] cost = model.units().byNode();
    this.model = model;
    this.coverBound = coverBound;
    this.rng = new Rng(seed);
    this.fixedCost = model.costOf(kernel.fixed);
    this.pieces = kernel.pieces().stream().map(Piece::new).toList();
    this.members = new Members(model, kernel.adopt(previous == null ? cover : previous));
    int added = Repair.complete(members, kernel.usable, cost);
    Repair.prune(members, v -> !kernel.fixed[v], cost, () -> false);
    this.novelty = previous == null ? 1 : Math.min(1, 2.0 * added / Math.max(1, openMembers()));
  }

  /** The number of connected parts of a set. */
  public static int parts(Graph graph, boolean[] members) {
    return new Blocks(graph).analyse(members);
  }

  /** The best set so far. It holds the model's given nodes. */
  public boolean[] members() {
    return members.toArray();
  }

  public long cost() {
    return members.cost();
  }

  /** No valid connected set costs less, in cost units. At least the cover's bound. */
  public long lowerBound() {
    return Math.max(coverBound, fixedCost + pieces.stream().mapToLong(piece -> piece.bound).sum());
  }

  public boolean isOptimal() {
    return lowerBound() >= cost();
  }

  /** The work that suits an effort: much less after a warm start that needed little repair. */
  public long suggestedWork(Effort effort) {
    long open = openMembers();
    long perMember =
        switch (effort) {
          case FAST -> 15_000;
          case BALANCED -> 300_000;
          case THOROUGH -> 3_000_000;
        };
    // Small sets are proved or solved early, and large ones must not take for ever.
    double members = Math.min(open, 100) + Math.max(0, open - 100) / 10.0;
    return (long) (perMember * members * (0.05 + 0.95 * novelty));
  }

  /** Shares a finite budget between search and proof. */
  public void solve(Budget budget) {
    long work = budget.left();
    spend(budget, work / 20, true);
    spend(budget, work / 4, false);
    spend(budget, budget.left(), true);
  }

  private void spend(Budget budget, long work, boolean onSearch) {
    Budget share = budget.another(work);
    if (onSearch) {
      search(share);
    } else {
      prove(share);
    }
    budget.spend(share.spent());
  }

  /** Local search, until the budget is over or the set is known to be optimal. */
  public void search(Budget budget) {
    while (!isOptimal() && !budget.isOver()) {
      List<int[]> cells = new ArrayList<>();
      List<Long> floors = new ArrayList<>();
      boolean[] inLargePiece = new boolean[model.nodeCount()];
      boolean anyLarge = false;
      for (Piece piece : openPieces()) {
        if (membersAmong(piece.nodes) <= WINDOW_MEMBERS * 3 / 2) {
          cells.add(piece.nodes);
          floors.add(piece.bound);
        } else {
          anyLarge = true;
          for (int v : piece.nodes) {
            inLargePiece[v] = true;
          }
        }
      }
      if (anyLarge) {
        int[] seeds = Cells.outwardsFrom(rng.below(model.nodeCount()), model.graph());
        cells.addAll(Cells.around(seeds, members, inLargePiece, WINDOW_MEMBERS));
        budget.spend(4L * model.graph().linkCount());
      }
      long[] unvisited = {cells.stream().mapToLong(this::membersAmong).sum()};
      Windows.sweep(
          members,
          cells,
          budget,
          (index, window, chosen) -> {
            int held = count(chosen);
            long work = held * Math.min(VISIT_WORK, budget.left() / unvisited[0]);
            unvisited[0] -= held;
            long floor = index < floors.size() ? floors.get(index) : 0;
            Budget visit = budget.another(work);
            boolean[] best =
                new SwapSearch(window, window.cover.cost, chosen, rng).run(floor, visit);
            budget.spend(visit.spent());
            return best;
          });
    }
  }

  /** Raises the bound and may improve the set. With an endless budget it ends with a proof. */
  public void prove(Budget budget) {
    List<Piece> open = isOptimal() ? List.of() : openPieces();
    Windows.sweep(
        members,
        open.stream().map(piece -> piece.nodes).toList(),
        budget.another(Long.MAX_VALUE),
        (index, window, chosen) -> {
          Piece piece = open.get(index);
          long othersCost = members.cost();
          piece.bound =
              Math.max(piece.bound, Math.max(TreeBounds.of(window), coverBound - othersCost));
          Budget share = budget.another(budget.left() / Math.min(open.size() - index, 4));
          if (share.left() < FEWEST_PROOF_PASSES * window.size()) {
            return chosen;
          }
          BranchAndCut tree =
              new BranchAndCut(window, window.cover.cost, List.of(), chosen, piece.bound);
          tree.run(share);
          budget.spend(share.spent());
          piece.bound = tree.lowerBound();
          return tree.best();
        });
  }

  private List<Piece> openPieces() {
    return pieces.stream().filter(piece -> costAmong(piece.nodes) > piece.bound).toList();
  }

  private long openMembers() {
    return openPieces().stream().mapToLong(piece -> membersAmong(piece.nodes)).sum();
  }

  private long costAmong(int[] nodes) {
    long cost = 0;
    for (int v : nodes) {
      cost += members.has(v) ? model.cost(v) : 0;
    }
    return cost;
  }

  private int membersAmong(int[] nodes) {
    int count = 0;
    for (int v : nodes) {
      count += members.has(v) ? 1 : 0;
    }
    return count;
  }

  private static int count(boolean[] chosen) {
    int count = 0;
    for (boolean each : chosen) {
      count += each ? 1 : 0;
    }
    return count;
  }
}
