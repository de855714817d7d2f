package io.backbone.internal.solver.rules.search;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.model.Kernel;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.search.MinHeap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A set that is being improved: by greedy steps, and by local search in one cell after another. */
public final class Search {
  /**
   * A step of the search takes time by the members in its cell, so larger sets are cut up. They are
   * cut anew after each sweep, so that the borders move.
   *
   * @param visit the work for each member in one visit
   * @param sight see {@link Tracker#focus}
   */
  public record Cutting(int mostMembersUncut, int cellMembers, long visit, int sight) {
    public static final Cutting FRESH = new Cutting(100, 40, 30_000, 300);

    /** Annealing does not improve a little at a time, as it must cool in each visit. */
    public static final Cutting ANNEALED = new Cutting(100, 40, 1_000_000, 300);

    /** After a small change the gains are shallow and scattered, so many short visits find more. */
    public static final Cutting WARM = new Cutting(30, 32, 1_500, 100);
  }

  /** The work for each member in one visit to a set that is not cut up. */
  private static final long WHOLE_VISIT = 2_000_000;

  /** Greedy steps look at so many members at once. */
  private static final int GREEDY_CELL = 1_000;

  public final Selection set;
  private final Graph graph;
  private final boolean[] open;
  private final Rng rng;
  private @Nullable SwapSearch swaps;

  /** Starts from members that the trackers can follow. Only they and usable nodes will move. */
  public Search(Problem problem, Kernel kernel, boolean[] start, Rng rng) {
    this.set = new Selection(problem, start, kernel.usable());
    this.graph = problem.graph;
    this.rng = rng;
    open =
        Indexed.marked(start.length, v -> !kernel.fixed()[v] && (start[v] || kernel.usable()[v]));
  }

  public int[] openMembers() {
    return IntStream.range(0, open.length).filter(v -> open[v] && set.has(v)).toArray();
  }

  /** Sweeps until the budget is over or the aim has enough. */
  public void improve(Aim aim, Cutting cutting, Budget budget) {
    while (!aim.enough().test(set) && !budget.isOver()) {
      long unvisited = openMembers().length;
      boolean whole = unvisited <= cutting.mostMembersUncut();
      List<int[]> cells = whole ? List.of(whole(v -> true)) : cells(cutting.cellMembers());
      budget.spend(set.problem.size());
      if (cells.get(0).length == 0 || (unvisited == 0 && aim.servesAll())) {
        return;
      }
      for (int[] cell : !set.problem.scope.isCapped() ? cells : paired(cells)) {
        long held = Math.max(1, membersAmong(cell));
        long each =
            Math.min(
                whole ? WHOLE_VISIT : cutting.visit(), budget.left() / Math.max(1, unvisited) + 1);
        unvisited -= held;
        visit(cell, cutting.sight(), aim, held * each, budget);
      }
    }
  }

  /** Under a cap, members must be able to move from one part of the network to another. */
  private List<int[]> paired(List<int[]> cells) {
    List<int[]> left = new ArrayList<>(cells);
    List<int[]> pairs = new ArrayList<>();
    while (!left.isEmpty()) {
      Collections.swap(left, rng.below(left.size()), left.size() - 1);
      int[] one = left.remove(left.size() - 1);
      int[] other = left.isEmpty() ? new int[0] : left.remove(left.size() - 1);
      pairs.add(IntStream.concat(Arrays.stream(one), Arrays.stream(other)).toArray());
    }
    return pairs;
  }

  /** Searches one cell with so much of the budget. */
  public void visit(int[] cell, int sight, Aim aim, long work, Budget budget) {
    if (!budget.isOver()) {
      SwapSearch search = swaps == null ? new SwapSearch(set, rng) : swaps;
      swaps = search;
      budget.share(work, part -> search.visit(cell, sight, aim, part));
    }
  }

  public int membersAmong(int[] nodes) {
    return (int) Arrays.stream(nodes).filter(set::has).count();
  }

  public int[] whole(IntPredicate wanted) {
    return IntStream.range(0, open.length).filter(v -> open[v] && wanted.test(v)).toArray();
  }

  /** Cells of about so many members each, which cover all open members. */
  public List<int[]> cells(int members) {
    // Seeds in this order leave few scraps between the cells.
    return cellsAround(graph.breadthFirstFrom(rng.below(open.length)), members);
  }

  public List<int[]> cellsAround(int[] seeds, int members) {
    return BfsCells.around(seeds, set, open, members);
  }

  /** Drops the spare members among these, in the order of their keys, while {@code goesOn}. */
  public void prune(
      IntPredicate droppable,
      IntToDoubleFunction key,
      int sight,
      BooleanSupplier goesOn,
      Budget budget) {
    IntPredicate tried = v -> set.has(v) && droppable.test(v) && set.rows.loss(v) == 0;
    for (int[] cell : set.size() <= GREEDY_CELL ? List.of(whole(tried)) : cells(GREEDY_CELL)) {
      int[] members = Arrays.stream(cell).filter(tried).toArray();
      if (members.length > 0) {
        set.focus(members, sight);
      }
      for (int v : Indexed.sorted(members, key)) {
        if (budget.isOver() || !goesOn.getAsBoolean()) {
          return;
        }
        set.dropIfSpare(v);
        budget.spend(set.takeWork());
      }
    }
  }

  /**
   * Adds the nodes that serve most until the cap is reached. Noise scales each gain by up to it.
   */
  public void grow(int mostMembers, double noise) {
    if (set.size() >= mostMembers) {
      return;
    }
    int[] outsiders = whole(v -> !set.has(v));
    set.focus(new int[0], Cutting.WARM.sight());
    long[] factor = new long[open.length];
    boolean[] waiting = new boolean[open.length];
    MinHeap heap = new MinHeap(open.length);
    for (int v : outsiders) {
      factor[v] = -1024 - (long) (noise * rng.below(1024));
      heap.insert(v, factor[v] * set.rows.gain(v));
    }
    while (set.size() < mostMembers && set.rows.unserved() > 0 && heap.size() > 0) {
      int v = heap.at(0);
      long key = factor[v] * set.rows.gain(v);
      set.spend(20);
      if (key > heap.keyAt(0)) {
        heap.update(v, key);
        continue;
      }
      heap.remove(v);
      waiting[v] = key < 0 && !set.mayAdd(v);
      if (key < 0 && !waiting[v]) {
        set.add(v);
        for (int next : set.problem.reach.around(v, u -> waiting[u])) {
          waiting[next] = false;
          heap.insert(next, factor[next] * set.rows.gain(next));
        }
      }
    }
  }

  /** Takes back those of these outsiders that the limits have room for. */
  public void readmit(IntPredicate wanted, Aim.Limits limits) {
    set.focus(new int[0], Cutting.FRESH.sight());
    for (int v :
        Indexed.sorted(
            whole(u -> wanted.test(u) && !set.has(u)), u -> (double) set.problem.model.cost(u))) {
      if (set.size() < limits.members()
          && set.cost() + set.problem.model.cost(v) <= limits.cost()
          && set.mayAdd(v)) {
        set.add(v);
      }
    }
  }

  /**
   * Drops the members that are not wanted, and then those that serve fewest, until the cap is met.
   */
  public void shrink(int mostMembers, IntPredicate wanted, Budget budget) {
    dropDownTo(0, wanted.negate(), budget);
    dropDownTo(mostMembers, v -> true, budget);
  }

  private void dropDownTo(int mostMembers, IntPredicate droppable, Budget budget) {
    for (int before = -1; set.size() > mostMembers && set.size() != before; ) {
      before = set.size();
      int[] members = whole(v -> set.has(v) && droppable.test(v));
      set.focus(members, Cutting.FRESH.sight());
      // A share at a time, since each drop raises what the neighbours alone serve.
      int goal = before - (Math.min(members.length, before - mostMembers) + 3) / 4;
      for (int v : Indexed.sorted(members, this::missed)) {
        if (set.size() > goal && !budget.isOver() && set.mayDrop(v)) {
          set.drop(v);
        }
        budget.spend(20 + set.takeWork());
      }
    }
  }

  private double missed(int member) {
    return (double) (set.rows.loss(member) + set.rows.carried(member));
  }
}
