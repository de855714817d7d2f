package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.check.Checker;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.cover.Model;
import io.backbone.oracle.BruteForce;
import io.backbone.oracle.IntegerProgram;
import io.backbone.oracle.Networks;
import io.backbone.oracle.Networks.Costs;
import io.backbone.oracle.RadioField;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random mixes of every option, against brute force and an integer program. */
class OptionsOracleTest {
  /** Raise it with {@code -Dseeds=N} for a longer hunt. */
  private static final int SEEDS = Integer.getInteger("seeds", 400);

  /** The solver cuts costs to nine decimals, or to three beside a cost of 1e9. */
  private static final double CUT_COSTS = 0.02;

  @Test
  void singleSnapshotsMeetBruteForce() {
    forSeeds(
        SEEDS,
        random -> {
          NetworkGraph network = Networks.random(random, 12);
          Settings settings = randomSettings(random);
          SolveResult result = solve(network, null, settings).result();
          BruteForce brute = new BruteForce(counted(network, settings, Set.of()), settings);
          double optimum = assertTrueClaims(brute, result);
          assertNoNeedlessMember(brute, result, -1);
          if (settings.pipeline() == PipelineKind.FULL && settings.effort() != EffortLevel.FAST) {
            assertThat(result.certification().cost()).isLessThanOrEqualTo(optimum + CUT_COSTS);
            assertThat(result.certification().lowerBound())
                .isGreaterThanOrEqualTo(optimum - CUT_COSTS);
          }
        });
  }

  @Test
  void streamsMeetBruteForce() {
    forSeeds(
        SEEDS / 3,
        random -> {
          Settings settings = randomSettings(random);
          NetworkGraph network = Networks.random(random, 10);
          CheckedResult last = solve(network, null, settings);
          NetworkGraph lastCounted = counted(network, settings, Set.of());
          for (int step = 0; step < 5; step++) {
            network = Networks.disturbed(network, random);
            NetworkGraph counted = counted(network, settings, linksOf(lastCounted));
            CheckedResult next =
                solve(network, Memory.fromBytes(last.memory().toBytes()), settings);
            assertThat(next.result().linkCount()).isEqualTo(counted.linkCount());
            assertSteadyStep(lastCounted, last.result(), counted, next.result());
            last = next;
            lastCounted = counted;
          }
        });
  }

  @Test
  void optionsMayChangeInMidStream() {
    forSeeds(
        SEEDS / 4,
        random -> {
          NetworkGraph network = Networks.random(random, 10);
          Memory memory = null;
          for (int step = 0; step < 4; step++) {
            Settings settings = randomSettings(random);
            CheckedResult outcome = solve(network, memory, settings);
            Set<Link> held = new HashSet<>(outcome.result().heldLinks());
            assertTrueClaims(
                new BruteForce(counted(network, settings, held), settings), outcome.result());
            memory = outcome.memory();
            network = random.nextBoolean() ? network : Networks.disturbed(network, random);
          }
        });
  }

  @Test
  void anExactSearchEndsWithTheIntegerProgramsOptimum() {
    Control exact = new Control(1, Control.Goal.PROOF, () -> false, stage -> {}, progress -> {});
    forSeeds(
        SEEDS / 40,
        random -> {
          boolean connected = random.nextInt(3) == 0;
          int redundancy = 1 + random.nextInt(2);
          NetworkGraph plain = new RadioField(connected ? 25 : 90, 8, random.nextLong()).network();
          NetworkGraph network =
              Networks.varied(plain, random, Costs.values()[random.nextInt(4)], 0.1);
          Overrides asked =
              Overrides.NONE.with(Option.CONNECTED, connected).with(Option.REDUNDANCY, redundancy);
          Snapshot snapshot = new Snapshot("net", null, network, asked);
          Certification claim =
              Engine.solve(snapshot, null, Settings.DEFAULT, exact).result().certification();
          double optimum =
              IntegerProgram.solve(network, asked.applyTo(Settings.DEFAULT), 60).value();
          assertThat(claim.optimal()).isTrue();
          assertThat(claim.cost()).isBetween(optimum - 1e-4, optimum + 1e-4);
        });
  }

  @Test
  void largerNetworksComeWithinTwoPercentOfTheIntegerProgram() {
    forSeeds(
        SEEDS / 50,
        random -> {
          int redundancy = 1 + random.nextInt(2);
          NetworkGraph plain = new RadioField(250, 9, random.nextLong()).network();
          NetworkGraph network =
              Networks.varied(plain, random, Costs.values()[1 + random.nextInt(4)], 0.1);
          double optimum =
              IntegerProgram.solve(
                      network, Settings.DEFAULT.with(Option.REDUNDANCY, redundancy), 60)
                  .value();
          for (PipelineKind pipeline : PipelineKind.values()) {
            Settings settings =
                Settings.DEFAULT
                    .with(Option.PIPELINE, pipeline)
                    .with(Option.REDUNDANCY, redundancy)
                    .with(Option.SLACK, 0.0);
            Certification claim = solve(network, null, settings).result().certification();
            assertThat(optimum).isBetween(claim.lowerBound() - 1e-4, claim.cost() + 1e-4);
            if (pipeline == PipelineKind.FULL) {
              assertThat(claim.cost()).isLessThanOrEqualTo(optimum * 1.02);
            }
          }
        });
  }

  @Test
  void neitherOrderNorThreadsChangeAResultAndTheSameGraphKeepsItsSet() {
    forSeeds(
        SEEDS / 40,
        random -> {
          Settings settings = randomSettings(random);
          RadioField field = new RadioField(150, 4 + random.nextInt(7), random.nextLong());
          long costSeed = random.nextLong();
          Costs costs = Costs.values()[random.nextInt(Costs.values().length)];
          Memory memory = null;
          for (int step = 0; step < 2; step++, field.move()) {
            NetworkGraph network =
                Networks.varied(field.network(), new Random(costSeed), costs, 0.05);
            Snapshot shuffled = snapshot(Networks.shuffled(network, random));
            CheckedResult outcome = solve(network, memory, settings);
            CheckedResult threaded =
                Engine.solve(shuffled, memory, settings, Control.repeatable(3));
            assertThat(threaded.result()).isEqualTo(outcome.result());
            assertThat(threaded.memory().toBytes()).isEqualTo(outcome.memory().toBytes());
            memory = outcome.memory();
            SolveResult again = solve(shuffled.network(), memory, settings).result();
            assertThat(again.dominatingSet()).isEqualTo(outcome.result().dominatingSet());
            assertThat(again.assignments()).isEqualTo(outcome.result().assignments());
          }
        });
  }

  private static void assertSteadyStep(
      NetworkGraph before, SolveResult last, NetworkGraph now, SolveResult next) {
    Settings settings = next.settings();
    BruteForce brute = new BruteForce(now, settings);
    double optimum = assertTrueClaims(brute, next);
    assertThat(Checker.changeFaults(last.dominatingSet(), next)).isEmpty();
    assertThat(Checker.churnFaults(before, now, next)).isEmpty();
    if (settings.pipeline() == PipelineKind.FULL && settings.effort() != EffortLevel.FAST) {
      double cap = optimum * (1 + settings.slack());
      assertThat(next.certification().cost()).isLessThanOrEqualTo(cap + 2 * CUT_COSTS);
      // A steadier set never gives up the factor 1 + epsilon.
      double safeCap = Math.min(cap, optimum * (1 + settings.epsilon())) - 2 * CUT_COSTS;
      List<String> existed = IntStream.range(0, before.nodeCount()).mapToObj(before::id).toList();
      // A needless member that costs nothing goes, although that is a change.
      int counted = brute.mask(existed) & ~(settings.connected() ? 0 : free(now));
      int was = brute.mask(last.dominatingSet());
      int fewest =
          brute.fewestChanges(was, counted, BigDecimal.valueOf(safeCap).max(brute.optimum()));
      int changed = was ^ brute.mask(next.dominatingSet());
      assertThat(Integer.bitCount(changed & counted)).as("churn").isLessThanOrEqualTo(fewest);
    }
    assertNoNeedlessMember(brute, next, free(now));
  }

  private static void assertNoNeedlessMember(BruteForce brute, SolveResult result, int among) {
    int set = brute.mask(result.dominatingSet());
    for (int left = set & among; left != 0; left &= left - 1) {
      assertThat(brute.isValid(set ^ Integer.lowestOneBit(left))).as("needless").isFalse();
    }
  }

  /** The nodes whose cost is less than the solver's unit. */
  private static int free(NetworkGraph network) {
    Model model = new Model(network, 1);
    return IntStream.range(0, model.nodeCount()).map(v -> model.cost(v) == 0 ? 1 << v : 0).sum();
  }

  /** Returns the optimum. */
  private static double assertTrueClaims(BruteForce brute, SolveResult result) {
    Certification claim = result.certification();
    int set = brute.mask(result.dominatingSet());
    double optimum = brute.optimum().doubleValue();
    assertThat(brute.isValid(set)).as("valid").isTrue();
    assertThat(claim.cost()).as("cost").isEqualTo(brute.cost(set).doubleValue());
    assertThat(claim.lowerBound()).as("bound").isLessThanOrEqualTo(optimum);
    if (claim.bakerFactor() != null) {
      assertThat(claim.cost())
          .as("factor")
          .isLessThanOrEqualTo(Math.nextUp(claim.bakerFactor() * optimum));
    }
    return optimum;
  }

  /** The links that count. Qualities, thresholds and margins here are all in tenths. */
  private static NetworkGraph counted(
      NetworkGraph sent, Settings settings, Set<Link> countedBefore) {
    long least = Math.round(10 * settings.minQuality());
    long margin = Math.round(10 * settings.qualityMargin());
    return sent.withLinks(
        (a, b, quality) ->
            Math.round(10 * quality)
                >= least - (countedBefore.contains(new Link(sent.id(a), sent.id(b))) ? margin : 0));
  }

  private static Set<Link> linksOf(NetworkGraph network) {
    Set<Link> links = new HashSet<>();
    for (int v = 0; v < network.nodeCount(); v++) {
      for (int arc = network.graph().firstArc(v); arc < network.graph().endArc(v); arc++) {
        links.add(new Link(network.id(v), network.id(network.graph().head(arc))));
      }
    }
    return links;
  }

  private static Settings randomSettings(Random random) {
    return Settings.DEFAULT
        .with(Option.PIPELINE, random.nextInt(3) == 0 ? PipelineKind.PAPER : PipelineKind.FULL)
        .with(Option.EPSILON, random.nextBoolean() ? 1 : 0.5)
        .with(Option.EFFORT, random.nextInt(3) == 0 ? EffortLevel.FAST : EffortLevel.BALANCED)
        .with(Option.SEED, (long) random.nextInt(100))
        .with(Option.CONNECTED, random.nextInt(3) == 0)
        .with(Option.REDUNDANCY, 1 + random.nextInt(5) / 2)
        .with(Option.SLACK, new double[] {0, 0.05, 0.3, 1}[random.nextInt(4)])
        .with(Option.MIN_QUALITY, new double[] {0, 0, 0.4, 0.8}[random.nextInt(4)])
        .with(Option.QUALITY_MARGIN, random.nextInt(3) / 10.0)
        .with(Option.ASSIGNMENTS, random.nextBoolean())
        .with(Option.MAX_LINK_LOSS, 1.0);
  }

  private static CheckedResult solve(NetworkGraph network, Memory memory, Settings settings) {
    return Engine.solve(snapshot(network), memory, settings, Control.repeatable(1));
  }

  private static Snapshot snapshot(NetworkGraph network) {
    return new Snapshot("net", null, network, Overrides.NONE);
  }

  private static void forSeeds(int count, Consumer<Random> property) {
    for (int seed = 0; seed < count; seed++) {
      try {
        // Neighbouring seeds of java.util.Random begin with nearly the same numbers.
        property.accept(new Random(seed * 0x9e3779b97f4a7c15L));
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
      }
    }
  }
}
