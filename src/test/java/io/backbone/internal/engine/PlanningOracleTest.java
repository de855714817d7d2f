package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.check.Checker;
import io.backbone.internal.explain.Gains;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Solver;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.steady.SteadyCover;
import io.backbone.oracle.BruteForce;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RadioField;
import io.backbone.oracle.RuleMix;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Plans from current members, under every subset of the rules, against brute force. */
class PlanningOracleTest {
  private static final List<RuleMix> UNCAPPED =
      RuleMix.all().stream().filter(mix -> !mix.rules().contains(Option.MAX_MEMBERS)).toList();

  @Test
  void theFirstResultChangesTheFewestCurrentMembers() {
    int[] changes = new int[2];
    RuleMix.forEach(
        UNCAPPED,
        2,
        (mix, random) -> {
          Settings settings = mix.settings(random).with(Option.SLACK, random.nextInt(3) * 0.2);
          NetworkGraph plain = mix.network(random, 9);
          int current = (random.nextInt() | 1) & (1 << plain.nodeCount()) - 1;
          NetworkGraph network = Networks.withCurrent(plain, v -> (current >> v & 1) != 0);
          BruteForce brute = new BruteForce(network, settings);
          if (network.nodeCount() == 0 || brute.validSets().findAny().isEmpty()) {
            return;
          }
          SolveResult result =
              Engine.solve(snapshot(network), null, settings, Control.repeatable(1)).result();
          int set = brute.mask(result.dominatingSet());
          assertThat(brute.isValid(set)).isTrue();
          assertThat(result.added()).isEqualTo(brute.ids(set & ~current));
          assertThat(result.removed()).isEqualTo(brute.ids(current & ~set));
          assertThat(Checker.firstChangeFaults(network, result)).isEmpty();
          assertThat(Gains.of(network, result).keySet())
              .containsExactlyInAnyOrderElementsOf(result.added());
          changes[0] += result.churn();
          changes[1] += brute.fewestChanges(current, -1, brute.cost(set).max(brute.optimum()));
        });
    assertThat(changes[0]).isBetween(changes[1], (int) (1.03 * changes[1])).isPositive();
  }

  @Test
  void aScatteredDeploymentNeedsFewerChangesThanSteadyingAloneFinds() {
    NetworkGraph plain = new RadioField(1000, 10, 1).network();
    Random random = new Random(1);
    NetworkGraph network = Networks.withCurrent(plain, v -> random.nextInt(10) == 0);
    Control control = Control.repeatable(1);
    SolveResult planned = Engine.solve(snapshot(network), null, Settings.DEFAULT, control).result();

    Model model = new Model(network, 1);
    Previous deployed = Previous.deployed(Indexed.marked(1000, network::isCurrentMember));
    boolean[] steadied =
        new SteadyCover(
                model, model.remainder(model.given()), deployed.published(), deployed.known())
            .closest(
                Solver.solve(model, null, Settings.DEFAULT, control).best(),
                planned.dominatingSet().size(),
                0,
                new Budget(1_000_000));
    assertThat((long) planned.churn())
        .isLessThan(
            IntStream.range(0, 1000)
                .filter(v -> steadied[v] != network.isCurrentMember(v))
                .count());
  }

  @Test
  void additionsKeepAllAndTheirBoundHoldsForAnyOthers() {
    int[] served = new int[2];
    RuleMix.forEach(
        UNCAPPED,
        2,
        (mix, random) -> {
          Settings settings = mix.settings(random);
          NetworkGraph plain = mix.network(random, 9);
          NetworkGraph network =
              Networks.withCurrent(
                  plain, v -> plain.role(v) != NodeRole.EXCLUDED && random.nextInt(5) == 0);
          int most = 1 + random.nextInt(2);
          int current = mask(network, network::isCurrentMember);
          int given = current | mask(network, v -> network.role(v) == NodeRole.GATEWAY);
          BruteForce brute =
              new BruteForce(
                  network.withPinned(network::isCurrentMember),
                  settings.with(Option.MAX_MEMBERS, Integer.bitCount(given) + most));
          SolveResult result;
          try {
            result =
                Additions.solve(snapshot(network), most, settings, Control.repeatable(1)).result();
          } catch (InputException refusal) {
            assertThat(network.nodeCount() == 0 || brute.validSets().findAny().isEmpty())
                .as(refusal.getMessage())
                .isTrue();
            return;
          }
          int set = brute.mask(result.dominatingSet());
          assertThat(set & current).isEqualTo(current);
          assertThat(Integer.bitCount(set & ~given)).isLessThanOrEqualTo(most);
          assertThat(Checker.faults(plain, result)).as("on the user's own network").isEmpty();
          int best = brute.validSets().map(brute::mostServed).max().orElseThrow();
          assertThat(result.certification().coverage().upperBound()).isGreaterThanOrEqualTo(best);
          assertThat(Gains.of(network, result).values().stream().flatMap(List::stream))
              .doesNotHaveDuplicates()
              .noneMatch(result.leftOut()::contains);
          // Under a cap, which nodes a survivable set serves is chosen greedily.
          if (!settings.survivable()) {
            served[0] += result.certification().coverage().covered();
            served[1] += best;
          }
        });
    assertThat(served[0]).isEqualTo(served[1]).isPositive();
  }

  private static int mask(NetworkGraph network, IntPredicate wanted) {
    return IntStream.range(0, network.nodeCount()).filter(wanted).map(v -> 1 << v).sum();
  }

  private static Snapshot snapshot(NetworkGraph network) {
    return new Snapshot("net", null, network, Overrides.NONE);
  }
}
