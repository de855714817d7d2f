package io.backbone.internal.solver.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.search.Greedy;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BranchAndBoundTest {
  private static Budget endless() {
    return new Budget(Long.MAX_VALUE);
  }

  private static boolean[] everything(Cover cover) {
    boolean[] all = new boolean[cover.candidates];
    Arrays.fill(all, true);
    return all;
  }

  @Test
  void matchesBruteForceWithCostsAndDemands() {
    for (int seed = 0; seed < 1000; seed++) {
      Random random = new Random(seed);
      Cover cover = SmallCovers.random(random, 1 + random.nextInt(13));
      assertOptimal(cover, everything(cover), SmallCovers.optimum(cover), seed);
    }
  }

  /** Too wide for the DP, so that these are branched on. */
  @Test
  void matchesBruteForceOnCoversWithManyElements() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      Cover cover = SmallCovers.tangled(random, 17, 150 + random.nextInt(100), 4);
      assertOptimal(cover, Greedy.solve(cover), SmallCovers.optimum(cover), seed);
    }
  }

  @Test
  void matchesAnIntegerProgramOnLargerCovers() {
    for (int seed = 0; seed < 25; seed++) {
      Random random = new Random(seed);
      Cover cover = SmallCovers.tangled(random, 40, 60, 3 + seed % 5);
      assertOptimal(cover, Greedy.solve(cover), SmallCovers.optimumByProgram(cover), seed);
    }
  }

  /** More than one word of bits each way; the reference tries all sets of each size in turn. */
  @Test
  void matchesEnumerationOnDenseCovers() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      Cover cover = SmallCovers.tangled(random, 60 + seed % 12, 40 + 2 * seed, 30 + seed % 20);
      Arrays.fill(cover.cost, 2);
      Arrays.fill(cover.demand, 1);
      int members = 1;
      while (!canCover(cover, new boolean[cover.candidates], members)) {
        members++;
      }
      assertOptimal(cover, Greedy.solve(cover), 2L * members, seed);
    }
  }

  private static boolean canCover(Cover cover, boolean[] chosen, int more) {
    for (int e = 0; e < cover.elements; e++) {
      int from = cover.coverersStart[e];
      int to = cover.coverersStart[e + 1];
      int i = from;
      while (i < to && !chosen[cover.coverers[i]]) {
        i++;
      }
      if (i == to) {
        boolean found = false;
        for (i = from; i < to && more > 0 && !found; i++) {
          chosen[cover.coverers[i]] = true;
          found = canCover(cover, chosen, more - 1);
          chosen[cover.coverers[i]] = false;
        }
        return found;
      }
    }
    return true;
  }

  @Test
  void choosesNothingWhenNothingNeedsCover() {
    Cover cover = SmallCovers.of(new long[] {1, 1}, new int[0], new int[0][]);
    assertOptimal(cover, everything(cover), 0, 0);
  }

  @Test
  void findsTheKnownDominationNumberOfAGrid() {
    Cover grid = SmallCovers.grid(10, 10);
    assertOptimal(grid, Greedy.solve(grid), 24, 0);
  }

  @Test
  void claimsNoMoreThanIsTrueWhereverItIsStopped() {
    int unproved = 0;
    for (int seed = 0; seed < 16; seed++) {
      Cover cover = SmallCovers.tangled(new Random(seed), 36, 90, 3 + seed % 8);
      Budget whole = endless();
      long optimum = BranchAndBound.solve(cover, everything(cover), whole).cost();
      for (long work = whole.spent(); work > 1000; work = work * 2 / 5) {
        BoundedSet cut = BranchAndBound.solve(cover, everything(cover), new Budget(work));
        assertThat(cover.isCoveredBy(cut.chosen())).isTrue();
        assertThat(cut.lowerBound()).as("seed %d", seed).isLessThanOrEqualTo(optimum);
        unproved += cut.isOptimal() ? 0 : 1;
      }
    }
    assertThat(unproved).isGreaterThan(40);
  }

  @Test
  void stopsWhenToldWithTheBoundSoFar() {
    Cover grid = SmallCovers.grid(30, 30);
    boolean[] known = Greedy.solve(grid);
    long[] polls = {0};
    BoundedSet last =
        BranchAndBound.solve(grid, known, new Budget(Long.MAX_VALUE, () -> ++polls[0] > 2000));
    assertThat(last.lowerBound()).isBetween(187L, 200L);
  }

  private static void assertOptimal(Cover cover, boolean[] known, long optimum, int seed) {
    BoundedSet solved = BranchAndBound.solve(cover, known, endless());
    assertThat(cover.isCoveredBy(solved.chosen())).as("seed %d", seed).isTrue();
    assertThat(new long[] {cover.costOf(solved.chosen()), solved.cost(), solved.lowerBound()})
        .as("seed %d", seed)
        .containsOnly(optimum);
  }
}
