package io.backbone.internal.check.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.check.rule.Flood;
import io.backbone.internal.check.rule.Needs;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.Proof;
import io.backbone.oracle.BruteForce;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RuleMix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PricedRowsTest {
  private static final NetworkGraph RINGS = Networks.of("a-b b-c c-d d-a w-x x-y y-z z-w");
  private static final List<String> RING = List.of("a", "b", "c", "d");

  @Test
  void oneCutForEachRingOfFourProvesFour() {
    assertThat(bound(RINGS, cuts(cut(RING, 3, 1), cut(List.of("w", "x", "y", "z"), 3, 1))))
        .isEqualTo(4);
  }

  @Test
  void theTreeProvesSixOnARingOfEight() {
    NetworkGraph ring = Networks.of("0-1 1-2 2-3 3-4 4-5 5-6 6-7 7-0");
    List<Proof.Entry> entries =
        IntStream.range(0, 8).mapToObj(v -> new Proof.Entry(List.of("" + v), 1)).toList();
    assertThat(
            bound(
                ring,
                Settings.DEFAULT.with(Option.CONNECTED, true),
                new Proof(
                    0, 1, Map.of(), List.of(), new Proof.Tree(List.of("0"), entries, List.of()))))
        .isEqualTo(6);
  }

  @Test
  void theTreeFromAGatewayProvesThePathToTheFarEnd() {
    NetworkGraph path = Networks.of("g-a a-b b-c c-d g:gateway");
    List<Proof.Entry> entries =
        List.of("b", "c", "d").stream().map(v -> new Proof.Entry(List.of(v), 1)).toList();
    Proof proof =
        new Proof(0, 1, Map.of(), List.of(), new Proof.Tree(List.of(), entries, List.of()));
    assertThat(bound(path, Settings.DEFAULT.with(Option.TO_GATEWAY, true), proof)).isEqualTo(4);
  }

  @Test
  void aMalformedProofIsNamedForWhatItIs() {
    Map<String, Proof> bad =
        Map.of(
            "divides by 0", cuts(cut(RING, 0, 1)),
            "negative price", cuts(cut(RING, 3, -1)),
            "not in the graph", cuts(cut(List.of("q"), 2, 1)),
            "not earlier", cuts(new Proof.Cut(RING, List.of(0), List.of(), 2, 1)),
            "scale 0", new Proof(0, 0, Map.of(), List.of(), null),
            "no node that must be covered",
                new Proof(
                    0,
                    1,
                    Map.of(),
                    List.of(),
                    new Proof.Tree(List.of(), List.of(new Proof.Entry(List.of(), 1)), List.of())));
    bad.forEach(
        (words, proof) ->
            assertThatThrownBy(
                    () -> bound(RINGS, Settings.DEFAULT.with(Option.CONNECTED, true), proof))
                .hasMessageContaining(words));
  }

  @Test
  void numbersThatDoubleAtEachCutDoNotWrapAround() {
    List<Proof.Cut> cuts = new ArrayList<>(List.of(cut(RING, 1, 0)));
    for (int i = 0; i < 70; i++) {
      cuts.add(new Proof.Cut(List.of(), List.of(i, i), List.of(), 1, 0));
    }
    assertThatThrownBy(() -> bound(RINGS, new Proof(0, 1, Map.of(), cuts, null)))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aShortProofCannotAskForEndlessWork() {
    NetworkGraph star =
        Networks.of(String.join(" ", IntStream.range(0, 3000).mapToObj(v -> "hub-" + v).toList()));
    List<Proof.Cut> cuts = new ArrayList<>(List.of(cut(List.of("hub"), 1, 0)));
    for (int i = 0; i < 5000; i++) {
      cuts.add(new Proof.Cut(List.of(), List.of(i), List.of(), 1, 0));
    }
    Proof chain = new Proof(0, 1, Map.of(), List.copyOf(cuts), null);
    assertThat(bound(star, chain)).as("each row is forgotten after its last use").isZero();
    cuts.add(new Proof.Cut(List.of(), IntStream.range(0, 5000).boxed().toList(), List.of(), 1, 0));
    assertThatThrownBy(() -> bound(star, new Proof(0, 1, Map.of(), cuts, null)))
        .isInstanceOf(ArithmeticException.class);
    cuts.set(5001, new Proof.Cut(List.of(), Collections.nCopies(100_000, 5000), List.of(), 1, 0));
    assertThatThrownBy(() -> bound(star, new Proof(0, 1, Map.of(), cuts, null)))
        .isInstanceOf(ArithmeticException.class);
  }

  /** Climbs on the checker's own figure, so any term that it overstates gets exploited. */
  @Test
  void noPricesHoweverTunedProveMoreThanTheOptimum() {
    int[] tight = {0};
    RuleMix.forAll(
        2,
        (mix, random) -> {
          Settings settings = mix.settings(random);
          NetworkGraph network = mix.network(random, 7);
          BruteForce brute = new BruteForce(network, settings);
          if (brute.validSets().findAny().isPresent()) {
            double optimum =
                settings.maxMembers() == 0
                    ? brute.optimum().doubleValue()
                    : Integer.bitCount(brute.servable())
                        - brute.validSets().map(brute::mostServed).max().orElseThrow();
            double best = climb(network, settings, random);
            assertThat(best).isLessThanOrEqualTo(optimum);
            tight[0] += best > 0 && best >= 0.9 * optimum ? 1 : 0;
          }
        });
    assertThat(tight[0]).as("trials in which the climb came close").isGreaterThan(80);
  }

  private static double climb(NetworkGraph network, Settings settings, Random random) {
    RuleCheck rules = new RuleCheck(network, settings);
    boolean capped = settings.maxMembers() > 0;
    Needs.Promise promise = capped ? rules.promiseToTheServed() : rules.promiseToAll();
    long[] prices = new long[200];
    long seed = random.nextLong();
    double largest =
        capped
            ? 1
            : IntStream.range(0, network.nodeCount())
                .mapToDouble(network::cost)
                .max()
                .orElseThrow();
    double best = Double.NEGATIVE_INFINITY;
    int[] used = {1};
    for (int step = 0; step < 300; step++) {
      int at = random.nextInt(used[0]);
      long before = prices[at];
      prices[at] =
          Math.max(
              0,
              before + (long) (random.nextGaussian() * 12 * (random.nextBoolean() ? largest : 1)));
      used[0] = 0;
      PricedRows rows =
          new PricedRows(
              rules, promise, anyProof(rules, promise, new Random(seed), () -> prices[used[0]++]));
      double bound = capped ? rows.leastLeftOut() : rows.leastCost(rules.forced());
      prices[at] = bound >= best ? prices[at] : before;
      best = Math.max(best, bound);
    }
    return best;
  }

  /** Random rows of every kind that the checker accepts. */
  private static Proof anyProof(
      RuleCheck rules, Needs.Promise promise, Random random, LongSupplier price) {
    NetworkGraph network = rules.needs.network;
    List<String> ids = IntStream.range(0, network.nodeCount()).mapToObj(network::id).toList();
    Function<Double, List<String>> some =
        share -> ids.stream().filter(id -> random.nextDouble() < share).toList();
    Map<String, Long> rows = new HashMap<>();
    ids.forEach(id -> rows.put(id, price.getAsLong()));
    List<Proof.Cut> cuts = new ArrayList<>();
    for (int i = 0; i < 4 && !promise.capped(); i++) {
      List<Integer> earlier =
          i > 0 && random.nextBoolean() ? List.of(random.nextInt(i)) : List.of();
      cuts.add(
          new Proof.Cut(
              some.apply(0.5), earlier, some.apply(0.1), 2 + random.nextInt(2), price.getAsLong()));
    }
    List<Proof.Separator> separators = new ArrayList<>();
    List<Proof.Crowd> crowds = new ArrayList<>();
    List<Proof.Entry> entries = new ArrayList<>();
    List<Proof.TreeLink> links = new ArrayList<>();
    Flood flood = new Flood(network.graph(), steps -> {});
    for (int v = 0; v < ids.size(); v++) {
      for (int i = 0; i < 6; i++) {
        List<String> nodes = some.apply(0.4);
        if (!nodes.isEmpty()
            && rules.demandOf(
                    v, flood.upTo(nodes.stream().mapToInt(network::indexOf).toArray()), promise)
                > 0) {
          separators.add(new Proof.Separator(ids.get(v), nodes, price.getAsLong()));
        }
      }
      crowds.add(
          new Proof.Crowd(
              some.apply(0.7).stream()
                  .filter(
                      id ->
                          promise.certain()[network.indexOf(id)]
                              && rules.needs.canServe(network.indexOf(id)))
                  .toList(),
              price.getAsLong()));
      if (promise.demands()[v] > 0) {
        entries.add(
            new Proof.Entry(
                List.of(
                    ids.get(v), ids.get(random.nextInt(4) > 0 ? v : random.nextInt(ids.size()))),
                price.getAsLong()));
      }
      for (int arc = network.graph().firstArc(v); arc < network.graph().endArc(v); arc++) {
        links.add(
            new Proof.TreeLink(ids.get(v), ids.get(network.graph().head(arc)), price.getAsLong()));
      }
    }
    boolean linked = rules.needs.joinsMembers() || rules.needs.settings.rooted();
    return new Proof(
        0,
        24,
        rows,
        cuts,
        linked ? new Proof.Tree(some.apply(0.4), entries, links) : null,
        separators,
        crowds);
  }

  private static double bound(NetworkGraph network, Proof proof) {
    return bound(network, Settings.DEFAULT, proof);
  }

  private static double bound(NetworkGraph network, Settings settings, Proof proof) {
    RuleCheck rules = new RuleCheck(network, settings);
    return new PricedRows(rules, rules.promiseToAll(), proof).leastCost(rules.forced());
  }

  private static Proof cuts(Proof.Cut... cuts) {
    return new Proof(0, 1, Map.of(), List.of(cuts), null);
  }

  private static Proof.Cut cut(List<String> nodes, int divisor, long price) {
    return new Proof.Cut(nodes, List.of(), List.of(), divisor, price);
  }
}
