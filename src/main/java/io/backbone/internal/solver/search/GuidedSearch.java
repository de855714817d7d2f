package io.backbone.internal.solver.search;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.reduce.CoverKernel;
import io.backbone.internal.solver.reduce.CoverWindow;
import io.backbone.internal.solver.reduce.Reducer;
import io.backbone.internal.solver.reduce.Subcover;

/**
 * A search that follows a fractional set. It holds the candidates that the relaxation is sure of,
 * rounds the others, and searches on from there. That leads to other sets than a search from the
 * best one does, and the two are then merged place by place.
 */
public final class GuidedSearch {
  private static final double SURE_SHARE = 0.75;

  /** The work of cutting and reducing what is left, for each of its pairs. */
  private static final long SETUP_PER_PAIR = 25;

  private GuidedSearch() {}

  /** A cover that is often, but not always, as cheap as the valid one given. */
  public static boolean[] near(
      Cover cover, double[] shares, boolean[] best, long seed, Budget budget) {
    boolean[] chosen = new boolean[cover.candidates];
    CoverWindow window = new CoverWindow(cover);
    for (int c = 0; c < chosen.length; c++) {
      chosen[c] = shares[c] > SURE_SHARE;
      if (!chosen[c]) {
        window.free(c);
      }
    }
    Subcover open = window.cut(chosen);
    CoverKernel kernel = Reducer.reduce(open.cover());
    budget.spend(SETUP_PER_PAIR * open.cover().size());
    double[] guide = kernel.projectShares(Indexed.pick(shares, open.candidates()));
    boolean[] rounded = new boolean[guide.length];
    for (int c = 0; c < rounded.length; c++) {
      rounded[c] = guide[c] > 0.5;
    }
    Greedy.mend(kernel.cover(), rounded);
    open.put(kernel.lift(LocalSearch.improve(kernel.cover(), rounded, seed, budget)), chosen);
    Greedy.prune(cover, chosen);
    ExactWindows.merge(cover, chosen, best, budget);
    return chosen;
  }
}
