package io.backbone.internal.result;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a set within a budget of members achieves.
 *
 * @param covered the nodes that it serves
 * @param upperBound no set within the budget serves more
 * @param checkedBound the upper bound that the prices, or the proof, show
 * @param scale every price is divided by this
 * @param prices by node ID, in ID order; absent prices are 0
 * @param proof of how many nodes any such set leaves out; null if the prices say it
 * @param additions if above 0, every claim is about the sets that hold this one's members that are
 *     not added, the gateways, and at most so many more
 */
public record Coverage(
    int covered,
    int upperBound,
    int checkedBound,
    long scale,
    Map<String, Long> prices,
    @Nullable Proof proof,
    int additions) {
  public Coverage(
      int covered,
      int upperBound,
      int checkedBound,
      long scale,
      Map<String, Long> prices,
      @Nullable Proof proof) {
    this(covered, upperBound, checkedBound, scale, prices, proof, 0);
  }

  public Coverage ofAdditions(int most) {
    return new Coverage(covered, upperBound, checkedBound, scale, prices, proof, most);
  }

  /** The same claims, with what the proof showed left to the solver's word. */
  Coverage withoutProof(int servable) {
    return proof == null
        ? this
        : new Coverage(covered, upperBound, servable, scale, prices, null, additions);
  }
}
