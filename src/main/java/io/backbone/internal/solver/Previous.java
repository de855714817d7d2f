package io.backbone.internal.solver;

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
 */
public record Previous(
    boolean[] known,
    boolean[] changed,
    boolean[] published,
    boolean[] best,
    double[] shares,
    double[] prices) {}
