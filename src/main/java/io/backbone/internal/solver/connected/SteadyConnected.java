package io.backbone.internal.solver.connected;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.tree.Inequality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds a valid connected set within a cost cap that changes few memberships. It repairs the last
 * set, trades membership changes for cost at rising rates until the cap is met, and then solves the
 * neighbourhoods of the changes exactly, as far as the budget goes.
 *
 * <p>If trading fails, it starts from the best set, which may share little with the last. That is
 * why trading may take the whole budget, though it seldom needs to.
 */
public final class SteadyConnected {
  /** The weight of one membership change. */
  private static final long CHANGE = 1 << 10;

  /** Rates are the membership changes that saving an average member's cost is worth. */
  private static final double REPAIR_RATE = 1 / 16.0;

  private static final double HIGHEST_RATE = 32;

  /** Each round of trading raises the rate and the work for each member by this much. */
  private static final double RATE_STEP = 3;

  private static final long WORK_STEP = 2_000;
  private static final int MOST_ROUNDS = 12;
  private static final int TRADE_MEMBERS = 30;
  private static final int POLISH_MEMBERS = 12;

  /** Up to this many members, the whole network is polished at once. */
  private static final int FEW_MEMBERS = 25;

  private final Model model;
  private final boolean[] last;
  private final boolean[] existed;
  private final long cap;
  private final Rng rng;
  private final boolean[] allowed;
  private final boolean[] open;

  /** What making each node a member adds to the number of membership changes. */
  private final long[] change;

  private SteadyConnected(Model model, boolean[] last, boolean[] existed, long cap, long seed) {
    this.model = model;
    this.last = last;
    this.existed = existed;
    this.cap = cap;
    this.rng = new Rng(seed);
    this.allowed = new boolean[last.length];
    this.open = new boolean[last.length];
    this.change = new long[last.length];
    for (int v = 0; v < last.length; v++) {
      allowed[v] = model.allowed(v);
      open[v] = allowed[v] && !model.pinned(v);
      change[v] = last[v] ? -1 : existed[v] ? 1 : 0;
    }
  }

  /**
   * Returns {@code last} unchanged if it is valid, connected and within the cap, but for needless
   * members that cost nothing.
   *
   * @param last the last published members, by this snapshot's nodes
   * @param existed the nodes that the last snapshot had; the others have no membership to change
   * @param best a valid connected set within the cap
   * @param cap in cost units
   */
  public static boolean[] closest(
      Model model,
      boolean[] last,
      boolean[] existed,
      boolean[] best,
      long cap,
      long seed,
      Budget budget) {
    return new SteadyConnected(model, last, existed, cap, seed).closest(best, budget);
  }

  private boolean[] closest(boolean[] bestSet, Budget budget) {
    boolean[] kept = new boolean[last.length];
    for (int v = 0; v < kept.length; v++) {
      kept[v] = model.pinned(v) || (last[v] && allowed[v]);
    }
    MemberSet members = new MemberSet(model, kept);
    MemberSet best = new MemberSet(model, bestSet);
    double averageCost = Math.max(1, (double) best.cost() / Math.max(1, Indexed.count(bestSet)));
    long[] weight = weights(REPAIR_RATE / averageCost);
    if (Repair.complete(members, allowed, weight) == 0 && members.cost() <= cap) {
      return withoutFreeRiders(members);
    }
    Repair.prune(members, v -> !kept[v], weight, -1);
    Repair.prune(members, v -> open[v], model.units().byNode(), cap);
    boolean few = Indexed.count(bestSet) <= FEW_MEMBERS;
    Budget forPolish = budget.another(budget.left() / (few ? 4 : 100));
    budget.spend(forPolish.left());
    for (int round = 1; round <= MOST_ROUNDS && members.cost() > cap && !budget.isOver(); round++) {
      double rate = Math.min(HIGHEST_RATE, round * RATE_STEP);
      trade(members, best, weights(rate / averageCost), round * WORK_STEP, budget);
    }
    MemberSet closest = members.cost() > cap || changes(best) < changes(members) ? best : members;
    polish(closest, few, forPolish);
    return withoutFreeRiders(closest);
  }

  /** No cap would ever push out a needless member that costs nothing. */
  private boolean[] withoutFreeRiders(MemberSet members) {
    Repair.prune(members, v -> open[v] && model.cost(v) == 0, model.units().byNode(), -1);
    return members.toArray();
  }

  /** Membership changes and cost in one positive weight. */
  private long[] weights(double changesPerUnit) {
    long[] weight = new long[last.length];
    Arrays.setAll(
        weight,
        v -> Math.max(1, Math.round(CHANGE * (change[v] + changesPerUnit * model.cost(v)))));
    return weight;
  }

  /** Searches the cells in which the best set saves most, until the cap is met. */
  private void trade(MemberSet members, MemberSet best, long[] weight, long work, Budget budget) {
    int[] seeds = BfsCells.outwardsFrom(rng.below(last.length), model.graph());
    List<int[]> cells = new ArrayList<>(BfsCells.around(seeds, members, open, TRADE_MEMBERS));
    cells.sort(Comparator.comparingLong(cell -> best.costAmong(cell) - members.costAmong(cell)));
    budget.spend(4L * model.graph().linkCount());
    ConnectedWindows.sweep(
        members,
        cells.subList(0, (cells.size() + 1) / 2),
        budget,
        (index, window, chosen) -> {
          long before = window.cover.costOf(chosen);
          if (members.cost() + before <= cap) {
            return chosen;
          }
          Budget visit = budget.another(Math.min(budget.left(), work * Indexed.count(chosen)));
          boolean[] choice =
              new ConnectedSwapSearch(window, window.gather(weight), chosen, rng).run(0, visit);
          budget.spend(visit.spent());
          return window.cover.costOf(choice) < before ? choice : chosen;
        });
  }

  /** Minimises the membership changes under the cap: everywhere at once, or around each change. */
  private void polish(MemberSet members, boolean atOnce, Budget budget) {
    int[] seeds = IntStream.range(0, last.length).filter(v -> members.has(v) != last[v]).toArray();
    List<int[]> cells =
        atOnce
            ? List.of(IntStream.range(0, last.length).filter(v -> open[v]).toArray())
            : BfsCells.around(seeds, members, open, POLISH_MEMBERS);
    ConnectedWindows.sweep(
        members,
        cells,
        budget,
        (index, window, chosen) -> {
          long[] saving = Arrays.stream(window.cover.cost).map(cost -> -cost).toArray();
          Inequality withinCap = Inequality.weighing(saving, members.cost() - cap);
          long[] objective = window.gather(change);
          long unchanged = Arrays.stream(objective).filter(each -> each < 0).sum();
          BranchAndCut.Outcome start = new BranchAndCut.Outcome(chosen, unchanged);
          Budget visit = budget.another(budget.left() / (cells.size() - index));
          boolean[] choice =
              BranchAndCut.solve(window, objective, List.of(withinCap), start, visit).best();
          budget.spend(visit.spent());
          return choice;
        });
  }

  private long changes(MemberSet members) {
    return IntStream.range(0, last.length)
        .filter(v -> existed[v] && members.has(v) != last[v])
        .count();
  }
}
