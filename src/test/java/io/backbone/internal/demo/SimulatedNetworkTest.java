package io.backbone.internal.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.engine.Engine;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SimulatedNetworkTest {
  @Test
  void theThreadNetworkUsesUpItsRoutersAndLeavesFewOut() {
    assertThat(results("home-thread"))
        .anySatisfy(result -> assertThat(result.leftOut()).isNotEmpty())
        .allSatisfy(result -> assertThat(result.dominatingSet()).hasSizeBetween(28, 32))
        .allSatisfy(result -> assertThat(result.leftOut()).hasSizeLessThan(25));
  }

  @Test
  void nearlyAllOfTheValleyReachesAGateway() {
    assertThat(results("valley-gateways"))
        .allSatisfy(result -> assertThat(result.assignments()).hasSizeGreaterThan(130));
  }

  private static List<SolveResult> results(String id) {
    SimulatedNetwork network =
        SimulatedNetwork.DEMO.stream()
            .filter(each -> each.at(Instant.EPOCH).networkId().equals(id))
            .findFirst()
            .orElseThrow();
    Settings fast = Settings.DEFAULT.with(Option.EFFORT, EffortLevel.FAST);
    return IntStream.range(0, 4)
        .mapToObj(step -> network.at(Instant.ofEpochSecond(1000L * step)))
        .map(snapshot -> Engine.solve(snapshot, null, fast, Control.repeatable(1)).result())
        .toList();
  }
}
