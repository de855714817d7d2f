package io.backbone.internal.solver.connected;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.connected.BranchAndCut.Outcome;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the cheapest connected set, and for a proof. It holds a valid connected set from the
 * moment it is built, and {@link #search} and {@link #prove} may be called in any order and as
 * often as wanted. The same calls with the same budgets give the same result.
 */
public final class ConnectedSolver {
  /**
   * A step of the search takes time by the members in its window, so larger pieces are cut into
   * cells. They are cut anew after each visit, so that their borders move.
   *
   * @param visit the work for each member in one visit
   */
  private record Cutting(int mostMembersUncut, int cellMembers, long visit) {}

  private static final Cutting FRESH = new Cutting(100, 40, 30_000);

  /** After a small change the gains are shallow and scattered, so many short visits find more. */
  private static final Cutting WARM = new Cutting(30, 25, 1_000);

  /** Below this novelty, a change is small. */
  private static final double SMALL_CHANGE = 0.3;

  private static final long PIECE_VISIT = 2_000_000;

  /** Free nodes that affect no others, and a lower bound on what they cost. */
  private static final class Piece {
    final int[] nodes;
    long bound;

    Piece(int[] nodes) {
      this.nodes = nodes;
    }
  }

  private final Model model;
  private final ConnectedKernel kernel;
  private final List<Piece> pieces;
  private final long fixedCost;
  private long knownBound;
  private final Rng rng;
  private MemberSet members;
  private boolean triedGrowing;

  private double novelty;

  /**
   * Joins and prunes a start, in near-linear time.
   *
   * @param cover a set to start from, best a good cover; it is completed if it is no cover
   * @param previous the last snapshot's best connected set by this snapshot's nodes, valid or not;
   *     it takes the place of the cover
   * @param coverBound a lower bound in cost units that holds without connectivity, or 0
   */
  public ConnectedSolver(
      Model model, boolean[] cover, boolean @Nullable [] previous, long coverBound, long seed) {
    this.model = model;
    this.kernel = new ConnectedKernel(model);
    this.knownBound = coverBound;
    this.rng = new Rng(seed);
    this.fixedCost = model.costOf(kernel.fixed);
    this.pieces = kernel.pieces().stream().map(Piece::new).toList();
    this.members = new MemberSet(model, kernel.adopt(previous == null ? cover : previous));
    int added = completeAndPrune(members);
    this.novelty = previous == null ? 1 : Math.min(1, 2.0 * added / Math.max(1, openMembers()));
    this.triedGrowing = novelty < 1;
  }

  /** The number of connected parts of a set. */
  public static int parts(Graph graph, boolean[] members) {
    return new Blocks(graph).analyse(members);
  }

  /** The best set so far. It holds the model's given nodes. */
  public boolean[] members() {
    return members.toArray();
  }

  /** The same without needless members, which a search by cells and costs of 0 can leave. */
  public boolean[] neededMembers() {
    MemberSet needed = new MemberSet(model, members());
    Repair.prune(needed, v -> !model.pinned(v), model.units().byNode(), -1);
    return needed.toArray();
  }

  public long cost() {
    return members.cost();
  }

  /** No valid connected set costs less, in cost units. At least the cover's bound. */
  public long lowerBound() {
    return Math.max(knownBound, fixedCost + pieces.stream().mapToLong(piece -> piece.bound).sum());
  }

  public boolean isOptimal() {
    return lowerBound() >= cost();
  }

  /** How much of the set had to be found anew, from 0 to 1. */
  public double novelty() {
    return novelty;
  }

  /** Tells of a change that needed no repair, such as one of costs. */
  public void expectNovelty(double atLeast) {
    novelty = Math.max(novelty, atLeast);
    triedGrowing &= novelty < 1;
  }

  /** Takes a bound in cost units that was proved elsewhere. */
  public void raiseBound(long bound) {
    knownBound = Math.max(knownBound, bound);
  }

  /** Completes and joins any set, and keeps it if it is the cheapest so far. */
  public void offer(boolean[] start) {
    MemberSet offered = new MemberSet(model, kernel.adopt(start));
    completeAndPrune(offered);
    members = offered.cost() < members.cost() ? offered : members;
  }

  /** Shares a finite budget: a short search, a try at a proof, and a long search if that fails. */
  public void solve(Budget budget) {
    long work = budget.left();
    if (openMembers() <= cutting().mostMembersUncut() || novelty >= SMALL_CHANGE) {
      spend(budget, work / 50, this::search);
      spend(budget, work / 5, this::prove);
    }
    search(budget);
  }

  /** Local search, until the budget is over or the set is known to be optimal. */
  public void search(Budget budget) {
    if (!triedGrowing && !isOptimal() && !budget.isOver()) {
      // On regular layouts a set grown from nothing beats a joined cover by far.
      triedGrowing = true;
      offer(kernel.fixed);
    }
    while (!isOptimal() && !budget.isOver()) {
      searchOnce(budget);
    }
  }

  /** Raises the bound and may improve the set. With an endless budget it ends with a proof. */
  public void prove(Budget budget) {
    prove(isOptimal() ? List.of() : openPieces(), budget);
  }

  private void prove(List<Piece> open, Budget budget) {
    ConnectedWindows.sweep(
        members,
        open.stream().map(piece -> piece.nodes).toList(),
        budget,
        (index, window, chosen) -> {
          Piece piece = open.get(index);
          long floor = Math.max(piece.bound, knownBound - members.cost());
          Budget share = budget.another(budget.left() / Math.min(open.size() - index, 4));
          Outcome outcome =
              BranchAndCut.solve(
                  window, window.cover.cost, List.of(), new Outcome(chosen, floor), share);
          budget.spend(share.spent());
          piece.bound = outcome.lowerBound();
          return outcome.best();
        });
  }

  /** Visits every open piece once: whole if it is small, else cell by cell. */
  private void searchOnce(Budget budget) {
    List<int[]> cells = new ArrayList<>();
    List<Piece> whole = new ArrayList<>();
    boolean[] toCut = new boolean[model.nodeCount()];
    List<Piece> open = openPieces();
    Cutting cutting = cutting();
    for (Piece piece : open) {
      if (members.countAmong(piece.nodes) <= cutting.mostMembersUncut()) {
        whole.add(piece);
        cells.add(piece.nodes);
      } else {
        for (int v : piece.nodes) {
          toCut[v] = true;
        }
      }
    }
    boolean anyCut = whole.size() < open.size();
    if (anyCut) {
      int[] seeds = BfsCells.outwardsFrom(rng.below(model.nodeCount()), model.graph());
      cells.addAll(BfsCells.around(seeds, members, toCut, cutting.cellMembers()));
      budget.spend(4L * model.graph().linkCount());
    }
    long[] unvisited = {cells.stream().mapToLong(members::countAmong).sum()};
    ConnectedWindows.sweep(
        members,
        cells,
        budget,
        (index, window, chosen) -> {
          int held = Indexed.count(chosen);
          long each =
              Math.min(anyCut ? cutting.visit() : PIECE_VISIT, budget.left() / unvisited[0]);
          unvisited[0] -= held;
          long floor =
              Math.max(
                  index < whole.size() ? whole.get(index).bound : 0, knownBound - members.cost());
          Budget visit = budget.another(held * each);
          boolean[] best =
              new ConnectedSwapSearch(window, window.cover.cost, chosen, rng).run(floor, visit);
          budget.spend(visit.spent());
          return best;
        });
  }

  private Cutting cutting() {
    return novelty < SMALL_CHANGE ? WARM : FRESH;
  }

  private static void spend(Budget budget, long work, Consumer<Budget> stage) {
    Budget share = budget.another(work);
    stage.accept(share);
    budget.spend(share.spent());
  }

  private int completeAndPrune(MemberSet set) {
    long[] cost = model.units().byNode();
    int added = Repair.complete(set, kernel.usable, cost);
    Repair.prune(set, v -> !kernel.fixed[v], cost, 0);
    return added;
  }

  private List<Piece> openPieces() {
    return pieces.stream().filter(piece -> members.costAmong(piece.nodes) > piece.bound).toList();
  }

  /** The members of the pieces that are not yet proved optimal. */
  public long openMembers() {
    return openPieces().stream().mapToLong(piece -> members.countAmong(piece.nodes)).sum();
  }
}
