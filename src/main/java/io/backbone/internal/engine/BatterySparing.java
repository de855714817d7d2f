package io.backbone.internal.engine;

import io.backbone.internal.graph.Batteries;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Incumbent;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.assign.Assignments;
import io.backbone.internal.solver.battery.ChargeLevels;
import io.backbone.internal.solver.battery.Relief;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.Rules;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What sparing batteries does before and after one solve.
 *
 * @param network with the costs to solve for
 * @param charges null if there are no batteries to spare, and then nothing is changed
 */
record BatterySparing(NetworkGraph network, @Nullable ChargeLevels charges, LastResult history) {
  /** Towards the slack, a member counts for no more than this many typical ones. */
  private static final double MOST_TYPICAL = 8;

  /** Throws an {@code InputException} if a battery that counts cannot be read. */
  static BatterySparing of(NetworkGraph own, Settings settings, LastResult history) {
    if (settings.spareBatteries()) {
      Batteries.requireReadable(own);
    }
    if (!settings.spareBatteries() || !ChargeLevels.applyTo(own)) {
      return new BatterySparing(own, null, history);
    }
    ChargeLevels last = history.charges();
    int[] levels = ChargeLevels.follow(own, v -> last.levels()[v]);
    if (Arrays.equals(levels, last.levels())) {
      // While nothing changes the discounts stay too, so that the problem is the one solved before.
      NetworkGraph same = last.priced(own);
      if (history.wasAbout(same)) {
        return new BatterySparing(same, last, history);
      }
    }
    ChargeLevels now = new ChargeLevels(levels, Indexed.marked(levels.length, history::wasMember));
    return new BatterySparing(now.priced(own), now, history);
  }

  /** By node, what a link to it as a server costs, over what the link alone does. */
  long[] serverWeights() {
    long[] weights = charges == null ? new long[network.nodeCount()] : charges.scarcity();
    Arrays.setAll(weights, v -> Math.max(1, weights[v]));
    return weights;
  }

  /**
   * The settings to search under. One weak member that nothing can replace may cost more than all
   * the rest, and the slack on that would stop their rotation.
   */
  Settings forSolver(Settings settings) {
    if (charges == null) {
      return settings;
    }
    double[] costs =
        IntStream.range(0, network.nodeCount())
            .filter(v -> history.wasMember(v) && network.cost(v) > 0)
            .mapToDouble(network::cost)
            .sorted()
            .toArray();
    if (costs.length == 0) {
      return settings;
    }
    double most = MOST_TYPICAL * costs[(costs.length - 1) / 2];
    double counted = Arrays.stream(costs).map(cost -> Math.min(cost, most)).sum();
    double share = Math.min(1, counted / Arrays.stream(costs).sum());
    return settings.with(Option.SLACK, settings.slack() * share);
  }

  /**
   * The solution with the members that relieve weak ones. They give up no proved factor, and with
   * no slack only those that cost nothing are added.
   */
  Solution relieved(Rules rules, Solution solution, Settings settings) {
    if (charges == null) {
      return solution;
    }
    boolean[] members = solution.members();
    int[] servers =
        Assignments.choose(
            rules, members, rules.leftOut(members), history::serverOf, serverWeights());
    long mostCost =
        Incumbent.steadyCost(
            rules.model().costOf(solution.best()),
            solution.lowerBound(),
            settings.with(Option.SLACK, Math.ceil(settings.slack())));
    int mostMembers = settings.maxMembers() > 0 ? settings.maxMembers() : members.length;
    // A set that leaves nodes out for a cap is judged by whom it serves, and stays as it is.
    if (settings.maxMembers() > 0 && !rules.servingAll().isSolvedBy(members)) {
      return solution;
    }
    return solution.withMembers(
        new Relief(rules, charges.scarcity(), members, servers)
            .added(history::wasMember, mostCost, mostMembers));
  }
}
