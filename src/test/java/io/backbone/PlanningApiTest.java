package io.backbone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PlanningApiTest {
  private static Network.Builder street() {
    Network.Builder street = Network.builder();
    for (int house = 1; house < 9; house++) {
      street.link("" + house, "" + (house + 1));
    }
    return street;
  }

  @Test
  void currentMembersCountForTheFirstResultOnly() {
    Network network = street().currentMember("2").currentMember("3").currentMember("5").build();
    Result first = Backbone.solve(network);
    assertThat(first.added()).containsExactly("8");
    assertThat(first.removed()).containsExactly("3");
    assertThat(Backbone.gains(network, first)).isEqualTo(Map.of("8", List.of("7", "8", "9")));
    assertThat(Backbone.solveNext(first, network, Options.defaults()).churn()).isZero();
  }

  @Test
  void anAdditionMayBeASite() {
    Network.Builder street = street().currentMember("1").role("mast", Role.SITE);
    List.of("4", "6", "7", "9").forEach(house -> street.link("mast", house));
    Network network = street.build();
    Result result = Backbone.add(network, 1, Options.defaults());
    assertThat(result.members()).containsExactly("1", "mast");
    assertThat(result.leftOut()).containsExactly("3", "5", "8");
    assertThat(Backbone.verify(network, result)).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Backbone.add(network, 0, Options.defaults()));
  }

  @Test
  void aRelayGainsTheNodesForWhichItOpensAPath() {
    Network network =
        street().role("1", Role.GATEWAY).currentMember("1").currentMember("3").build();
    Result result = Backbone.add(network, 1, Options.defaults().withToGateway(true));
    assertThat(Backbone.gains(network, result)).isEqualTo(Map.of("2", List.of("3", "4")));
  }
}
