package io.backbone.internal.solver.bound;

import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Whole;
import java.util.Arrays;
import java.util.List;

/**
 * Whole-number prices and the bound that they prove, in exact arithmetic.
 *
 * <p>For any prices y >= 0, every cover costs at least the sum of demand times price, less what
 * each candidate is overloaded by: the prices of its elements beyond its cost. A cut is one more
 * row, with a price after those of the elements.
 */
public final class Prices {
  /** Sums of prices stay below this, so that they cannot overflow. */
  private static final double LARGEST_SUM = 2e18;

  /** Larger prices would not be exact in every JSON reader. */
  private static final double LARGEST_PRICE = 1e15;

  private final Cover cover;
  private final List<CutRow> cuts;
  private final long[] prices;
  private final long[] room;

  private Prices(Cover cover, List<CutRow> cuts, long[] prices, long scale) {
    this.cover = cover;
    this.cuts = cuts;
    this.prices = prices;
    room = new long[cover.candidates];
    for (int c = 0; c < room.length; c++) {
      room[c] = cover.cost[c] * scale;
    }
    for (int e = 0; e < cover.elements; e++) {
      load(e, prices[e]);
    }
    for (int i = 0; i < cuts.size(); i++) {
      load(cuts.get(i), prices[cover.elements + i]);
    }
  }

  /** The finest power of ten, up to {@code finest}, into which this cover's costs can be cut. */
  public static long scaleFor(Cover cover, long finest) {
    double maxCost = 0;
    for (long cost : cover.cost) {
      maxCost = Math.max(maxCost, (double) cost);
    }
    double largest = Math.min(LARGEST_PRICE, LARGEST_SUM / (cover.size() + 1));
    long scale = finest;
    while (scale > 1 && maxCost * (double) scale > largest) {
      scale /= 10;
    }
    return scale;
  }

  /**
   * Turns an estimate in cost units into multiples of 1/scale, then moves each price to its best
   * value given the others. With single demands no candidate is left overloaded.
   */
  public static long[] settle(Cover cover, double[] estimate, long scale) {
    return settle(cover, List.of(), estimate, scale).prices;
  }

  /** The same with cuts. */
  public static Prices settle(Cover cover, List<CutRow> cuts, double[] estimate, long scale) {
    long ceiling = (long) (LARGEST_SUM / (cover.size() + 1));
    double cutWeight = 1;
    for (CutRow cut : cuts) {
      cutWeight += (double) cut.totalWeight();
    }
    long cutCeiling = (long) Math.min(LARGEST_PRICE, LARGEST_SUM / cutWeight);
    long[] prices = new long[cover.elements + cuts.size()];
    for (int row = 0; row < prices.length; row++) {
      long most = row < cover.elements ? ceiling : cutCeiling;
      prices[row] = Math.max(0, Math.min(most, Math.round(estimate[row] * (double) scale - 0.499)));
    }
    Prices settled = new Prices(cover, cuts, prices, scale);
    // Lowering first frees room that is then handed out again.
    settled.moveElements(ceiling, false);
    if (!cuts.isEmpty() && cover.hasSingleDemands()) {
      settled.lowerCuts();
    }
    settled.moveElements(ceiling, true);
    return settled;
  }

  private void moveElements(long ceiling, boolean mayRaise) {
    for (int e = 0; e < cover.elements; e++) {
      if (!mayRaise && prices[e] == 0) {
        continue;
      }
      long best = Math.max(0, Math.min(ceiling, prices[e] + tightest(e)));
      long change = best - prices[e];
      if (change < 0 || (change > 0 && mayRaise)) {
        prices[e] = best;
        load(e, change);
      }
    }
  }

  /** Ends the overloads that lower prices on the elements could not. */
  private void lowerCuts() {
    for (int i = 0; i < cuts.size(); i++) {
      CutRow cut = cuts.get(i);
      long change = 0;
      for (int j = 0; j < cut.candidates().length; j++) {
        long left = room[cut.candidates()[j]];
        change = left < 0 ? Math.min(change, Math.floorDiv(left, cut.weights()[j])) : change;
      }
      change = Math.max(change, -prices[cover.elements + i]);
      prices[cover.elements + i] += change;
      load(cut, change);
    }
  }

  private void load(int element, long price) {
    int end = price == 0 ? 0 : cover.coverersStart[element + 1];
    for (int i = cover.coverersStart[element]; i < end; i++) {
      room[cover.coverers[i]] -= price;
    }
  }

  private void load(CutRow cut, long price) {
    for (int i = 0; price != 0 && i < cut.candidates().length; i++) {
      room[cut.candidates()[i]] -= price * cut.weights()[i];
    }
  }

  /** The least room among the element's coverers; with demand d, the d-th least. */
  private long tightest(int element) {
    int from = cover.coverersStart[element];
    int count = cover.covererCount(element);
    if (cover.demand[element] == 1) {
      long least = room[cover.coverers[from]];
      for (int i = from + 1; i != from + count; i++) {
        long lead = room[cover.coverers[i]] - least;
        least += lead & (lead >> (Long.SIZE - 1)); // a branch would be taken at random
      }
      return least;
    } else if (cover.demand[element] > 2) {
      long[] rooms = new long[count];
      Arrays.setAll(rooms, i -> room[cover.coverers[from + i]]);
      Arrays.sort(rooms);
      return rooms[cover.demand[element] - 1];
    }
    long least = Long.MAX_VALUE;
    long second = Long.MAX_VALUE;
    for (int i = from; i < from + count; i++) {
      long each = room[cover.coverers[i]];
      second = Math.min(second, Math.max(least, each));
      least = Math.min(least, each);
    }
    return second;
  }

  /** Of the elements and then the cuts, in multiples of 1/scale. */
  public long[] prices() {
    return prices;
  }

  /** Each candidate's cost less its load, in multiples of 1/scale. */
  public long[] room() {
    return room;
  }

  /** What the prices prove, in multiples of 1/scale. */
  public long scaledBound() {
    long total = 0;
    for (int e = 0; e < cover.elements; e++) {
      total += cover.demand[e] * prices[e];
    }
    for (int i = 0; i < cuts.size(); i++) {
      total += cuts.get(i).least() * prices[cover.elements + i];
    }
    for (long left : room) {
      total += Math.min(0, left);
    }
    return total;
  }

  /** What prices on the elements prove, in multiples of 1/scale. */
  public static long scaledBound(Cover cover, long[] prices, long scale) {
    return new Prices(cover, List.of(), prices, scale).scaledBound();
  }

  /** What prices on the elements prove, rounded up to whole cost units. */
  public static long bound(Cover cover, long[] prices, long scale) {
    return Math.max(0, Whole.ceilDiv(scaledBound(cover, prices, scale), scale));
  }
}
