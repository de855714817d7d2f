package io.backbone.internal.solver.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backbone.internal.check.Checker;
import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.BruteForce;
import io.backbone.oracle.IntegerProgram;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RuleInstances;
import io.backbone.oracle.RuleMix;
import org.junit.jupiter.api.Test;

/** Every subset of the rules against brute force, and each pair against an integer program. */
class RulesOracleTest {
  /** The solver cuts costs with very many digits to a unit. */
  private static final double CUT_COSTS = 0.02;

  @Test
  void theCheckerAcceptsJustTheValidSets() {
    RuleMix.forAll(
        6,
        (mix, random) -> {
          Settings settings = mix.settings(random);
          NetworkGraph network = mix.network(random, 7);
          BruteForce brute = new BruteForce(network, settings);
          for (int set = 0; set < 1 << network.nodeCount(); set++) {
            boolean accepted = Checker.setFaults(network, settings, brute.ids(set)).isEmpty();
            // A set without claims does not say which of a crowd it leaves out.
            if (accepted || brute.roomless() == 0) {
              assertThat(accepted).as("set %s", brute.ids(set)).isEqualTo(brute.isValid(set));
            }
          }
        });
  }

  @Test
  void streamsGetValidSteadySetsAndTrueBounds() {
    RuleMix.forAll(
        4,
        (mix, random) -> {
          Settings settings = mix.settings(random).with(Option.SLACK, random.nextInt(3) * 0.2);
          NetworkGraph network = mix.network(random, 9);
          Memory memory = null;
          for (int step = 0; step < 3 && network.nodeCount() > 0; step++) {
            CheckedResult solved = solveAndJudge(network, memory, settings, Control.Goal.EFFORT);
            if (solved != null) {
              memory = Memory.fromBytes(solved.memory().toBytes());
              SolveResult again = solve(network, memory, settings, Control.Goal.EFFORT).result();
              assertThat(again.dominatingSet()).isEqualTo(solved.result().dominatingSet());
              assertThat(again.assignments()).isEqualTo(solved.result().assignments());
              assertThat(again.certification()).isEqualTo(solved.result().certification());
            }
            network = mix.dressed(Networks.disturbed(network, random), random, 0, 0);
          }
        });
  }

  @Test
  void anExactSolveEndsAtTheOptimum() {
    RuleMix.forAll(
        4,
        (mix, random) ->
            solveAndJudge(mix.network(random, 10), null, mix.settings(random), Control.Goal.PROOF));
  }

  @Test
  void setsAndBoundsAreCloseToAnIntegerProgramsOptimum() {
    RuleMix.forEach(
        RuleMix.all().stream().filter(mix -> mix.rules().size() <= 2).toList(),
        1,
        (mix, random) -> {
          Settings drawn = mix.settings(random).with(Option.EFFORT, EffortLevel.BALANCED);
          Settings settings = drawn.maxMembers() > 0 ? drawn.with(Option.MAX_MEMBERS, 4) : drawn;
          NetworkGraph network =
              mix.dressed(
                  RuleInstances.draw(random, settings.maxMembers() > 0 ? 20 : 28, 0),
                  random,
                  0.05,
                  1);
          double optimum = IntegerProgram.solve(network, settings, 600).value();
          Certification claim =
              solve(network, null, settings, Control.Goal.EFFORT).result().certification();
          if (settings.maxMembers() > 0) {
            assertThat((long) claim.coverage().upperBound())
                .isGreaterThanOrEqualTo(Math.round(optimum));
            assertThat((double) claim.coverage().covered())
                .isCloseTo(optimum, within(settings.survivable() ? 0.2 * optimum : 1e-6));
          } else {
            assertThat(claim.cost()).isCloseTo(optimum, within(1e-6));
            assertThat(claim.statedBound())
                .isBetween(isReadLeniently(settings) ? 0 : optimum / 1.25, optimum + 1e-6);
          }
        });
  }

  /** Null if the network is rightly refused. */
  private static CheckedResult solveAndJudge(
      NetworkGraph network, Memory memory, Settings settings, Control.Goal goal) {
    BruteForce brute = new BruteForce(network, settings);
    CheckedResult solved;
    try {
      solved = solve(network, memory, settings, goal);
    } catch (InputException refusal) {
      assertThat(brute.validSets()).as(refusal.getMessage()).isEmpty();
      return null;
    }
    SolveResult result = solved.result();
    Certification claim = result.certification();
    int set = brute.mask(result.dominatingSet());
    boolean capped = settings.maxMembers() > 0;
    int owed = (capped ? brute.servable() : brute.needy()) & ~brute.mask(result.leftOut());
    assertThat(brute.isValid(set) && brute.holdsFor(set, owed)).as("valid").isTrue();
    assertThat(result.uncovered()).isEqualTo(brute.ids(brute.needy() & ~brute.servable()));
    assertThat(result.singlePointsOfFailure()).isEqualTo(brute.ids(brute.singlePoints()));
    BruteForce uncapped = capped ? new BruteForce(network, withoutCap(settings)) : brute;
    boolean servesAll = uncapped.isValid(set) && result.leftOut().size() == brute.roomless();
    for (int v = 0; v < network.nodeCount(); v++) {
      int without = set & ~(1 << v);
      boolean kept =
          memory != null && network.cost(v) > 0 && !result.added().contains(network.id(v));
      if (without != set
          && !kept
          && brute.isValid(without)
          && (brute.needy() + 1 >> network.nodeCount() > 0 || settings.survivable())) {
        boolean needless =
            servesAll
                ? uncapped.isValid(without)
                    && uncapped.holdsFor(without, owed | ~brute.servable() & brute.needy())
                : brute.holdsFor(without, owed);
        assertThat(needless && (!capped || !isPairwise(settings) || servesAll))
            .as("%s is needless", network.id(v))
            .isFalse();
      }
    }
    double optimum = (servesAll ? uncapped : brute).optimum().doubleValue();
    assertThat(claim.lowerBound()).as("bound").isLessThanOrEqualTo(optimum);
    if (capped) {
      int most = brute.validSets().map(brute::mostServed).max().orElseThrow();
      assertThat(claim.coverage().upperBound()).as("upper bound").isGreaterThanOrEqualTo(most);
      if (goal == Control.Goal.PROOF && !isPairwise(settings)) {
        assertThat(claim.coverage().covered()).as("covered").isEqualTo(most);
        assertThat(isReadLeniently(settings) || claim.coverage().upperBound() == most)
            .as("exact bound")
            .isTrue();
      }
    } else if (goal == Control.Goal.PROOF && brute.roomless() == 0) {
      assertThat(claim.cost()).as("cost").isLessThanOrEqualTo(optimum + CUT_COSTS);
      assertThat(claim.lowerBound())
          .as("exact bound")
          .isGreaterThanOrEqualTo(isReadLeniently(settings) ? 0 : optimum - CUT_COSTS);
    }
    return solved;
  }

  /** Under a cap, which nodes such a set serves is itself a choice, and is made greedily. */
  private static boolean isPairwise(Settings settings) {
    return settings.survivable() && (settings.connected() || !settings.rooted());
  }

  /** A bound holds even if a client could sit with a member that is too far from a gateway. */
  private static boolean isReadLeniently(Settings settings) {
    return settings.capacity() > 0 && settings.rooted();
  }

  private static Settings withoutCap(Settings settings) {
    return Settings.DEFAULT.with(
        option ->
            option.equals(Option.MAX_MEMBERS) || settings.isDefault(option)
                ? null
                : settings.get(option));
  }

  private static CheckedResult solve(
      NetworkGraph network, Memory memory, Settings settings, Control.Goal goal) {
    return Engine.solve(
        new Snapshot("net", null, network, Overrides.NONE),
        memory,
        settings,
        new Control(1, goal, () -> false, stage -> {}, progress -> {}));
  }
}
