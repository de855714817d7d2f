package io.backbone.internal.solver.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.BruteForce;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RadioField;
import io.backbone.oracle.RuleMix;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Networks too large for an oracle, whose sets are searched cell by cell. The checker passes each.
 */
class LargerNetworksTest {
  @Test
  void everyPairOfRulesFollowsAMovingNetworkSteadily() {
    RuleMix.forEach(
        RuleMix.all().stream().filter(mix -> mix.rules().size() == 2).toList(),
        1,
        (mix, random) -> {
          Settings drawn = mix.settings(random);
          Settings settings = drawn.maxMembers() > 0 ? drawn.with(Option.MAX_MEMBERS, 120) : drawn;
          RadioField field = new RadioField(700, 9, random.nextLong());
          long seed = random.nextLong();
          Memory memory = null;
          for (int step = 0; step < 3; step++, field.move()) {
            NetworkGraph network =
                mix.dressed(
                    Networks.varied(field.network(), new Random(seed), Networks.Costs.TENTHS, 0.03),
                    new Random(seed),
                    0.02,
                    8);
            CheckedResult solved = solve(network, memory, settings, Control.repeatable(1));
            assertThat(solved.result().churn())
                .isLessThan(solved.result().dominatingSet().size() / 2 + 5);
            memory = solved.memory();
          }
        });
  }

  @Test
  void anEndlessSearchEndsWhenStopped() {
    RuleMix.forEach(
        RuleMix.all().stream().filter(mix -> mix.rules().size() == 1).toList(),
        1,
        (mix, random) -> {
          NetworkGraph network = mix.dressed(new RadioField(600, 10, 1).network(), random, 0, 3);
          int[] polls = {0};
          Control control =
              new Control(
                  1, Control.Goal.PROOF, () -> ++polls[0] > 200, stage -> {}, progress -> {});
          assertThat(solve(network, null, mix.settings(random), control).result().dominatingSet())
              .isNotEmpty();
        });
  }

  @Test
  void aSurvivableSetKeepsNoMemberForExcludedNodesThatHearEachOtherElsewhere() {
    // x and y hear the clique a, b, c, which hangs from c, and both hear d as well.
    NetworkGraph network =
        Networks.of(
            "a-b b-c c-a c-d d-e e-f f-g g-h a-x b-x a-y b-y d-x d-y e-x e-y x:excluded y:excluded");
    Settings settings = Settings.DEFAULT.with(Option.SURVIVABLE, true);
    SolveResult result = solve(network, null, settings, Control.repeatable(1)).result();
    assertThat(result.certification().cost())
        .isEqualTo(new BruteForce(network, settings).optimum().doubleValue());
  }

  @Test
  void aSetThatLeavesNodesOutIsConsistentIfItServesHalfOfWhatAnyCould() {
    Settings settings = Settings.DEFAULT.with(Option.MAX_MEMBERS, 1).with(Option.CONSISTENCY, true);
    SolveResult result =
        solve(Networks.of("a-b b-c c-d d-e e-f"), null, settings, Control.repeatable(1)).result();
    assertThat(result.leftOut()).hasSize(3);
    assertThat(result.withheld()).isFalse();
  }

  @Test
  void aProofOfSeparatorsThatIsLeftOutIsSaidToRestOnConnectivity() {
    SolveResult result =
        solve(
                new RadioField(60, 9, 1).network(),
                null,
                Settings.DEFAULT
                    .with(Option.SURVIVABLE, true)
                    .with(Option.EFFORT, EffortLevel.FAST),
                Control.repeatable(1))
            .result();
    assertThat(result.certification().proof().separators()).isNotEmpty();
    assertThat(result.withoutProof().certification().provedBy()).containsExactly("connectivity");
  }

  private static CheckedResult solve(
      NetworkGraph network, Memory memory, Settings settings, Control control) {
    return Engine.solve(
        new Snapshot("n", null, network, Overrides.NONE), memory, settings, control);
  }
}
