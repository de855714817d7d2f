package io.backbone.internal.solver.cut;

import io.backbone.internal.solver.bound.CutRow;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A list of cuts on one cover, each with the inequality that its recipe gives there. */
public final class CutPool {
  /**
   * Numbers can multiply from cut to cut. A recipe that passes this is replaced by an empty one.
   */
  private static final long LARGEST_NUMBER = 1 << 24;

  /** A cut, and its part in the relaxation. */
  static final class Entry {
    Cut cut;
    final CutRow row;

    /** The right side was rounded up. If not, the cut says no more than its parts do. */
    final boolean rounded;

    /** In cost units. */
    double price;

    /** It is a row of the relaxation, and not only a part of a later cut. */
    boolean active;

    Entry(Cut cut, CutRow row, boolean rounded) {
      this.cut = cut;
      this.row = row;
      this.rounded = rounded;
      active = rounded;
    }
  }

  final List<Entry> entries = new ArrayList<>();

  private final Cover cover;
  private final long[] sum;
  private final int[] summed;
  private int summedCount;
  private long work;

  public CutPool(Cover cover) {
    this.cover = cover;
    sum = new long[cover.candidates];
    summed = new int[cover.candidates + 1];
  }

  public int size() {
    return entries.size();
  }

  public Cut cut(int position) {
    return entries.get(position).cut;
  }

  public CutRow row(int position) {
    return entries.get(position).row;
  }

  /** The terms that were added up so far. */
  public long work() {
    return work;
  }

  /** Appends a cut, less the caps that would only weaken it. */
  public void add(Cut cut) {
    entries.add(derive(cut, new boolean[0]));
  }

  /**
   * Appends a cut with more caps: on each of the marked candidates whose weight would be rounded
   * up. Among sets that hold those, it then says what it would if they had been taken beforehand.
   */
  public void addCapping(Cut cut, boolean[] taken) {
    entries.add(derive(cut, taken));
  }

  Entry derive(Cut cut, boolean[] taken) {
    long least = addUp(cut);
    IntList caps = usefulCaps(cut);
    for (int i = 0; taken.length > 0 && i < summedCount; i++) {
      if (taken[summed[i]] && (sum[summed[i]] & 1) == 1) {
        sum[summed[i]]--;
        caps.add(summed[i]);
      }
    }
    least -= caps.size();
    int[] candidates = new int[summedCount];
    int[] weights = new int[summedCount];
    int size = 0;
    long largest = least;
    for (int i = 0; i < summedCount; i++) {
      int c = summed[i];
      largest = Math.max(largest, sum[c]);
      candidates[size] = c;
      weights[size] = (int) ((sum[c] + 1) >> 1);
      size += sum[c] > 0 ? 1 : 0;
      sum[c] = 0;
    }
    summedCount = 0;
    if (largest > LARGEST_NUMBER) {
      Cut empty = new Cut(Cut.NONE, Cut.NONE, Cut.NONE);
      return new Entry(empty, new CutRow(Cut.NONE, Cut.NONE, 0), false);
    }
    if (size < candidates.length) {
      candidates = Arrays.copyOf(candidates, size);
      weights = Arrays.copyOf(weights, size);
    }
    return new Entry(
        new Cut(cut.elements(), cut.cuts(), caps.isEmpty() ? Cut.NONE : caps.toArray()),
        new CutRow(candidates, weights, (int) ((least + 1) >> 1)),
        least > 0 && (least & 1) == 1);
  }

  /** Takes the caps off the sum, but for one that leaves a weight to be rounded up again. */
  private IntList usefulCaps(Cut cut) {
    for (int c : cut.caps()) {
      sum[c]--;
    }
    IntList caps = new IntList(1);
    for (int c : cut.caps()) {
      if (sum[c] < 0 || (sum[c] & 1) == 1) {
        sum[c]++;
      } else {
        caps.add(c);
      }
    }
    return caps;
  }

  private long addUp(Cut cut) {
    long least = 0;
    for (int e : cut.elements()) {
      least += cover.demand[e];
      for (int i = cover.coverersStart[e]; i < cover.coverersStart[e + 1]; i++) {
        addTerm(cover.coverers[i], 1);
      }
      work += cover.covererCount(e);
    }
    for (int earlier : cut.cuts()) {
      CutRow row = row(earlier);
      least += row.least();
      for (int i = 0; i < row.candidates().length; i++) {
        addTerm(row.candidates()[i], row.weights()[i]);
      }
      work += row.candidates().length + 1;
    }
    return least;
  }

  private void addTerm(int candidate, int weight) {
    long had = sum[candidate];
    summed[summedCount] = candidate;
    summedCount += (int) ((had - 1) >>> 63); // only on the first touch, and without a branch
    sum[candidate] = had + weight;
  }

  /** Drops the cuts that are neither active nor part of one that is. */
  void compact() {
    boolean[] wanted = new boolean[size()];
    for (int i = 0; i < wanted.length; i++) {
      wanted[i] = entries.get(i).active;
    }
    int[] positions = positionsKeeping(wanted);
    int kept = 0;
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] >= 0) {
        Entry entry = entries.get(i);
        entry.cut = kept == i ? entry.cut : entry.cut.repositioned(positions);
        entries.set(kept++, entry);
      }
    }
    entries.subList(kept, entries.size()).clear();
  }

  /** Each cut's position, or -1, in a list of the wanted ones and their parts. */
  int[] positionsKeeping(boolean[] wanted) {
    boolean[] needed = wanted.clone();
    for (int i = needed.length - 1; i >= 0; i--) {
      for (int earlier : cut(i).cuts()) {
        needed[earlier] |= needed[i];
      }
    }
    int[] positions = new int[needed.length];
    int kept = 0;
    for (int i = 0; i < needed.length; i++) {
      positions[i] = needed[i] ? kept++ : -1;
    }
    return positions;
  }
}
