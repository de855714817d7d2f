package io.backbone.internal.solver.reduce;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Frees some candidates of a cover and holds the rest of a set as it is. What is then left to cover
 * is a small problem of its own. The work follows the size of the window, not of the cover.
 */
public final class CoverWindow {
  private final Cover cover;
  private final int[] localIndex;
  private final boolean[] seen;
  private final IntList free = new IntList();
  private final IntList reached = new IntList();
  private int grown;

  public CoverWindow(Cover cover) {
    this.cover = cover;
    localIndex = new int[cover.candidates];
    Arrays.fill(localIndex, -1);
    seen = new boolean[cover.elements];
  }

  /**
   * Frees the coverers of the marked nodes, and as many of the nearest again as make it grow so
   * many times. Null if that is none, or over this share of all.
   */
  public static @Nullable CoverWindow near(
      Cover cover, boolean[] nodes, int growth, double mostShare) {
    CoverWindow window = new CoverWindow(cover);
    int most = (int) (mostShare * cover.candidates / growth);
    for (int e = 0; e < cover.elements && window.size() <= most; e++) {
      if (nodes[cover.elementNode[e]]) {
        window.freeCoverers(e);
      }
    }
    if (window.size() == 0 || window.size() > most) {
      return null;
    }
    window.growTo(growth * window.size());
    return window;
  }

  /** All that the free candidates cover. */
  public int[] elements() {
    return reached.toArray();
  }

  public int size() {
    return free.size();
  }

  public void free(int candidate) {
    if (localIndex[candidate] >= 0) {
      return;
    }
    localIndex[candidate] = free.size();
    free.add(candidate);
    for (int i = cover.coversStart[candidate]; i < cover.coversStart[candidate + 1]; i++) {
      if (!seen[cover.covers[i]]) {
        seen[cover.covers[i]] = true;
        reached.add(cover.covers[i]);
      }
    }
  }

  public void freeCoverers(int element) {
    for (int i = cover.coverersStart[element]; i < cover.coverersStart[element + 1]; i++) {
      free(cover.coverers[i]);
    }
  }

  /** Frees the nearest candidates until there are about this many, or no more are in reach. */
  public void growTo(int size) {
    while (free.size() < size && grown < reached.size()) {
      freeCoverers(reached.get(grown++));
    }
  }

  /** What the free candidates must cover, given the other members of a valid set. Starts afresh. */
  public Subcover cut(boolean[] chosen) {
    IntList elements = new IntList();
    IntList demand = new IntList();
    for (int at = 0; at < reached.size(); at++) {
      int e = reached.get(at);
      seen[e] = false;
      int left = cover.demand[e];
      for (int i = cover.coverersStart[e]; i < cover.coverersStart[e + 1] && left > 0; i++) {
        left -= chosen[cover.coverers[i]] && localIndex[cover.coverers[i]] < 0 ? 1 : 0;
      }
      if (left > 0) {
        elements.add(e);
        demand.add(left);
      }
    }
    Subcover part =
        Subcover.cut(cover, free.toArray(), localIndex, elements.toArray(), demand.toArray());
    for (int candidate : part.candidates()) {
      localIndex[candidate] = -1;
    }
    free.clear();
    reached.clear();
    grown = 0;
    return part;
  }
}
