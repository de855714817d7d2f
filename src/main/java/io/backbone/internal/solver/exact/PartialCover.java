package io.backbone.internal.solver.exact;

import static io.backbone.internal.solver.cover.Indexed.pick;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.reduce.Subcover;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Candidates of a cover that were taken or banned so far, and what that leaves to cover. */
public final class PartialCover {
  private static final int UNLISTED = -1;
  private static final int DECIDED = -2;

  private final Cover cover;
  private final boolean[] taken;
  private final int[] need;

  /** A candidate's place in the part being cut, or why it has none. */
  private final int[] place;

  private long cost;

  public PartialCover(Cover cover) {
    this.cover = cover;
    taken = new boolean[cover.candidates];
    need = cover.demand.clone();
    place = new int[cover.candidates];
    Arrays.fill(place, UNLISTED);
  }

  /** The taken candidates; the array is live. */
  public boolean[] taken() {
    return taken;
  }

  public long cost() {
    return cost;
  }

  void take(int candidate) {
    place[candidate] = DECIDED;
    taken[candidate] = true;
    cost += cover.cost[candidate];
    for (int i = cover.coversStart[candidate]; i < cover.coversStart[candidate + 1]; i++) {
      need[cover.covers[i]]--;
    }
  }

  /** Takes a set of a part that {@link #rest} gave. */
  public void take(Subcover part, boolean[] chosen) {
    for (int c = 0; c < chosen.length; c++) {
      if (chosen[c]) {
        take(part.candidates()[c]);
      }
    }
  }

  void ban(int candidate) {
    place[candidate] = DECIDED;
  }

  /**
   * What a range of elements still needs, in time proportional to their coverers. Null if the bans
   * have left one of them too few.
   */
  public @Nullable Subcover rest(int fromElement, int toElement) {
    int pairs = 0;
    for (int e = fromElement; e < toElement; e++) {
      pairs += need[e] > 0 ? cover.covererCount(e) : 0;
    }
    int[] elements = new int[toElement - fromElement];
    int[] start = new int[elements.length + 1];
    int[] coverers = new int[pairs];
    IntList listed = new IntList();
    int count = 0;
    int size = 0;
    boolean coverable = true;
    for (int e = fromElement; e < toElement; e++) {
      if (need[e] <= 0) {
        continue;
      }
      for (int i = cover.coverersStart[e]; i < cover.coverersStart[e + 1]; i++) {
        int c = cover.coverers[i];
        if (place[c] == UNLISTED) {
          place[c] = listed.size();
          listed.add(c);
        }
        if (place[c] != DECIDED) {
          coverers[size++] = place[c];
        }
      }
      coverable &= size - start[count] >= need[e];
      elements[count++] = e;
      start[count] = size;
    }
    int[] candidates = listed.toArray();
    long[] costs = new long[candidates.length];
    for (int c = 0; c < candidates.length; c++) {
      place[candidates[c]] = UNLISTED;
      costs[c] = cover.cost[candidates[c]];
    }
    if (!coverable) {
      return null;
    }
    int[] kept = Arrays.copyOf(elements, count);
    Cover rest =
        new Cover(
            costs,
            pick(need, kept),
            Arrays.copyOf(start, count + 1),
            coverers,
            pick(cover.candidateNode, candidates),
            pick(cover.elementNode, kept));
    return new Subcover(rest, candidates, kept);
  }
}
