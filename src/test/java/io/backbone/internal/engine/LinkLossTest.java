package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.Networks;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LinkLossTest {
  private static final String WHOLE = "hub-a hub-b hub-c hub-d";
  private static final String LOST = "hub-a b c d";

  private Settings settings = Settings.DEFAULT;
  private Memory memory;

  @Test
  void oneBadReportChangesNothing() {
    assertThat(outcomes(WHOLE, LOST, WHOLE, LOST)).containsExactly("+[hub]", "held", "+[]", "held");
  }

  @Test
  void theNextSnapshotConfirmsALoss() {
    assertThat(outcomes(WHOLE, LOST, LOST, LOST))
        .containsExactly("+[hub]", "held", "+[b, c, d]", "+[]");
  }

  @Test
  void exactlyTheShareIsNoLoss() {
    assertThat(outcomes(WHOLE, "hub-a hub-b")).containsExactly("+[hub]", "+[]");
  }

  @Test
  void newLinksDoNotMakeUpForLostOnes() {
    assertThat(outcomes(WHOLE, "HUB-a HUB-b HUB-c HUB-d")).containsExactly("+[hub]", "held");
  }

  @Test
  void linksThatSinkBelowTheThresholdAreLost() {
    settings = settings.with(Option.MIN_QUALITY, 0.5);
    assertThat(outcomes(WHOLE, "hub-a hub-b@0.1 hub-c@0.1 hub-d@0.1"))
        .containsExactly("+[hub]", "held");
  }

  @Test
  void itCanBeTurnedOffAndWorksFromTheMomentThatItIsSet() {
    Settings limited = settings;
    settings = limited.with(Option.MAX_LINK_LOSS, 1.0);
    assertThat(outcomes(WHOLE, LOST, WHOLE)).doesNotContain("held");
    settings = limited;
    assertThat(outcomes(LOST)).containsExactly("held");
  }

  /** Goes through the stored form each time. */
  private List<String> outcomes(String... networks) {
    List<String> outcomes = new ArrayList<>();
    for (String network : networks) {
      try {
        CheckedResult solved =
            Engine.solve(
                new Snapshot("n", null, Networks.of(network), Overrides.NONE),
                memory,
                settings,
                Control.repeatable(1));
        outcomes.add("+" + solved.result().added());
        memory = solved.memory();
      } catch (SuspectSnapshotException suspect) {
        outcomes.add("held");
        memory = suspect.memory();
      }
      memory = Memory.fromBytes(memory.toBytes());
    }
    return outcomes;
  }
}
