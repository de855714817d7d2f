package io.backbone.internal.solver.rules.search;

import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.rules.model.Selection;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a search minimises: the members' weights, and a price on each node that is not served. Only
 * a set within the limits is ever its answer.
 *
 * @param weight by node; above 0 if all must be served
 * @param perUnserved 0 if all must be served
 * @param heat by how much a move may worsen the value at first, if nodes may be left out
 * @param change what each member adds to a number that must fall; null if there is none
 * @param enough ends the search when a set that is kept passes it
 */
public record Aim(
    long[] weight,
    long perUnserved,
    double heat,
    Limits limits,
    int @Nullable [] change,
    Predicate<Selection> enough) {
  /** Sums of weights stay below this. */
  private static final double LARGEST_SUM = 2e18;

  /** The most members, cost, and nodes that are not served. */
  public record Limits(int members, long cost, int unserved) {
    public static Limits ofMembers(int members) {
      return new Limits(members, Long.MAX_VALUE, Integer.MAX_VALUE);
    }

    public boolean hold(Selection set) {
      return set.size() <= members && set.cost() <= cost && set.rows.unserved() <= unserved;
    }
  }

  public static Aim lightest(long[] weight, Limits limits, Predicate<Selection> enough) {
    return new Aim(weight, 0, 0, limits, null, enough);
  }

  /**
   * The costs, so stretched that the members which cost nothing weigh a little, but never a unit.
   */
  public static long[] weightsOfCosts(Model model) {
    long[] weight = model.units().byNode().clone();
    if (Arrays.stream(weight).anyMatch(cost -> cost == 0)) {
      double total = 1 + (double) Arrays.stream(weight).sum();
      long stretch = (long) Math.min(weight.length + 1, LARGEST_SUM / total);
      Arrays.setAll(weight, v -> Math.max(1, weight[v] * stretch));
    }
    return weight;
  }

  public Aim lowering(int[] changes) {
    return new Aim(weight, perUnserved, heat, limits, changes, enough);
  }

  boolean servesAll() {
    return perUnserved == 0;
  }
}
