package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RadioField;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EngineTest {
  private static final Settings FAST = Settings.DEFAULT.with(Option.EFFORT, EffortLevel.FAST);

  private static CheckedResult solve(
      NetworkGraph network, Memory last, Settings settings, Control control) {
    return Engine.solve(new Snapshot("n", null, network, Overrides.NONE), last, settings, control);
  }

  private static CheckedResult solve(NetworkGraph network, Memory last, Settings settings) {
    return solve(network, last, settings, Control.repeatable(1));
  }

  @Test
  void aStoredMemoryLeadsToTheSameResultsAsOneInHand() {
    Settings everything =
        Settings.DEFAULT
            .with(Option.EFFORT, EffortLevel.FAST)
            .with(Option.REDUNDANCY, 2)
            .with(Option.MIN_QUALITY, 0.5)
            .with(Option.QUALITY_MARGIN, 0.2)
            .with(Option.ASSIGNMENTS, true);
    for (Settings settings : new Settings[] {FAST, everything}) {
      Random random = new Random(1);
      NetworkGraph network =
          Networks.varied(new RadioField(150, 10, 1).network(), random, Networks.Costs.WHOLE, 0.05);
      Memory inHand = null;
      Memory stored = null;
      for (int step = 0; step < 40; step++) {
        network = step % 4 == 3 ? network : Networks.disturbed(network, random);
        CheckedResult direct = solve(network, inHand, settings);
        CheckedResult restored = solve(network, stored, settings);
        assertThat(restored.result()).isEqualTo(direct.result());
        inHand = direct.memory();
        stored = Memory.fromBytes(restored.memory().toBytes());
      }
    }
  }

  @Test
  void damagedOrLaterStateIsRefusedAsSuch() {
    byte[] bytes = solve(new RadioField(20, 5, 1).network(), null, FAST).memory().toBytes();
    for (int length = 0; length < bytes.length; length++) {
      byte[] cut = Arrays.copyOf(bytes, length);
      assertThatIllegalArgumentException().isThrownBy(() -> Memory.fromBytes(cut));
    }
    bytes[0] = 99;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Memory.fromBytes(bytes))
        .withMessageContaining("version 99");
  }

  @Test
  void threadsDoNotChangeTheResultOfALargePiece() {
    NetworkGraph network = new RadioField(2000, 10, 3).network();
    SolveResult alone = solve(network, null, Settings.DEFAULT).result();
    assertThat(solve(network, null, Settings.DEFAULT, Control.repeatable(4)).result())
        .isEqualTo(alone);
    assertThat(alone.certification().ratio()).isLessThan(1.05);
  }

  @Test
  void threadsDoNotChangeTheResultOfANetworkThatIsSearchedByRegion() {
    NetworkGraph network = new RadioField(25_000, 10, 3).network();
    Settings fast = Settings.DEFAULT.with(Option.EFFORT, EffortLevel.FAST);
    SolveResult alone = solve(network, null, fast).result();
    assertThat(solve(network, null, fast, Control.repeatable(3)).result()).isEqualTo(alone);
    assertThat(alone.certification().ratio()).isLessThan(1.1);
  }

  @Test
  void aMovingNetworkChangesFewRolesAndDoesNotDrift() {
    RadioField field = new RadioField(300, 10, 5);
    Memory memory = null;
    int churn = 0;
    for (int step = 0; step <= 200; step++) {
      CheckedResult outcome = solve(field.network(), memory, Settings.DEFAULT);
      memory = outcome.memory();
      churn += outcome.result().churn();
      if (step % 20 == 0) {
        double fresh =
            solve(field.network(), null, Settings.DEFAULT).result().certification().cost();
        assertThat(outcome.result().certification().cost()).isLessThanOrEqualTo(1.06 * fresh);
      }
      field.move();
    }
    assertThat(churn).isLessThan(3 * 200);
  }

  @Test
  void aWarmStartKeepsTheFactorOfTwoThatAFreshSolveProves() {
    Settings connected =
        Settings.DEFAULT.with(Option.EFFORT, EffortLevel.FAST).with(Option.CONNECTED, true);
    RadioField field = new RadioField(1000, 10, 1);
    Memory memory = null;
    for (int step = 0; step < 40; step++) {
      CheckedResult warm = solve(field.network(), memory, connected);
      memory = warm.memory();
      assertThat(warm.result().certification().twoApproximation())
          .isEqualTo(
              solve(field.network(), null, connected).result().certification().twoApproximation());
      field.move();
    }
  }

  @ParameterizedTest
  @EnumSource(Control.Goal.class)
  void aStopAtAnyMomentStillGivesACheckedResult(Control.Goal goal) {
    NetworkGraph network = new RadioField(1500, 14, 2).network();
    for (int polls : new int[] {0, 1, 3, 10, 30, 100}) {
      AtomicInteger left = new AtomicInteger(polls);
      Control control = new Control(1, goal, () -> left.getAndDecrement() <= 0, s -> {}, p -> {});
      SolveResult result = solve(network, null, Settings.DEFAULT, control).result();
      assertThat(result.certification().ratio()).as("after %d polls", polls).isLessThan(2);
    }
  }

  @Test
  void theDigestFollowsItsDocumentedLayout() throws Exception {
    String one = "3ff0000000000000";
    String a = "00000001" + "61" + one + "00" + "00000001" + "ffffffff";
    String b = "00000001" + "62" + one + "00" + "ffffffff";
    byte[] expected = MessageDigest.getInstance("SHA-256").digest(HexFormat.of().parseHex(a + b));
    assertThat(Networks.of("b-a").digest()).isEqualTo(HexFormat.of().formatHex(expected));
  }
}
