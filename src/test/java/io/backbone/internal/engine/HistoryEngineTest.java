package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.check.HistoryCheck;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.history.History;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.AcrossOracle;
import io.backbone.oracle.ChangingField;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryEngineTest {
  private static final int ROUNDS = Integer.getInteger("rounds", 300);
  private static final Control REPEATABLE = Control.repeatable(1);
  private static final double[] SHARES = {1, 1, 0.9, 0.7, 0.5, 0.3, 0.01};
  private static final double[] COSTS = {0, 0.1, 1, 1, 2.5, 7};
  private static final double TINY = 1e-9;

  /** Nodes come and go, and may have any cost and role, which now and then change. */
  private static List<Snapshot> small(Random random) {
    int nodes = 1 + random.nextInt(9);
    boolean costs = random.nextBoolean();
    boolean roles = random.nextBoolean();
    double density = random.nextDouble();
    long traits = random.nextLong();
    List<Snapshot> snapshots = new ArrayList<>();
    for (int step = random.nextInt(12); step >= 0; step--) {
      traits += random.nextInt(5) == 0 ? 1 : 0;
      Random own = new Random(traits);
      NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
      for (int v = 0; v < nodes; v++) {
        double cost = COSTS[own.nextInt(COSTS.length)];
        int role = own.nextInt(2 * NodeRole.values().length);
        if (v == 0 || random.nextInt(5) > 0) {
          // Such IDs are what rows would be called.
          int node = builder.node("#".repeat(v % 3) + v / 3);
          builder.cost(node, costs ? cost : 1);
          builder.role(
              node, NodeRole.values()[roles && role < NodeRole.values().length ? role : 0]);
          for (int other = 0; other < node; other++) {
            if (random.nextDouble() < density) {
              builder.link(node, other, random.nextDouble());
            }
          }
        }
      }
      Instant time = Instant.ofEpochSecond(snapshots.size());
      snapshots.add(new Snapshot("small", time, builder.build(), Overrides.NONE));
    }
    return snapshots;
  }

  private record Drawn(History history, double share, AcrossOracle oracle, Random random) {
    static Drawn from(int seed) {
      Random random = new Random(seed);
      List<Snapshot> snapshots = small(random);
      Settings settings =
          Settings.DEFAULT
              .with(Option.REDUNDANCY, Math.max(1, random.nextInt(4)))
              .with(Option.MIN_QUALITY, random.nextBoolean() ? 0 : 0.4);
      double share = SHARES[random.nextInt(SHARES.length)];
      return new Drawn(
          ChangingField.tally(snapshots, settings),
          share,
          new AcrossOracle(snapshots, settings, share),
          random);
    }
  }

  @Test
  void findsWhatBruteForceFindsWithATrueBoundAndNoSpareMember() {
    for (int seed = 0; seed < ROUNDS; seed++) {
      Drawn drawn = Drawn.from(seed);
      AcrossOracle oracle = drawn.oracle();
      SolveResult result = HistoryEngine.solve(drawn.history(), drawn.share(), REPEATABLE).result();

      double best = oracle.byBruteForce();
      Certification claims = result.certification();
      assertThat(oracle.isValid(result.dominatingSet())).as("seed %d", seed).isTrue();
      assertThat(claims.cost()).as("seed %d", seed).isLessThan(best + TINY);
      assertThat(claims.lowerBound()).as("seed %d", seed).isLessThan(best + TINY);
      if (drawn.share() == 1) {
        assertThat(claims.checkedBound()).as("seed %d", seed).isEqualTo(claims.lowerBound());
      }
      for (String member : result.dominatingSet()) {
        List<String> fewer = new ArrayList<>(result.dominatingSet());
        fewer.remove(member);
        assertThat(oracle.isValid(fewer)).as("seed %d without %s", seed, member).isFalse();
      }
    }
  }

  @Test
  void theCheckerAcceptsJustTheSetsThatAreValid() {
    for (int seed = 0; seed < ROUNDS; seed++) {
      Drawn drawn = Drawn.from(seed);
      AcrossOracle oracle = drawn.oracle();
      for (int i = 0; i < 10; i++) {
        List<String> set =
            oracle.nodes().stream().filter(id -> drawn.random().nextInt(3) > 0).toList();
        assertThat(HistoryCheck.setFaults(drawn.history(), drawn.share(), set).isEmpty())
            .as("seed %d, %s", seed, set)
            .isEqualTo(oracle.isValid(set));
      }
    }
  }

  @Test
  void theCheckerAcceptsNoRowThatAValidSetMisses() {
    int accepted = 0;
    for (int seed = 0; seed < ROUNDS; seed++) {
      Drawn drawn = Drawn.from(seed);
      AcrossOracle oracle = drawn.oracle();
      CheckedHistory solved = HistoryEngine.solve(drawn.history(), drawn.share(), REPEATABLE);
      List<String> nodes = oracle.nodes();
      for (int i = 0; i < 10; i++) {
        List<String> row = nodes.stream().filter(id -> drawn.random().nextBoolean()).toList();
        Map<String, Across.Blocker> rows = new HashMap<>(solved.across().rows());
        rows.put("more", new Across.Blocker(nodes.get(drawn.random().nextInt(nodes.size())), row));
        Across more =
            new Across(
                drawn.share(),
                drawn.history().snapshots(),
                drawn.history().from(),
                drawn.history().to(),
                solved.across().sometimesUnserved(),
                rows);
        if (HistoryCheck.faults(drawn.history(), solved.result(), more).isEmpty()) {
          accepted++;
          List<String> fullest = new ArrayList<>(nodes);
          fullest.removeIf(
              id ->
                  drawn.history().network().role(drawn.history().network().indexOf(id))
                      == NodeRole.EXCLUDED);
          fullest.removeAll(
              row.subList(
                  Math.min(drawn.history().settings().redundancy(), row.size()) - 1, row.size()));
          assertThat(oracle.isValid(fullest)).as("seed %d, %s", seed, row).isFalse();
        }
      }
    }
    assertThat(accepted).isGreaterThan(ROUNDS / 2);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "0.9, 1", "0.6, 1", "1, 2", "0.9, 2"})
  void comesCloseToTheIntegerProgram(double share, int redundancy) {
    Settings settings = Settings.DEFAULT.with(Option.REDUNDANCY, redundancy);
    List<Snapshot> snapshots = ChangingField.snapshots(60, 20, 0.1, 1);
    AcrossOracle oracle = new AcrossOracle(snapshots, settings, share);
    SolveResult result =
        HistoryEngine.solve(ChangingField.tally(snapshots, settings), share, REPEATABLE).result();

    double best = oracle.byIntegerProgram();
    assertThat(oracle.isValid(result.dominatingSet())).isTrue();
    assertThat(result.certification().cost()).isLessThanOrEqualTo(1.03 * best);
    assertThat(result.certification().lowerBound()).isBetween(best / 1.1, best + TINY);
  }

  @Test
  void anExactSearchEndsAtTheOptimumEvenFromTheLeastEffort() {
    Settings settings = Settings.DEFAULT.with(Option.EFFORT, EffortLevel.FAST);
    Control exact = new Control(1, Control.Goal.PROOF, () -> false, stage -> {}, step -> {});
    for (int seed = 0; seed < ROUNDS / 3; seed++) {
      List<Snapshot> snapshots = small(new Random(seed));
      Certification claims =
          HistoryEngine.solve(ChangingField.tally(snapshots, settings), 0.6, exact)
              .result()
              .certification();
      double best = new AcrossOracle(snapshots, settings, 0.6).byBruteForce();
      assertThat(claims.lowerBound()).as("seed %d", seed).isBetween(best - TINY, best + TINY);
      assertThat(claims.optimal()).as("seed %d", seed).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.8})
  void aSearchThatIsStoppedAtOnceStillHasAValidSet(double share) {
    List<Snapshot> snapshots = ChangingField.snapshots(200, 10, 0.3, 2);
    Control stopped = new Control(1, Control.Goal.SMALLEST, () -> true, stage -> {}, step -> {});
    SolveResult result =
        HistoryEngine.solve(ChangingField.tally(snapshots, Settings.DEFAULT), share, stopped)
            .result();
    assertThat(new AcrossOracle(snapshots, Settings.DEFAULT, share).isValid(result.dominatingSet()))
        .isTrue();
  }

  @Test
  void neitherTheSnapshotsOrderNorTheThreadsChangeTheResult() {
    List<Snapshot> snapshots = new ArrayList<>(ChangingField.snapshots(200, 15, 0.3, 3));
    CheckedHistory first =
        HistoryEngine.solve(ChangingField.tally(snapshots, Settings.DEFAULT), 0.8, REPEATABLE);
    Collections.shuffle(snapshots, new Random(1));
    CheckedHistory second =
        HistoryEngine.solve(
            ChangingField.tally(snapshots, Settings.DEFAULT), 0.8, Control.repeatable(2));
    assertThat(second.result()).isEqualTo(first.result());
    assertThat(second.across()).isEqualTo(first.across());
  }
}
