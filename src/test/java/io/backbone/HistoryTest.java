package io.backbone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static final Network WHOLE = Network.builder().link("hub", "a").link("hub", "b").build();
  private static final Network BROKEN = Network.builder().link("hub", "a").node("b").build();

  private final History history =
      History.under(Options.defaults()).add(WHOLE).add(WHOLE).add(WHOLE).add(BROKEN);

  @Test
  void aLowerShareNeedsFewerMembers() {
    HistoryResult always = history.solveAcross(1);
    assertThat(always.members()).hasSize(2).contains("b");
    assertThat(always.certificate().checkedOptimal()).isTrue();
    assertThat(always.rows().keySet()).containsAll(always.certificate().witnessPrices().keySet());

    HistoryResult mostly = history.solveAcross(0.75);
    assertThat(mostly.members()).containsExactly("hub");
    assertThat(mostly.snapshots()).isEqualTo(4);
    assertThat(mostly.sometimesUnserved()).isEqualTo(Map.of("b", 0.75));
    assertThat(history.verify(mostly)).isEmpty();
    assertThat(history.add(BROKEN).verify(mostly))
        .contains("nodes are served in too few of their snapshots: \"b\"");
  }

  @Test
  void aSetFromAnywhereIsChecked() {
    assertThat(history.verify(0.75, List.of("hub"))).isEmpty();
    assertThat(history.verify(0.76, List.of("hub"))).hasSize(1);
  }

  @Test
  void aNodeThatCannotBeServedOftenEnoughIsServedWheneverItCanBe() {
    HistoryResult result =
        History.under(Options.defaults().withRedundancy(2))
            .add(Network.builder().role("far", Role.EXCLUDED).link("far", "a").build())
            .add(Network.builder().role("far", Role.EXCLUDED).node("a").build())
            .solveAcross(1);
    assertThat(result.uncovered()).containsExactly("far");
    assertThat(result.belowRedundancy()).containsExactly("a");
    assertThat(result.sometimesUnserved()).isEqualTo(Map.of("far", 0.5));
  }

  @Test
  void whatMakesNoSenseIsRefusedByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> History.under(Options.defaults().withConnected(true)))
        .withMessageContaining("connected");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> history.add(Network.builder().capacity("hub", 1).build()))
        .withMessageContaining("capacity of node \"hub\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> history.solveAcross(90))
        .withMessageContaining("not 90");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> History.under(Options.defaults()).solveAcross(1))
        .withMessageContaining("no snapshots");
  }
}
