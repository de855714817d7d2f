package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.graph.Link;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.Networks;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each option on a network small enough to solve by eye. Each test is one stream. */
class OptionsExamplesTest {
  private static final Settings UNGUARDED = Settings.DEFAULT.with(Option.MAX_LINK_LOSS, 1.0);

  private Memory memory;

  @Test
  void anEmptyNetworkIsRejectedUnderAnyLimitOnLinkLoss() {
    assertThatThrownBy(() -> next("", Overrides.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no nodes");
  }

  @Test
  void costsAndRolesSteerTheChoiceAndTheUnreachableAreNamed() {
    SolveResult result =
        next("hub-a hub-b hub=2.5 g-h g:pinned g=9 x-y x:excluded y:excluded", Overrides.NONE);
    assertThat(result.dominatingSet()).containsExactly("a", "b", "g");
    assertThat(result.uncovered()).containsExactly("x", "y");
    assertThat(result.certification().cost()).isEqualTo(11);
  }

  @Test
  void redundancyNamesThoseThatFallShort() {
    SolveResult result = next("a-b b-c c-a c-d alone", Overrides.NONE.with(Option.REDUNDANCY, 3));
    assertThat(result.dominatingSet()).containsExactly("a", "b", "c", "d", "alone");
    assertThat(result.belowRedundancy()).containsExactly("d", "alone");
  }

  @Test
  void anOverrideHoldsForItsOwnSnapshotOnly() {
    String path = "a-b b-c c-d d-e e-f";
    SolveResult joined = next(path, Overrides.NONE.with(Option.CONNECTED, true));
    assertThat(joined.dominatingSet()).containsExactly("b", "c", "d", "e");
    assertThat(joined.settings().connected()).isTrue();
    assertThat(joined.parts()).isEqualTo(1);
    SolveResult plain = next(path, Overrides.NONE);
    assertThat(plain.dominatingSet()).containsExactly("b", "e");
    assertThat(plain.parts()).isNull();
  }

  @ParameterizedTest
  @CsvSource({"false,0.1,a", "false,0.09,b", "true,0.1,a", "true,0.09,b"})
  void slackKeepsASetUpToItsEdge(boolean connected, double slack, String kept) {
    Overrides asked = Overrides.NONE.with(Option.CONNECTED, connected).with(Option.SLACK, slack);
    next("a-b a=10 b=20", asked);
    assertThat(next("a-b a=11 b=10", asked).dominatingSet()).containsExactly(kept);
  }

  @Test
  void theMarginHoldsOnlyALinkThatCountedLastTime() {
    Overrides asked = Overrides.NONE.with(Option.MIN_QUALITY, 0.8).with(Option.QUALITY_MARGIN, 0.1);
    assertThat(next("a-b@0.75", asked).linkCount()).isZero();
    assertThat(next("a-b@0.8", asked).heldLinks()).isEmpty();
    assertThat(next("a-b@0.75", asked).heldLinks()).containsExactly(new Link("a", "b"));
    assertThat(next("a-b@0.7", asked).linkCount()).isEqualTo(1);
    assertThat(next("a-b@0.69", asked).linkCount()).isZero();
    assertThat(next("a-b@0.79", asked).linkCount()).isZero();
    assertThat(next("a-b", asked).linkCount()).isEqualTo(1);
  }

  @Test
  void withoutAMarginALinkFollowsTheThreshold() {
    Overrides asked = Overrides.NONE.with(Option.MIN_QUALITY, 0.8);
    assertThat(next("a-b@0.8", asked).linkCount()).isEqualTo(1);
    assertThat(next("a-b@0.79", asked).linkCount()).isZero();
  }

  @Test
  void aNodeKeepsItsServerAndOtherwiseTakesTheBestLink() {
    Overrides asked = Overrides.NONE.with(Option.ASSIGNMENTS, true);
    String members = " p:pinned q:pinned r:pinned";
    List<String> links =
        List.of("n-p@0.5 n-q@0.9 n-r@0.7", "n-p@0.9 n-q@0.6 n-r@0.7", "n-p@0.6 n-r@0.7");
    assertThat(links.stream().map(each -> next(each + members, asked).assignments().get("n")))
        .containsExactly("q", "q", "r");
  }

  @ParameterizedTest
  @CsvSource({
    "a=NaN",
    "a=Infinity",
    "a=2e9",
    "a:relay",
    "a-b@1.5",
    "a=1 a=2",
    "a:pinned a:excluded"
  })
  void aSenselessValueNamesItsNode(String network) {
    assertThatThrownBy(() -> Networks.of(network))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("\"a\"");
  }

  @ParameterizedTest
  @CsvSource({
    "0,,,,redundancy",
    ",-0.1,,,slack",
    ",NaN,,,slack",
    ",,1.1,,min-quality",
    ",,,-1,quality-margin"
  })
  void aSenselessOverrideNamesItsSetting(
      Integer redundancy, Double slack, Double least, Double margin, String name) {
    Map<Option<?>, Object> asked = new HashMap<>();
    asked.put(Option.REDUNDANCY, redundancy);
    asked.put(Option.SLACK, slack);
    asked.put(Option.MIN_QUALITY, least);
    asked.put(Option.QUALITY_MARGIN, margin);
    assertThatThrownBy(() -> next("a", Overrides.from(asked::get)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(name);
  }

  private SolveResult next(String network, Overrides overrides) {
    Snapshot snapshot = new Snapshot("net", null, Networks.of(network), overrides);
    CheckedResult outcome = Engine.solve(snapshot, memory, UNGUARDED, Control.repeatable(1));
    memory = outcome.memory();
    return outcome.result();
  }
}
