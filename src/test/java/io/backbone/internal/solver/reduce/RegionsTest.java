package io.backbone.internal.solver.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.exact.SmallCovers;
import io.backbone.internal.solver.search.Greedy;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class RegionsTest {
  @Test
  void anyCoversOfAllRegionsMakeACoverOfTheWhole() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed * 7919L);
      Cover cover = SmallCovers.tangled(random, 14, 30, 3);
      Regions regions = new Regions(cover, 1 + random.nextInt(6), new Rng(random.nextLong()));
      boolean[] valid = Greedy.solve(cover);
      boolean[] joined = new boolean[cover.candidates];
      int[] times = new int[cover.candidates];
      for (Supplier<Subcover> region : regions.apportion(valid)) {
        Subcover part = region.get();
        assertThat(part.cover().isCoveredBy(part.take(valid))).isTrue();
        part.put(Greedy.solve(part.cover()), joined);
        Arrays.stream(part.candidates()).forEach(c -> times[c]++);
      }
      assertThat(times).containsOnly(1);
      assertThat(cover.isCoveredBy(joined)).as("seed %d", seed).isTrue();
    }
  }

  @Test
  void aGridHasNarrowBorders() {
    assertThat(new Regions(SmallCovers.grid(100, 100), 4, new Rng(0)).borderShare())
        .isLessThan(0.1);
  }
}
