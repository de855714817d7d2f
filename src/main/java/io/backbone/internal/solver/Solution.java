package io.backbone.internal.solver;

import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.solver.proof.NodeCoverage;
import io.backbone.internal.solver.proof.NodeProof;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The solver's answer, by node.
 *
 * @param members the set to publish
 * @param best the cheapest set found, which the next snapshot starts from
 * @param lowerBound in cost units
 * @param provedBy what the lower bound rests on
 * @param bakerFactorHolds the kernel is planar and members is proved within 1 + epsilon
 * @param coverage null unless there is a budget of members
 */
public record Solution(
    boolean[] members,
    boolean[] best,
    long lowerBound,
    Set<BoundSource> provedBy,
    boolean bakerFactorHolds,
    NodePrices prices,
    PaperReport paper,
    DpReport dp,
    @Nullable NodeProof proof,
    @Nullable NodeCoverage coverage) {

  /** The same bounds, with another set to publish. */
  public Solution withMembers(boolean[] others) {
    return new Solution(
        others, best, lowerBound, provedBy, bakerFactorHolds, prices, paper, dp, proof, coverage);
  }
}
