package io.backbone.internal.solver.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.cut.Pace;
import io.backbone.internal.solver.exact.SmallCovers;
import io.backbone.internal.solver.search.Greedy;
import io.backbone.oracle.Networks;
import io.backbone.oracle.RadioField;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegionCutsTest {
  private static final long SCALE = 1_000_000;
  private static final Pace PACE = new Pace(50, 1, 10, 2);
  private static final Consumer<List<Runnable>> IN_ORDER = tasks -> tasks.forEach(Runnable::run);

  @ParameterizedTest
  @CsvSource({"1, UNIT", "2, WHOLE"})
  void eachPassProvesMoreInAnyOrderOfItsRegions(int redundancy, Networks.Costs costs) {
    NetworkGraph network =
        Networks.varied(new RadioField(16_500, 6, 1).network(), new Random(1), costs, 0.05);
    Model model = new Model(network, redundancy);
    Cover cover = model.remainder(model.given());
    CuttingPlanes plain = new CuttingPlanes(cover, Estimate.none(cover), SCALE);
    plain.solve(Double.MAX_VALUE, 400, new Budget(Long.MAX_VALUE));

    CuttingPlanes scant = improved(cover, plain, 50, IN_ORDER);
    CuttingPlanes first = improved(cover, plain, 300, IN_ORDER);
    CuttingPlanes second = improved(cover, first, 300, IN_ORDER);
    assertThat(List.of(plain, scant, first, second).stream().map(CuttingPlanes::proved))
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(second.proved()).isLessThan(cover.costOf(Greedy.solve(cover)));

    CuttingPlanes backwards =
        improved(
            cover,
            plain,
            300,
            tasks -> {
              Collections.reverse(tasks);
              IN_ORDER.accept(tasks);
            });
    assertThat(backwards.proof().prices()).isEqualTo(first.proof().prices());
    assertThat(backwards.proof().cutPrices()).isEqualTo(first.proof().cutPrices());
  }

  @Test
  void aCoverWithoutNeighbourhoodsHasNoRegions() {
    Cover cover = SmallCovers.tangled(new Random(1), 15_000, 15_000, 5);
    CuttingPlanes planes = new CuttingPlanes(cover, Estimate.none(cover), 1);
    assertThat(improved(cover, planes, 300, IN_ORDER)).isNull();
  }

  private static CuttingPlanes improved(
      Cover cover, CuttingPlanes start, long steps, Consumer<List<Runnable>> workers) {
    Budget budget = new Budget(steps * LpRelaxation.workPerRound(cover));
    return RegionCuts.improve(cover, start, SCALE, PACE, new Rng(1), budget, workers);
  }
}
