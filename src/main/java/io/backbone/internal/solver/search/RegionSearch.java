package io.backbone.internal.solver.search;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.reduce.Regions;
import io.backbone.internal.solver.reduce.Subcover;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Local search on a large cover, region by region. A region fits in a core's cache, keeps its own
 * gains, and needs no other, so any number of threads come to the same set.
 */
public final class RegionSearch {
  private static final int REGION_SIZE = 5000;
  private static final int FEWEST_REGIONS = 2;

  /** Each pass draws other borders, since a search cannot mend what lies across one. */
  private static final int PASSES = 5;

  /** With more of its elements on borders, a cover has no regions to speak of. */
  private static final double WIDEST_BORDERS = 0.25;

  private RegionSearch() {}

  /**
   * A cover that costs no more than the valid one given, or null if it has no regions.
   *
   * @param workers runs tasks, and returns when all have ended
   */
  public static boolean @Nullable [] improve(
      Cover cover, boolean[] start, long seed, Budget budget, Consumer<List<Runnable>> workers) {
    int count = cover.candidates / REGION_SIZE;
    if (count < FEWEST_REGIONS) {
      return null;
    }
    Rng rng = new Rng(seed);
    boolean[] chosen = start.clone();
    for (int pass = 0; pass < PASSES && !budget.isOver(); pass++) {
      Regions regions = new Regions(cover, count, rng);
      if (pass == 0 && regions.borderShare() > WIDEST_BORDERS) {
        return null;
      }
      long work = budget.left() / (PASSES - pass);
      List<Runnable> tasks = new ArrayList<>();
      for (Supplier<Subcover> region : regions.apportion(chosen)) {
        long ownSeed = rng.nextLong();
        tasks.add(
            () -> {
              Subcover part = region.get();
              Budget own = budget.another(work / cover.size() * part.cover().size());
              part.put(LocalSearch.improve(part.cover(), part.take(chosen), ownSeed, own), chosen);
            });
      }
      workers.accept(tasks);
      budget.spend(work);
    }
    Greedy.prune(cover, chosen);
    return chosen;
  }
}
