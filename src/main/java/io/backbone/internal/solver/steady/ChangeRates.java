package io.backbone.internal.solver.steady;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.search.Greedy;
import io.backbone.internal.solver.search.LocalSearch;
import java.util.Arrays;

/**
 * Finds a cover with few changes from a set that may be far from any cheap one. It puts cost and
 * changes into one weight, and bisects for the rate between them at which the lightest cover just
 * fits.
 */
final class ChangeRates {
  /** The weight of one membership change. */
  private static final double CHANGE = 256;

  /** Rates are the changes that a usual member's cost is worth. */
  private static final double LOWEST_RATE = 0.25;

  private static final double HIGHEST_RATE = 64;
  private static final int ROUNDS = 7;

  private final Cover cover;
  private final MembershipChanges changes;

  ChangeRates(Cover cover, MembershipChanges changes) {
    this.cover = cover;
    this.changes = changes;
  }

  /** The steadiest cover found within the room, in which {@code cheap} fits. */
  boolean[] closest(boolean[] cheap, long room, long seed, Budget budget) {
    double usual = Math.max(1, (double) cover.costOf(cheap) / Math.max(1, Indexed.count(cheap)));
    boolean[] steadiest = changes.settle(cheap, room);
    boolean[] fitting = cheap;
    boolean[] tooDear = changes.repairedLast();
    double low = LOWEST_RATE;
    double high = HIGHEST_RATE;
    for (int round = 0; round < ROUNDS && !budget.isOver(); round++) {
      double rate = Math.sqrt(low * high);
      Cover weighted = weighted(rate / usual);
      boolean[] start = weighted.costOf(fitting) <= weighted.costOf(tooDear) ? fitting : tooDear;
      Budget share = budget.another(budget.left() / (ROUNDS - round));
      boolean[] found = LocalSearch.improve(weighted, start.clone(), seed + round, share);
      budget.spend(share.spent());
      Greedy.prune(weighted, found);
      if (cover.costOf(found) <= room) {
        high = rate;
        fitting = found;
      } else {
        low = rate;
        tooDear = found;
      }
      steadiest = changes.steadier(steadiest, changes.settle(fitting, room));
      steadiest = changes.steadier(steadiest, changes.blend(tooDear, fitting, room));
    }
    return steadiest;
  }

  private Cover weighted(double changesPerCost) {
    long[] weight = new long[cover.candidates];
    boolean[] newcomer = changes.isNewcomer();
    Arrays.setAll(
        weight,
        c ->
            Math.max(
                1,
                Math.round(
                    CHANGE * ((newcomer[c] ? 1 : -1) + changesPerCost * (double) cover.cost[c]))));
    return new Cover(
        weight,
        cover.demand,
        cover.coverersStart,
        cover.coverers,
        cover.candidateNode,
        cover.elementNode);
  }
}
