package io.backbone.internal.solver;

import io.backbone.internal.certificate.*;
import io.backbone.internal.settings.Settings;
import io.backbone.internal.solver.bound.*;
import io.backbone.internal.solver.cover.*;
import io.backbone.internal.solver.search.Greedy;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/** Chooses a set and proves a bound. A pure function of its arguments. */
public final class Solver {
  private Solver() {}

  public static Solution solve(
      Model model, @Nullable Previous previous, Settings settings, Control control) {
    boolean[] members = model.given();
    long givenCost = model.costOf(members);
    Cover cover = model.remainder(members);
    control.onStage().accept(Stage.SEARCH);
    boolean[] chosen = Greedy.solve(cover);
    cover.markNodes(chosen, members);
    control.onStage().accept(Stage.WITNESS);
    Relaxation relaxation = new Relaxation(cover);
    relaxation.improve(cover.costOf(chosen), 0.01, new Budget(200L * cover.size()));
    long scale =
        Prices.scaleFor(cover, (long) Math.pow(10, Math.max(0, 6 - model.units().decimals())));
    NodePrices prices =
        NodePrices.of(
            model.nodeCount(),
            givenCost,
            cover,
            Prices.settle(cover, relaxation.prices(), scale),
            scale,
            relaxation.shares());
    return new Solution(
        members,
        members,
        prices.boundInUnits(),
        EnumSet.of(Proof.WITNESS),
        false,
        prices,
        new PaperReport(0, 0, 0, false, false),
        DpReport.NONE);
  }
}
