package io.backbone.internal.solver.reduce;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A large cover's candidates, divided into compact regions of about one size. */
public final class Regions {
  private static final int NONE = -1;

  private final Cover cover;
  private final int[] regionOf;
  private final List<int[]> candidates = new ArrayList<>();

  /** Grows so many regions breadth first, from a candidate that is drawn. */
  public Regions(Cover cover, int count, Rng rng) {
    this.cover = cover;
    int size = cover.candidates / count + 1;
    int first = rng.below(cover.candidates);
    regionOf = new int[cover.candidates];
    Arrays.fill(regionOf, NONE);
    boolean[] seen = new boolean[cover.elements];
    IntList region = new IntList(2 * size);
    for (int turn = 0; turn < cover.candidates; turn++) {
      int seed = (first + turn) % cover.candidates;
      if (regionOf[seed] == NONE) {
        grow(region, seed, size, seen);
      }
      // What is wedged between earlier regions goes with the next.
      if (region.size() >= size || (turn == cover.candidates - 1 && !region.isEmpty())) {
        candidates.add(region.toArray());
        region.clear();
      }
    }
  }

  private void grow(IntList region, int seed, int size, boolean[] seen) {
    int head = region.size();
    regionOf[seed] = candidates.size();
    region.add(seed);
    while (head < region.size() && region.size() < size) {
      int c = region.get(head++);
      for (int i = cover.coversStart[c]; i < cover.coversStart[c + 1]; i++) {
        int e = cover.covers[i];
        for (int j = cover.coverersStart[e]; !seen[e] && j < cover.coverersStart[e + 1]; j++) {
          if (regionOf[cover.coverers[j]] == NONE) {
            regionOf[cover.coverers[j]] = candidates.size();
            region.add(cover.coverers[j]);
          }
        }
        seen[e] = true;
      }
    }
  }

  public int count() {
    return candidates.size();
  }

  public int regionOf(int candidate) {
    return regionOf[candidate];
  }

  /** The share of the elements whose coverers lie in more than one region. */
  public double borderShare() {
    int border = 0;
    for (int e = 0; e < cover.elements; e++) {
      int i = cover.coverersStart[e];
      int region = regionOf[cover.coverers[i]];
      while (i < cover.coverersStart[e + 1] && regionOf[cover.coverers[i]] == region) {
        i++;
      }
      border += i < cover.coverersStart[e + 1] ? 1 : 0;
    }
    return (double) border / Math.max(1, cover.elements);
  }

  /**
   * For each region, what cuts out its cover, on any thread. Each demand goes to the regions whose
   * members of a valid set meet it now, so that any covers of all the regions make a valid set.
   */
  public List<Supplier<Subcover>> apportion(boolean[] chosen) {
    List<IntList> owed = candidates.stream().map(region -> new IntList(region.length)).toList();
    for (int e = 0; e < cover.elements; e++) {
      for (int i = cover.coverersStart[e], left = cover.demand[e]; left > 0; i++) {
        if (chosen[cover.coverers[i]]) {
          owed.get(regionOf[cover.coverers[i]]).add(e);
          left--;
        }
      }
    }
    return IntStream.range(0, owed.size())
        .<Supplier<Subcover>>mapToObj(i -> () -> cut(candidates.get(i), owed.get(i)))
        .toList();
  }

  /** {@code owed} has each element as often as it is demanded here, in ascending order. */
  private Subcover cut(int[] region, IntList owed) {
    int[] elements = new int[owed.size()];
    int[] demand = new int[owed.size()];
    int count = 0;
    for (int i = 0; i < owed.size(); i++) {
      count += i == 0 || owed.get(i) != owed.get(i - 1) ? 1 : 0;
      elements[count - 1] = owed.get(i);
      demand[count - 1]++;
    }
    int[] localIndex = new int[cover.candidates];
    Arrays.fill(localIndex, NONE);
    for (int c = 0; c < region.length; c++) {
      localIndex[region[c]] = c;
    }
    return Subcover.cut(
        cover, region, localIndex, Arrays.copyOf(elements, count), Arrays.copyOf(demand, count));
  }
}
