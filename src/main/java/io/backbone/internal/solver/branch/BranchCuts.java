package io.backbone.internal.solver.branch;

import io.backbone.internal.solver.bound.CutRow;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.CutPool;
import io.backbone.internal.solver.cut.CutProof;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Writes a tree of branches as zero-half cuts, after Chvátal (1973), so that whatever lifts, stores
 * or checks cuts does the same for branches.
 *
 * <p>Let a cut, the <i>floor</i>, say that the cost is at least B, and let f be the cost less B.
 * Each subproblem gets the cut f + x(T) >= 1, where T are the candidates that it lacks. That of the
 * child without S stands in for x(S) >= 1 in the child with one of S, whose cut then serves their
 * parent. The root's is the next floor.
 *
 * <p>A cut may have lower weights than these, which only makes it and those after it stronger.
 */
final class BranchCuts {
  private final Cover cover;
  private final TreeRoom room;
  private final CutPool pool;
  private final List<Cut> cuts = new ArrayList<>();
  private final Map<List<Integer>, Integer> positions = new HashMap<>();

  /** For each cut, how many times f it has beyond the row that its subproblem knows it as. */
  private final IntList surplus = new IntList();

  private final boolean[] lacked;

  /** The cuts that stand in for the further elements of the subproblem at hand. */
  private final IntList standIns = new IntList();

  private int floor = -1;
  private long floorBound;
  private long parts;
  private long weights;

  private BranchCuts(Cover cover, TreeRoom room) {
    this.cover = cover;
    this.room = room;
    pool = new CutPool(cover);
    lacked = new boolean[cover.candidates];
  }

  /**
   * A proof whose only price is on its last cut.
   *
   * @param bound each childless subproblem has at least this bound
   */
  static CutProof write(Cover cover, Subproblem root, long bound, long scale, TreeRoom room) {
    BranchCuts writer = new BranchCuts(cover, room);
    while (writer.floorBound < bound && root.leaf != null) {
      int next = writer.cutOf(root);
      long proved = writer.pool.row(next).least();
      if (writer.isOverfull() || proved <= writer.floorBound || writer.excess(next) > 0) {
        break;
      }
      writer.floorBound = writer.floor < 0 ? Math.min(proved, root.bound) : writer.floorBound + 1;
      writer.floor = next;
    }
    long[] prices = new long[writer.floor + 1];
    Arrays.setAll(prices, position -> position == writer.floor ? scale : 0);
    return new CutProof(
        new long[cover.elements],
        List.copyOf(writer.cuts.subList(0, prices.length)),
        prices,
        writer.floorBound * scale);
  }

  private boolean isOverfull() {
    return parts > room.parts() || weights > room.weights();
  }

  private int cutOf(Subproblem node) {
    if (node.bound > floorBound) {
      return cutOf(Objects.requireNonNull(node.leaf));
    }
    Subproblem without = Objects.requireNonNull(node.without);
    Arrays.stream(without.group).forEach(c -> lacked[c] = true);
    int standIn = cutOf(without);
    Arrays.stream(without.group).forEach(c -> lacked[c] = false);
    if (isOverfull()) {
      return standIn;
    }
    standIns.add(standIn);
    int cut = cutOf(Objects.requireNonNull(node.with));
    standIns.removeLast();
    return cut;
  }

  /**
   * The priced rows add up to some multiple of f above 0, lacked candidates aside. The floor tops
   * that up to a power of 2, which is divided out one binary digit at a time, the lowest first.
   */
  private int cutOf(Leaf leaf) {
    long[] prices = leaf.prices();
    int[] placed = place(leaf);
    long multiple = 1L << leaf.digits();
    for (int row = cover.elements; row < prices.length; row++) {
      multiple += prices[row] == 0 ? 0 : prices[row] * surplusOf(row, placed);
    }
    int digits = Leaf.digitsOf(multiple - 1);
    int sum = -1;
    for (int digit = 0; digit < digits; digit++) {
      long mask = digit < digits - 1 ? 1 : Long.MAX_VALUE;
      IntList elements = new IntList();
      IntList earlier = new IntList();
      IntList caps = new IntList(1);
      for (int row = 0; row < prices.length; row++) {
        boolean own = row < cover.elements;
        repeat(own ? elements : earlier, own ? row : placed[row], prices[row] >> digit & mask);
      }
      for (int c = 0; c < cover.candidates; c++) {
        repeat(caps, c, Math.max(0, -leaf.room()[c]) >> digit & mask);
      }
      repeat(earlier, floor, ((1L << digits) - multiple) >> digit & 1);
      earlier.addIf(sum >= 0, sum);
      sum = add(new Cut(elements.toArray(), earlier.toArray(), caps.toArray()), 0);
    }
    // Each mean with the floor halves what a lacked candidate's weight has too much.
    for (long excess = floor < 0 ? 0 : excess(sum); excess > 0; excess /= 2) {
      sum = add(new Cut(new int[0], new int[] {sum, floor}, new int[0]), 0);
    }
    return sum;
  }

  private static void repeat(IntList list, int item, long times) {
    for (long i = 0; i < times; i++) {
      list.add(item);
    }
  }

  /** The most by which a cut's weight is above what the subproblem at hand allows. */
  private long excess(int cut) {
    CutRow row = pool.row(cut);
    long most = 0;
    for (int i = 0; i < row.candidates().length; i++) {
      int c = row.candidates()[i];
      most = Math.max(most, row.weights()[i] - cover.cost[c] - (lacked[c] ? 1 : 0));
    }
    return most;
  }

  /** By the leaf's rows, the cut that each further element and each needed cut has become. */
  private int[] place(Leaf leaf) {
    int firstCut = cover.elements + standIns.size();
    int[] placed = new int[leaf.prices().length];
    for (int i = 0; i < standIns.size(); i++) {
      placed[cover.elements + i] = standIns.get(i);
    }
    boolean[] needed = new boolean[leaf.cuts().size()];
    for (int i = needed.length - 1; i >= 0; i--) {
      needed[i] |= leaf.prices()[firstCut + i] > 0;
      for (int earlier : leaf.cuts().get(i).cuts()) {
        needed[earlier] |= needed[i];
      }
    }
    for (int i = 0; i < needed.length; i++) {
      placed[firstCut + i] = needed[i] ? place(leaf.cuts().get(i), firstCut, placed) : -1;
    }
    return placed;
  }

  /** A subproblem's cut on the whole cover. The floor keeps its rounding what it was. */
  private int place(Cut cut, int firstCut, int[] placed) {
    IntList elements = new IntList();
    IntList earlier = new IntList();
    int beyond = 0;
    for (int e : cut.elements()) {
      elements.addIf(e < cover.elements, e);
      earlier.addIf(e >= cover.elements, placed[e]);
      beyond += e >= cover.elements ? 1 : 0;
    }
    for (int part : cut.cuts()) {
      earlier.add(placed[firstCut + part]);
      beyond += surplusOf(firstCut + part, placed);
    }
    earlier.addIf(beyond % 2 == 1, floor);
    Cut whole = new Cut(elements.toArray(), earlier.toArray(), cut.caps());
    int times = (beyond + 1) / 2;
    return positions.computeIfAbsent(key(whole), key -> add(whole, times));
  }

  private int surplusOf(int row, int[] placed) {
    return row < cover.elements + standIns.size() ? 1 : surplus.get(placed[row]);
  }

  private static List<Integer> key(Cut cut) {
    List<Integer> key = new ArrayList<>(cut.length());
    for (int[] items : List.of(cut.elements(), cut.cuts(), cut.caps())) {
      key.add(items.length);
      for (int item : items) {
        key.add(item);
      }
    }
    return key;
  }

  private int add(Cut cut, int timesF) {
    pool.add(cut);
    cuts.add(pool.cut(cuts.size()));
    surplus.add(timesF);
    parts += cut.length();
    weights += pool.row(cuts.size() - 1).candidates().length;
    return cuts.size() - 1;
  }
}
