package io.backbone.internal.solver;

import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.proof.NodeProof;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the network's last solve left, by the nodes of the snapshot at hand. It only guides the
 * search: no claim rests on it.
 *
 * @param known the node was in the last snapshot
 * @param changed the node is new, or its cost, role or links differ
 * @param published the set that was published
 * @param best the cheapest set that was found
 * @param shares the fractional set of the relaxation
 * @param prices the witness's prices, in the costs' own measure
 * @param repriced the node's cost differs
 * @param proof the last proof's cuts and prices, in this snapshot's nodes and cost units
 * @param gap the best set's cost less the lower bound, in the costs' own measure
 */
public record Previous(
    boolean[] known,
    boolean[] changed,
    boolean[] published,
    boolean[] best,
    double[] shares,
    double[] prices,
    boolean[] repriced,
    @Nullable NodeProof proof,
    double gap) {

  /** A set that no solve gave, with nothing to start the search from. */
  public static Previous deployed(boolean[] members) {
    int count = members.length;
    boolean[] all = new boolean[count];
    Arrays.fill(all, true);
    boolean[] none = new boolean[count];
    return new Previous(
        all, all, members, none, new double[count], new double[count], none, null, 0);
  }

  /** Whether it is a {@link #deployed} set, which may be far from any good one. */
  public boolean isDeployed() {
    return Indexed.count(best) == 0 && Indexed.count(known) == known.length;
  }
}
