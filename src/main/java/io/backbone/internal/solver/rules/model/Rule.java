package io.backbone.internal.solver.rules.model;

import io.backbone.internal.solver.cover.Rng;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One condition on a set, as the one search and the one relaxation see it. A rule defines itself in
 * {@link #judge}; all else only helps to find sets and bounds.
 *
 * <p>A node that a set serves stays served when members are added. So any valid set can be reached
 * from any other by adding nodes, and then dropping one at a time.
 */
public interface Rule {
  /**
   * Clears in {@code served} the nodes for which the rule fails. Exact, and near-linear in time.
   */
  void judge(boolean[] members, boolean[] served);

  /** Whether the set has what the rule asks of the members themselves, whomever they serve. */
  default boolean allows(boolean[] members) {
    return true;
  }

  /** With the tracker's vetoes, meeting these is enough for the rule. */
  List<Row> rows();

  /** Follows a changing set from where it is now; null if the rows say it all. */
  default @Nullable Tracker follow(Selection set) {
    return null;
  }

  /** Adds nodes, light ones first, until the rows are met and the tracker could follow the set. */
  default void complete(boolean[] members, long[] weight) {}

  /** Under a cap: adds or drops few members, so that the tracker could follow the set. */
  default void link(boolean[] members, long[] weight) {}

  /** Drops the members that hang from too few others, where they cannot leave one at a time. */
  default void trim(boolean[] members) {}

  /** Finds further rows; null if there are none. */
  default @Nullable RowFinder rowFinder(Rng rng) {
    return null;
  }

  /** The tree that bounds the cost, given the one that the earlier rules would have. */
  default Rooting rooting(Rooting earlier) {
    return earlier;
  }

  /** Whether a member can always give way to a neighbour that has all of its links. */
  default boolean keepsDominance() {
    return true;
  }

  /**
   * For bounds: clears only nodes that no reading of the set serves. It is {@link #judge}, unless
   * that makes choices of its own.
   */
  default void judgeLeniently(boolean[] members, boolean[] served) {
    judge(members, served);
  }

  /** Whether the tracker's vetoes may hold on to a member that the rule does not need. */
  default boolean vetoesCautiously() {
    return false;
  }

  /** Whether a set can grow from nothing, a node at a time, as the tracker allows. */
  default boolean growsNodeByNode() {
    return true;
  }

  /** The search's work under this rule, over that for a connected set. */
  default double difficulty() {
    return 1;
  }
}
