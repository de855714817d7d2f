package io.backbone.internal.solver.steady;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.reduce.CoverKernel;
import io.backbone.internal.solver.reduce.CoverWindow;
import io.backbone.internal.solver.reduce.Reducer;
import io.backbone.internal.solver.search.Greedy;
import io.backbone.internal.solver.search.LocalSearch;

/**
 * Chooses among the nodes that cost no unit, all of which the other stages take as given. With the
 * other members held, that is a cover of its own: of few nodes, or of those whose true costs, too
 * small for a unit, are least.
 */
public final class FreeMembers {
  /** The costliest of them weighs this much more than one that truly costs nothing. */
  private static final double COSTLIEST = 1_000_000;

  private final boolean[] held;
  private final Cover cover;

  /** Takes a set that is valid once all free nodes are added. */
  public FreeMembers(Model model, boolean[] members) {
    held = new boolean[members.length];
    double costliest = Double.MIN_NORMAL;
    for (int v = 0; v < held.length; v++) {
      held[v] = members[v] && !isFree(model, v);
      costliest = isFree(model, v) ? Math.max(costliest, model.network().cost(v)) : costliest;
    }
    Cover left = model.remainder(held);
    CoverWindow window = new CoverWindow(left);
    for (int c = 0; c < left.candidates; c++) {
      if (left.cost[c] == 0) {
        window.free(c);
      }
    }
    Cover free = window.cut(new boolean[left.candidates]).cover();
    long[] weight = new long[free.candidates];
    for (int c = 0; c < weight.length; c++) {
      weight[c] = 1 + (long) (model.network().cost(free.candidateNode[c]) / costliest * COSTLIEST);
    }
    cover =
        new Cover(
            weight,
            free.demand,
            free.coverersStart,
            free.coverers,
            free.candidateNode,
            free.elementNode);
  }

  public static boolean existIn(Model model) {
    for (int v = 0; v < model.nodeCount(); v++) {
      if (isFree(model, v)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isFree(Model model, int node) {
    return model.cost(node) == 0 && model.allowed(node) && !model.pinned(node);
  }

  /** What the free nodes must cover. */
  public Cover cover() {
    return cover;
  }

  /**
   * The set, with only free members that it needs.
   *
   * @param last by node; its free members stay, mended, if they weigh within the slack of the best
   */
  public boolean[] fewest(boolean[] last, double slack, long seed, Budget budget) {
    CoverKernel kernel = Reducer.reduce(cover);
    boolean[] best =
        kernel.lift(
            LocalSearch.improve(kernel.cover(), Greedy.solve(kernel.cover()), seed, budget));
    Greedy.prune(cover, best);
    boolean[] kept = cover.candidatesAmong(last);
    Greedy.mend(cover, kept);
    boolean stays = (double) cover.costOf(kept) <= (1 + slack) * (double) cover.costOf(best);
    boolean[] members = held.clone();
    cover.markNodes(stays ? kept : best, members);
    return members;
  }
}
