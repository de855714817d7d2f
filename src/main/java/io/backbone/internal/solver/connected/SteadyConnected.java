package io.backbone.internal.solver.connected;

import io.backbone.internal.settings.Effort;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds a valid connected set within a cost cap that changes few roles. It repairs the last set,
 * trades role changes for cost at rising rates until the cap is met, and then solves the
 * neighbourhoods of the changes exactly, as far as the budget goes.
 */
public final class SteadyConnected {
  /** The weight of one role change. */
  private static final long CHANGE = 1 << 10;

  /** How many role changes saving an average member's cost is worth, in turn. */
  private static final double[] RATES = {3.5, 5.5, 9.5, 20, 100};

  static int TRADE_MEMBERS = Integer.getInteger("tm", 40);
  static int POLISH_MEMBERS = Integer.getInteger("pm", 20);

  private final Model model;
  private final boolean[] last;
  private final boolean[] existed;
  private final long cap;
  private final Rng rng;
  private final boolean[] allowed;
  private final boolean[] open;

  /** What making each node a member adds to the number of role changes. */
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

  /** The work that suits an effort, of which an easy step uses little. */
  public static long suggestedWork(Model model, Effort effort) {
    long passes =
        switch (effort) {
          case FAST -> 40;
          case BALANCED -> 200;
          case THOROUGH -> 2000;
        };
    long pass = model.nodeCount() + 2L * model.graph().linkCount();
    return passes * Math.min(Math.max(pass, 2000), 2_000_000);
  }

  /**
   * Returns {@code last} unchanged if it is valid, connected and within the cap.
   *
   * @param last the last published members, by this snapshot's nodes
   * @param existed the nodes that the last snapshot had; the others have no role to change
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

  private boolean[] closest(boolean[] best, Budget budget) {
    boolean[] kept = new boolean[last.length];
    for (int v = 0; v < kept.length; v++) {
      kept[v] = model.pinned(v) || (last[v] && allowed[v]);
    }
    Members members = new Members(model, kept);
    double averageCost =
        Math.max(1, (double) model.costOf(best) / Math.max(1, Members.count(best)));
    long[] weight = weights(1 / 16.0, averageCost);
    if (Repair.complete(members, allowed, weight) == 0 && members.cost() <= cap) {
      return kept;
    }
    Repair.prune(members, v -> !kept[v], weight, -1);
    Repair.prune(members, v -> open[v], model.units().byNode(), cap);
    for (int i = 0; i < RATES.length && members.cost() > cap; i++) {
      trade(members, weights(RATES[i], averageCost), budget, budget.left() / 4);
    }
    boolean bestIsCloser = members.cost() > cap || changes(best) < changes(members.toArray());
    Members closest = bestIsCloser ? new Members(model, best) : members;
    polish(closest, budget);
    return closest.toArray();
  }

  /** Role changes and cost in one positive weight. */
  private long[] weights(double rate, double averageCost) {
    long[] weight = new long[last.length];
    Arrays.setAll(
        weight,
        v -> Math.max(1, Math.round(CHANGE * (change[v] + rate * model.cost(v) / averageCost))));
    return weight;
  }

  /** Searches one cell after another for a lighter set, until the cap is met. */
  private void trade(Members members, long[] weight, Budget budget, long work) {
    int[] seeds = Cells.outwardsFrom(rng.below(last.length), model.graph());
    List<int[]> cells = Cells.around(seeds, members, open, TRADE_MEMBERS);
    long nodes = cells.stream().mapToLong(cell -> cell.length).sum();
    Windows.sweep(
        members,
        cells,
        budget,
        (index, window, chosen) -> {
          long before = window.cover.costOf(chosen);
          if (members.cost() + before <= cap) {
            return chosen;
          }
          Budget visit = budget.another(work / nodes * window.candidates);
          boolean[] choice =
              new SwapSearch(window, window.gather(weight), chosen, rng).run(0, visit);
          budget.spend(visit.spent());
          return window.cover.costOf(choice) < before ? choice : chosen;
        });
  }

  /** Minimises the role changes around each one, under the cap. */
  private void polish(Members members, Budget budget) {
    int[] seeds = IntStream.range(0, last.length).filter(v -> members.has(v) != last[v]).toArray();
    List<int[]> cells =
        Members.count(members.toArray()) <= 2 * POLISH_MEMBERS
            ? List.of(IntStream.range(0, last.length).filter(v -> open[v]).toArray())
            : Cells.around(seeds, members, open, POLISH_MEMBERS);
    Windows.sweep(
        members,
        cells,
        budget,
        (index, window, chosen) -> {
          long[] saving = Arrays.stream(window.cover.cost).map(cost -> -cost).toArray();
          Row withinCap = Row.weighing(saving, members.cost() - cap);
          BranchAndCut tree =
              new BranchAndCut(
                  window, window.gather(change), List.of(withinCap), chosen, -chosen.length);
          Budget visit = budget.another(budget.left() / (cells.size() - index));
          tree.run(visit);
          budget.spend(visit.spent());
          return tree.best();
        });
  }

  private long changes(boolean[] members) {
    return IntStream.range(0, last.length).filter(v -> existed[v] && members[v] != last[v]).count();
  }
}
