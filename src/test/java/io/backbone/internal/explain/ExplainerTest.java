package io.backbone.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.check.Checker;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.BruteForce;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RuleInstances;
import io.backbone.oracle.RuleMix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExplainerTest {
  private static final Settings FAST = Settings.DEFAULT.with(Option.EFFORT, EffortLevel.FAST);

  @Test
  void aRelayOnAPathStrandsWhatLiesBeyondIt() {
    Map<String, MemberExplanation> why =
        explain("a-b b-c c-d d-e e-f b-x x-d x=5", FAST.with(Option.CONNECTED, true));
    assertThat(why.get("c"))
        .isEqualTo(new MemberExplanation(List.of("a", "b"), true, List.of("x")));
    assertThat(why.get("e")).isEqualTo(new MemberExplanation(List.of("f"), true, List.of()));
  }

  @Test
  void underRedundancyNobodyIsStrandedButAPlaceIsStillToBeFilled() {
    assertThat(explain("a-b b-c c-a c=5", FAST.with(Option.REDUNDANCY, 2)).get("a"))
        .isEqualTo(new MemberExplanation(List.of(), true, List.of("c")));
  }

  @Test
  void aMemberThatIsNotNeededIsToldFromOneThatNobodyCanReplace() {
    Map<String, MemberExplanation> why = explain("a-b b-c a:pinned b:pinned c:excluded", FAST);
    assertThat(why.get("a")).isEqualTo(new MemberExplanation(List.of(), false, List.of()));
    assertThat(why.get("b")).isEqualTo(new MemberExplanation(List.of("c"), true, List.of()));
  }

  @Test
  void aFullNetworkStrandsThoseThatFindNoOtherSeat() {
    String hubs = "a-x a-y b-x b-y c-x c-y a#1 b#1 c=5 x:excluded y:excluded a:site b:site c:site";
    MemberExplanation why = explain(hubs, FAST).get("a");
    assertThat(why.strands()).hasSize(1);
    assertThat(why.replacements()).containsExactly("c");
  }

  @Test
  void underAnyRulesEveryAnswerIsThatOfTryingEachSwap() {
    int[] replaced = {0};
    RuleMix.forAll(
        4,
        (mix, random) -> {
          NetworkGraph network = mix.network(random, 9);
          Settings settings = mix.settings(random);
          try {
            replaced[0] += requireTrueAnswers(network, settings);
          } catch (InputException tooManyPinned) {
            assertThat(settings.maxMembers()).isPositive();
          }
        });
    assertThat(replaced[0]).isGreaterThan(100);
  }

  @Test
  void onALargeNetworkEveryReplacementIsTrue() {
    int[] replaced = {0};
    RuleMix.forEach(
        RuleMix.all().stream()
            .filter(mix -> mix.rules().size() <= 2 && !mix.rules().contains(Option.MAX_MEMBERS))
            .toList(),
        1,
        (mix, random) -> {
          NetworkGraph network = mix.dressed(RuleInstances.draw(random, 200, 0), random, 0.03, 2);
          Settings settings = mix.settings(random);
          SolveResult result = solve(network, settings);
          Explainer.of(network, result)
              .explainAll()
              .forEach(
                  (member, why) -> {
                    assertThat(why.needed()).as(member).isTrue();
                    for (String other : why.replacements().stream().limit(1).toList()) {
                      List<String> swapped =
                          result.dominatingSet().stream()
                              .map(id -> id.equals(member) ? other : id)
                              .toList();
                      assertThat(Checker.setFaults(network, settings, swapped)).isEmpty();
                      replaced[0]++;
                    }
                  });
        });
    assertThat(replaced[0]).isGreaterThan(100);
  }

  @Test
  void explainingEndsWhenItIsToldTo() {
    NetworkGraph network = Networks.of("a b c");
    int[] asked = {0};
    assertThat(Explainer.of(network, solve(network, FAST)).explainUntil(() -> ++asked[0] > 2))
        .containsOnlyKeys("a", "b");
  }

  /** Returns how many replacements were named. */
  private static int requireTrueAnswers(NetworkGraph network, Settings settings) {
    SolveResult result = solve(network, settings);
    Explainer explainer = Explainer.of(network, result);
    boolean capped = settings.maxMembers() > 0;
    boolean competing = settings.capacity() > 0;
    if (!result.leftOut().isEmpty() && (competing || settings.survivable())) {
      // Which nodes are served is then a choice, so a swap has no one answer.
      assertThat(explainer.explainAll()).containsOnlyKeys(result.dominatingSet());
      return 0;
    }
    // A pinned member can fail too.
    BruteForce brute =
        new BruteForce(
            Networks.edited(
                network,
                Attribute.ROLE,
                v ->
                    network.role(v) == NodeRole.PINNED
                            || (network.role(v) == NodeRole.GATEWAY && !settings.rooted())
                        ? NodeRole.CANDIDATE
                        : network.role(v)),
            settings);
    int set = brute.mask(result.dominatingSet());
    int owed = (capped ? brute.servable() : brute.needy()) & ~brute.mask(result.leftOut());
    IntPredicate holds = swapped -> brute.isValid(swapped) && brute.holdsFor(swapped, owed);
    int replaced = 0;
    for (String member : result.dominatingSet()) {
      MemberExplanation why = explainer.explain(member);
      int rest = set & ~brute.mask(List.of(member));
      assertThat(why.needed()).as(member).isEqualTo(!holds.test(rest));
      assertThat(why.replacements())
          .as(member)
          .isEqualTo(
              IntStream.range(0, network.nodeCount())
                  .filter(v -> why.needed() && (set >> v & 1) == 0 && holds.test(rest | 1 << v))
                  .mapToObj(network::id)
                  .toList());
      if (!competing) {
        assertThat(why.strands())
            .as(member)
            .isIn(
                strands(network, result, member).stream()
                    .map(ids -> brute.ids(brute.mask(ids) & owed))
                    .toList());
      }
      replaced += why.replacements().size();
    }
    return replaced;
  }

  /**
   * Each right answer: where a connected set falls into equal pieces, any of them may count as the
   * backbone.
   */
  private static List<List<String>> strands(
      NetworkGraph network, SolveResult result, String member) {
    Settings settings = result.settings();
    Set<String> all = Set.copyOf(result.dominatingSet());
    Set<String> rest = new HashSet<>(all);
    rest.remove(member);
    boolean joined = !settings.rooted() && (settings.connected() || settings.survivable());
    int hops =
        settings.maxHops() > 0
            ? settings.maxHops()
            : settings.rooted() || joined ? network.nodeCount() : 1;
    Set<String> sources = new HashSet<>(all);
    sources.removeIf(
        id -> settings.rooted() && network.role(network.indexOf(id)) != NodeRole.GATEWAY);
    Set<String> before = served(network, sources, all, hops);
    List<Set<String>> pieces = new ArrayList<>(List.of(Set.of()));
    if (joined) {
      Set<String> part = served(network, Set.of(member), all, hops);
      sources.removeAll(part);
      rest.stream()
          .filter(part::contains)
          .map(id -> served(network, Set.of(id), rest, hops))
          .peek(piece -> piece.retainAll(rest))
          .forEach(pieces::add);
    }
    sources.remove(member);
    int most = pieces.stream().mapToInt(Set::size).max().orElseThrow();
    return pieces.stream()
        .filter(piece -> piece.size() == most)
        .map(
            piece -> {
              Set<String> starts = new HashSet<>(sources);
              starts.addAll(piece);
              Set<String> after = served(network, starts, rest, hops);
              return ids(network).stream()
                  .filter(id -> before.contains(id) && !after.contains(id) && !id.equals(member))
                  .toList();
            })
        .toList();
  }

  private static Set<String> served(
      NetworkGraph network, Set<String> sources, Set<String> relays, int hops) {
    Set<String> served = new HashSet<>(sources);
    for (int hop = 0; hop < hops; hop++) {
      for (String from : served.stream().filter(relays::contains).toList()) {
        ids(network).stream()
            .filter(to -> network.graph().arc(network.indexOf(from), network.indexOf(to)) >= 0)
            .forEach(served::add);
      }
    }
    return served;
  }

  private static List<String> ids(NetworkGraph network) {
    return IntStream.range(0, network.nodeCount()).mapToObj(network::id).toList();
  }

  private static Map<String, MemberExplanation> explain(String text, Settings settings) {
    NetworkGraph network = Networks.of(text);
    return Explainer.of(network, solve(network, settings)).explainAll();
  }

  private static SolveResult solve(NetworkGraph network, Settings settings) {
    return Engine.solve(
            new Snapshot("n", null, network, Overrides.NONE), null, settings, Control.repeatable(1))
        .result();
  }
}
