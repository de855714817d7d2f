package io.backbone.internal.solver.reduce;

import io.backbone.internal.solver.cover.Cover;

/**
 * A cover cut out of a larger one.
 *
 * @param candidates each candidate's index in the larger cover
 * @param elements each element's index in the larger cover
 */
public record Subcover(Cover cover, int[] candidates, int[] elements) {
  /**
   * Cuts out some candidates and elements, with new demands.
   *
   * @param localIndex each outer candidate's place in {@code candidates}, or -1
   */
  static Subcover cut(
      Cover outer, int[] candidates, int[] localIndex, int[] elements, int[] demand) {
    long[] cost = new long[candidates.length];
    int[] candidateNode = new int[candidates.length];
    int mostPairs = 0;
    for (int c = 0; c < candidates.length; c++) {
      cost[c] = outer.cost[candidates[c]];
      candidateNode[c] = outer.candidateNode[candidates[c]];
      mostPairs += outer.coverCount(candidates[c]);
    }
    int[] start = new int[elements.length + 1];
    int[] coverers = new int[mostPairs];
    int[] elementNode = new int[elements.length];
    int size = 0;
    for (int e = 0; e < elements.length; e++) {
      elementNode[e] = outer.elementNode[elements[e]];
      for (int i = outer.coverersStart[elements[e]];
          i < outer.coverersStart[elements[e] + 1];
          i++) {
        if (localIndex[outer.coverers[i]] >= 0) {
          coverers[size++] = localIndex[outer.coverers[i]];
        }
      }
      start[e + 1] = size;
    }
    Cover cover = new Cover(cost, demand, start, coverers, candidateNode, elementNode);
    return new Subcover(cover, candidates, elements);
  }

  /** This part's share of a set of the larger cover. */
  public boolean[] take(boolean[] outer) {
    boolean[] chosen = new boolean[candidates.length];
    for (int c = 0; c < chosen.length; c++) {
      chosen[c] = outer[candidates[c]];
    }
    return chosen;
  }

  /** Writes a set of this part into one of the larger cover. */
  public void put(boolean[] chosen, boolean[] outer) {
    for (int c = 0; c < chosen.length; c++) {
      outer[candidates[c]] = chosen[c];
    }
  }
}
