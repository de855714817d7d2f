package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.Certification;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Stage;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RadioField;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmallChangesTest {
  private final Set<Stage> stages = EnumSet.noneOf(Stage.class);

  private CheckedResult solve(NetworkGraph network, Memory last, Settings settings) {
    stages.clear();
    Control control = new Control(1, Control.Goal.EFFORT, () -> false, stages::add, step -> {});
    return Engine.solve(new Snapshot("n", null, network, Overrides.NONE), last, settings, control);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "2, true"})
  void aLargeNetworkIsMostlyUpdatedInPlaceAndStaysAsGood(int redundancy, boolean varied) {
    Settings settings = Settings.DEFAULT.with(Option.REDUNDANCY, redundancy);
    Random random = new Random(redundancy);
    NetworkGraph network = new RadioField(4000, 10, redundancy).network();
    network = varied ? Networks.varied(network, random, Networks.Costs.WHOLE, 0.05) : network;
    CheckedResult warm = solve(network, null, settings);
    int inPlace = 0;
    for (int step = 0; step < 20; step++) {
      network = network.withLinks((a, b, quality) -> random.nextInt(15_000) > 0);
      Memory last = warm.memory();
      warm = solve(network, last, settings);
      inPlace += stages.contains(Stage.REDUCE) && !stages.contains(Stage.SEARCH) ? 1 : 0;
      assertThat(solve(network, Memory.fromBytes(last.toBytes()), settings).result())
          .isEqualTo(warm.result());
    }
    Certification fresh = solve(network, null, settings).result().certification();
    assertThat(inPlace).isGreaterThanOrEqualTo(8);
    assertThat(warm.result().certification().statedBound())
        .isBetween(0.995 * fresh.statedBound(), fresh.cost());
    assertThat(warm.result().certification().cost()).isLessThan(1.02 * fresh.cost());
  }

  @Test
  void theSetDoesNotGrowOverALongStreamOfSmallChanges() {
    Settings settings = Settings.DEFAULT.with(Option.SLACK, 0.0);
    RadioField field = new RadioField(3000, 10, 1);
    CheckedResult warm = solve(field.network(), null, settings);
    for (int step = 0; step < 400; step++) {
      field.jump();
      warm = solve(field.network(), warm.memory(), settings);
    }
    double fresh = solve(field.network(), null, settings).result().certification().cost();
    assertThat(warm.result().certification().cost()).isLessThan(1.01 * fresh);
  }
}
