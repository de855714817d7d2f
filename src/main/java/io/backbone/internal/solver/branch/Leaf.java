package io.backbone.internal.solver.branch;

import io.backbone.internal.solver.bound.CutRow;
import io.backbone.internal.solver.bound.Prices;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.CutPool;
import io.backbone.internal.solver.cut.CutProof;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Prices that prove a whole bound for a subproblem, with few binary digits, since each digit of a
 * leaf becomes a cut.
 *
 * @param prices of the elements and then the cuts, in multiples of 2 to the power of -digits
 * @param room each candidate's cost less its load, in the same multiples
 */
record Leaf(long bound, int digits, long[] prices, List<Cut> cuts, long[] room) {
  private static final int MOST_DIGITS = 15;

  /** Rounding the prices loses about a last digit for each so many priced rows. */
  private static final double ROWS_PER_LOST_DIGIT = 8;

  /** Prices are raised by this much of a last digit before they are rounded down. */
  private static final double ROUNDING_UP = 0.3;

  private static final int STEPS_PER_TRY = 2;

  /** The highest bound above {@code known} and up to {@code enough} that these prices give. */
  static @Nullable Leaf of(
      Cover cover, CutProof proof, long scale, long known, long enough, Budget budget) {
    long bound = Math.min(enough, proof.bound(scale));
    if (bound <= known) {
      return null;
    }
    CutPool pool = new CutPool(cover);
    List<CutRow> rows = new ArrayList<>();
    for (Cut cut : proof.cuts()) {
      pool.add(cut);
      rows.add(pool.row(rows.size()));
    }
    long[] fine = Arrays.copyOf(proof.prices(), cover.elements + rows.size());
    System.arraycopy(proof.cutPrices(), 0, fine, cover.elements, rows.size());
    double loss = (double) Arrays.stream(fine).filter(p -> p > 0).count() / ROWS_PER_LOST_DIGIT;
    double[] estimate = new double[fine.length];
    for (; bound > known; bound--) {
      double spare = (double) proof.scaledBound() / (double) scale - (double) (bound - 1);
      for (int digits = digitsOf((long) (loss / spare / 2)); digits <= MOST_DIGITS; digits++) {
        double up = ROUNDING_UP / (1 << digits);
        Arrays.setAll(estimate, row -> (double) fine[row] / (double) scale + up);
        Prices coarse = Prices.settle(cover, rows, estimate, 1L << digits);
        budget.spend(STEPS_PER_TRY * (2L * cover.size() + pool.work()));
        if (coarse.scaledBound() > (bound - 1) << digits) {
          return new Leaf(bound, digits, coarse.prices(), proof.cuts(), coarse.room());
        }
      }
    }
    return null;
  }

  /** At least 1. */
  static int digitsOf(long number) {
    return Long.SIZE - Long.numberOfLeadingZeros(number | 1);
  }
}
