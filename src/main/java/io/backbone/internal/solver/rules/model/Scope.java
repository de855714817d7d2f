package io.backbone.internal.solver.rules.model;

import io.backbone.internal.solver.cover.Model;

/**
 * What the rules of one problem are about.
 *
 * @param model with the demands that a bound may rest on
 * @param owed the nodes that the rules are to hold for
 * @param certain those of them for which no other could be left out instead
 * @param mostMembers {@link #NO_CAP} if all of those must be served, and else as many as can be
 */
public record Scope(Model model, Reach reach, boolean[] owed, boolean[] certain, int mostMembers) {
  public static final int NO_CAP = Integer.MAX_VALUE;

  public boolean isCapped() {
    return mostMembers != NO_CAP;
  }

  public int nodeCount() {
    return owed.length;
  }

  public boolean owesService(int node) {
    return owed[node] && reach.isReachable(node);
  }
}
