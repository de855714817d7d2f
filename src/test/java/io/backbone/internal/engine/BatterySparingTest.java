package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.check.Checker;
import io.backbone.internal.graph.Attribute;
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
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatterySparingTest {
  private static final Settings SPARING =
      Settings.DEFAULT
          .with(Option.SPARE_BATTERIES, true)
          .with(Option.ASSIGNMENTS, true)
          .with(Option.EFFORT, EffortLevel.FAST);

  private Memory memory;

  /** One of five serves, at ten times the drain of the others, so together they last 357 rounds. */
  @Test
  void nodesInReachOfEachOtherTakeTurnsUntilAllAreNearlyEmpty() {
    NetworkGraph clique = Networks.of("a-b a-c a-d a-e b-c b-d b-e c-d c-e d-e");
    double[] charge = {1, 1, 1, 1, 1};
    int rounds = 0;
    int changes = 0;
    for (; Arrays.stream(charge).allMatch(left -> left > 0); rounds++) {
      SolveResult result = next(charged(clique, v -> charge[v]), SPARING);
      changes += result.churn();
      Arrays.setAll(
          charge, v -> charge[v] - (result.dominatingSet().contains(clique.id(v)) ? 0.01 : 0.001));
    }
    assertThat(rounds).isGreaterThan((int) (0.96 * 5 / 0.014));
    assertThat(changes).isLessThan(12 * charge.length);
  }

  @Test
  void aReadingThatJittersChangesNothing() {
    NetworkGraph field = new RadioField(60, 12, 1).network();
    Random random = new Random(1);
    int[] percent = random.ints(field.nodeCount(), 2, 100).toArray();
    for (Settings settings : List.of(SPARING, SPARING.with(Option.CONNECTED, true))) {
      memory = null;
      IntFunction<Object> jittered = v -> (percent[v] + random.nextInt(3) - 1) / 100.0;
      SolveResult first = next(charged(field, jittered), settings);
      for (int round = 0; round < 20; round++) {
        SolveResult later = next(charged(field, jittered), settings);
        assertThat(later.churn()).isZero();
        assertThat(later.assignments()).isEqualTo(first.assignments());
        assertThat(later.costs()).isEqualTo(first.costs());
      }
    }
  }

  @Test
  void aRechargedNodeServesAgain() {
    assertThat(next("a-b", Map.of("a", 0.1, "b", 0.5), SPARING).dominatingSet())
        .containsExactly("b");
    assertThat(next("a-b", Map.of("a", 1.0, "b", 0.5), SPARING).dominatingSet())
        .containsExactly("a");
  }

  @Test
  void aMainsNodeThatNoRuleNeedsTakesTheClientsItCan() {
    SolveResult result =
        next(
            "hub-x hub-y hub-z hub-mains mains-x mains-y z:excluded",
            Map.of("hub", 0.9, "x", 0.9, "y", 0.9, "z", 0.9),
            SPARING);
    assertThat(result.dominatingSet()).containsExactly("hub", "mains");
    assertThat(result.assignments())
        .containsAllEntriesOf(Map.of("x", "mains", "y", "mains", "z", "hub"));
    assertThat(result.certification().optimal()).isTrue();
  }

  @Test
  void clientsAndNextHopsAvoidTheWeakerMember() {
    String diamond = "gw:gateway a:pinned b:pinned c:pinned gw-a gw-b a-c b-c a-x b-x x:excluded";
    Settings rooted = SPARING.with(Option.TO_GATEWAY, true);
    assertThat(next(diamond, Map.of("a", 0.3, "b", 0.8), rooted).assignments())
        .containsAllEntriesOf(Map.of("c", "b", "x", "b"));
    assertThat(next(diamond, Map.of("a", 0.3, "b", 0.2), rooted).assignments())
        .containsAllEntriesOf(Map.of("c", "a", "x", "a"));
  }

  @Test
  void aWeakMemberThatNothingReplacesDoesNotStopTheRotationOfOthers() {
    String network = "alone a-b c-d";
    Map<String, Double> charges =
        new HashMap<>(Map.of("alone", 0.02, "a", 0.9, "b", 0.8, "c", 0.9, "d", 0.8));
    assertThat(next(network, charges, SPARING).dominatingSet()).contains("a");
    charges.put("a", 0.4);
    assertThat(next(network, charges, SPARING).dominatingSet()).contains("b").doesNotContain("a");
  }

  @Test
  void additionsToADeployedSiteAreChosenByCharge() {
    NetworkGraph links = Networks.of("s:site s-a b-c");
    NetworkGraph network =
        Networks.edited(
            charged(links, v -> v == 3 ? null : 0.3 + 0.2 * v),
            Attribute.CURRENT_MEMBER,
            v -> v == 3);
    Snapshot snapshot = new Snapshot("net", null, network, Overrides.NONE);
    assertThat(
            Additions.solve(snapshot, 1, SPARING, Control.repeatable(1)).result().dominatingSet())
        .containsExactly("c", "s");
  }

  @Test
  void withNoBatteryThatMayBeChosenTheOwnCostsStay() {
    assertThat(next("a-b b-c a=2 c:excluded", Map.of("c", 0.5), SPARING).costs())
        .isEqualTo(Map.of("a", 2.0, "b", 1.0, "c", 1.0));
  }

  @Test
  void underEveryRuleTheSetIsValidAndTheBoundTrueForTheCostsThatAreGiven() {
    RuleMix.forAll(
        2,
        (mix, random) -> {
          Settings settings = mix.settings(random).with(Option.SPARE_BATTERIES, true);
          NetworkGraph links = mix.network(random, 8);
          long given =
              IntStream.range(0, links.nodeCount())
                  .filter(v -> links.role(v).isAlwaysMember())
                  .count();
          memory = null;
          for (int step = 0;
              step < 3 && (settings.maxMembers() == 0 || given <= settings.maxMembers());
              step++) {
            NetworkGraph network =
                charged(links, v -> random.nextInt(4) == 0 ? null : random.nextInt(101) / 100.0);
            assertMeetsBruteForce(network, next(network, settings));
          }
        });
  }

  @Test
  void costsThatAreNotThoseOfTheBatteriesAreAFault() {
    NetworkGraph links = Networks.of("a-b b-c");
    SolveResult result = next(charged(links, v -> 0.9), SPARING);
    assertThat(Checker.faults(charged(links, v -> 0.89), result)).isEmpty();
    for (Double other : new Double[] {0.3, null}) {
      assertThat(Checker.faults(charged(links, v -> v == 1 ? other : (Double) 0.9), result))
          .singleElement()
          .satisfies(fault -> assertThat(fault.sentence()).contains("do not follow", "\"b\""));
    }
  }

  private static void assertMeetsBruteForce(NetworkGraph network, SolveResult result) {
    NetworkGraph priced =
        Networks.edited(network, Attribute.COST, v -> result.costs().get(network.id(v)));
    Settings settings = result.settings();
    BruteForce brute = new BruteForce(priced, settings);
    int set = brute.mask(result.dominatingSet());
    assertThat(brute.isValid(set)).isTrue();
    assertThat(result.certification().cost()).isEqualTo(brute.cost(set).doubleValue());
    if (settings.maxMembers() == 0) {
      assertThat(result.certification().lowerBound())
          .isLessThanOrEqualTo(brute.optimum().doubleValue());
    }
  }

  private static NetworkGraph charged(NetworkGraph network, IntFunction<Object> charges) {
    return Networks.edited(network, Attribute.BATTERY, charges);
  }

  private SolveResult next(String text, Map<String, Double> charges, Settings settings) {
    NetworkGraph network = Networks.of(text);
    return next(charged(network, v -> charges.get(network.id(v))), settings);
  }

  /** The memory goes through its stored form, as on a topic. */
  private SolveResult next(NetworkGraph network, Settings settings) {
    CheckedResult checked =
        Engine.solve(
            new Snapshot("net", null, network, Overrides.NONE),
            memory,
            settings,
            Control.repeatable(1));
    memory = Memory.fromBytes(checked.memory().toBytes());
    return checked.result();
  }
}
