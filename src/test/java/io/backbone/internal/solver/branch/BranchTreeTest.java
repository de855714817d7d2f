package io.backbone.internal.solver.branch;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.CutPool;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.exact.SmallCovers;
import io.backbone.internal.solver.search.Greedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BranchTreeTest {
  private static final long SCALE = 1_000_000;
  private static final long ENDLESS = Long.MAX_VALUE / 8;
  private static final TreeRoom ANY_ROOM = new TreeRoom(ENDLESS, ENDLESS);
  private static final Consumer<List<Runnable>> IN_ORDER = tasks -> tasks.forEach(Runnable::run);

  @Test
  void theCutsOfATreeProveTheOptimumOfBruteForce() {
    int branched = 0;
    for (int seed = 0; seed < Integer.getInteger("rounds", 1) * 150; seed++) {
      Cover cover = tangled(new Random(seed), 15, 3);
      long optimum = SmallCovers.optimum(cover);
      BranchTree tree = planted(cover, ANY_ROOM);
      branched += tree.bound() < optimum ? 1 : 0;
      tree.grow(ENDLESS, 0, new Budget(ENDLESS), IN_ORDER);
      assertProves(cover, tree, optimum, seed);
    }
    assertThat(branched).isGreaterThan(50);
  }

  @Test
  void theCutsOfADeepTreeProveTheOptimumOfAnIntegerProgram() {
    int mostCuts = 0;
    for (int seed = 0; seed < Integer.getInteger("rounds", 1) * 5; seed++) {
      Cover cover = tangled(new Random(seed), 36, 5);
      BranchTree tree = planted(cover, ANY_ROOM);
      tree.grow(ENDLESS, 0, new Budget(ENDLESS), IN_ORDER);
      assertProves(cover, tree, SmallCovers.optimumByProgram(cover), seed);
      mostCuts = Math.max(mostCuts, tree.proof().cuts().size());
    }
    assertThat(mostCuts).isGreaterThan(300);
  }

  @Test
  void aTreeThatBranchesOnGroupsOfSubstitutesProvesTheOptimum() {
    for (int seed = 0; seed < Integer.getInteger("rounds", 1) * 10; seed++) {
      Cover cover = withNearTwins(tangled(new Random(seed), 18, 5), new Random(seed));
      Estimate none = Estimate.none(cover);
      assertThat(IntStream.range(0, 18).map(c -> Substitutes.of(cover, none, c).length))
          .anyMatch(size -> size > 1);
      BranchTree tree = planted(cover, ANY_ROOM);
      tree.grow(ENDLESS, 0, new Budget(ENDLESS), IN_ORDER);
      assertProves(cover, tree, SmallCovers.optimumByProgram(cover), seed);
    }
  }

  @Test
  void aTreeThatIsCutShortProvesWhatItSays() {
    for (int seed = 0; seed < 20; seed++) {
      Cover cover = tangled(new Random(seed), 50, 5);
      BranchTree tree = planted(cover, seed % 2 == 0 ? new TreeRoom(3000, ENDLESS) : ANY_ROOM);
      tree.grow(ENDLESS, 0, new Budget(seed * 200_000L), IN_ORDER);
      CutProof proof = tree.proof();
      assertThat(proof.bound(SCALE)).isPositive().isLessThanOrEqualTo(tree.bound());
      assertThat(boundOfLastCut(cover, proof)).isGreaterThanOrEqualTo(proof.bound(SCALE));
      assertThat(proof.cuts().stream().mapToInt(Cut::length).sum())
          .isLessThanOrEqualTo(seed % 2 == 0 ? 6000 : Integer.MAX_VALUE);
    }
  }

  @Test
  void aTreeWithRoomForFewWeightsStopsEarlyAndKeepsWhatItProved() {
    int stoppedEarly = 0;
    for (int seed = 0; seed < 5; seed++) {
      Cover cover = tangled(new Random(seed), 36, 5);
      BranchTree tree = planted(cover, new TreeRoom(ENDLESS, 3000));
      long atRoot = tree.bound();
      tree.grow(ENDLESS, 0, new Budget(ENDLESS), IN_ORDER);
      CutProof proof = tree.proof();
      CutPool pool = new CutPool(cover);
      proof.cuts().forEach(pool::add);
      assertThat(IntStream.range(0, pool.size()).map(i -> pool.row(i).candidates().length).sum())
          .isLessThanOrEqualTo(3000);
      assertThat(boundOfLastCut(cover, proof)).isGreaterThanOrEqualTo(atRoot);
      stoppedEarly += tree.bound() < SmallCovers.optimumByProgram(cover) ? 1 : 0;
    }
    assertThat(stoppedEarly).isPositive();
  }

  @Test
  void theOrderOfAWavesTasksChangesNothing() {
    Cover cover = tangled(new Random(3), 55, 5);
    BranchTree forwards = planted(cover, ANY_ROOM);
    BranchTree backwards = planted(cover, ANY_ROOM);
    List<Integer> widths = new ArrayList<>();
    forwards.grow(ENDLESS, 0, new Budget(25_000_000), IN_ORDER);
    backwards.grow(
        ENDLESS,
        0,
        new Budget(25_000_000),
        tasks -> {
          widths.add(tasks.size());
          Collections.reverse(tasks);
          IN_ORDER.accept(tasks);
        });
    assertThat(Collections.max(widths)).isGreaterThan(2);
    assertThat(backwards.proof()).usingRecursiveComparison().isEqualTo(forwards.proof());
  }

  private static void assertProves(Cover cover, BranchTree tree, long optimum, int seed) {
    boolean[] best = tree.cheaper() != null ? tree.cheaper() : Greedy.solve(cover);
    assertThat(cover.isCoveredBy(best)).isTrue();
    assertThat(List.of(cover.costOf(best), tree.bound(), boundOfLastCut(cover, tree.proof())))
        .as("seed %d", seed)
        .containsOnly(optimum);
  }

  /** From a relaxation without cuts, so that there is much to branch on. */
  private static BranchTree planted(Cover cover, TreeRoom room) {
    CuttingPlanes planes = new CuttingPlanes(cover, Estimate.none(cover), SCALE);
    planes.solve(Double.MAX_VALUE, 300, new Budget(ENDLESS));
    return new BranchTree(cover, planes, SCALE, cover.costOf(Greedy.solve(cover)), room, 1);
  }

  private static Cover tangled(Random random, int candidates, int coverersEach) {
    int[][] coverers = new int[3 * candidates][];
    Arrays.setAll(
        coverers, e -> random.ints(0, candidates).distinct().limit(coverersEach).toArray());
    int mostDemand = random.nextBoolean() ? 1 : coverersEach / 2 + 1;
    long mostCost = random.nextBoolean() ? 1 : 2 + random.nextInt(8);
    return SmallCovers.of(
        random.longs(candidates, 1, mostCost + 1).toArray(),
        random.ints(coverers.length, 1, mostDemand + 1).toArray(),
        coverers);
  }

  /** Each candidate gets a twin that covers nearly the same. */
  private static Cover withNearTwins(Cover cover, Random random) {
    int count = cover.candidates;
    int[][] coverers = new int[cover.elements][];
    for (int e = 0; e < coverers.length; e++) {
      coverers[e] =
          Arrays.stream(cover.coverers, cover.coverersStart[e], cover.coverersStart[e + 1])
              .flatMap(c -> IntStream.of(c, count + (random.nextInt(12) > 0 ? c : (c + 1) % count)))
              .distinct()
              .toArray();
    }
    long[] cost = IntStream.range(0, 2 * count).mapToLong(c -> cover.cost[c % count]).toArray();
    return SmallCovers.of(cost, cover.demand, coverers);
  }

  /** Follows the recipes word for word. Each row ends with its right side. */
  private static long boundOfLastCut(Cover cover, CutProof proof) {
    int side = cover.candidates;
    List<long[]> rows = new ArrayList<>();
    for (Cut cut : proof.cuts()) {
      long[] row = new long[side + 1];
      for (int e : cut.elements()) {
        row[side] += cover.demand[e];
        for (int i = cover.coverersStart[e]; i < cover.coverersStart[e + 1]; i++) {
          row[cover.coverers[i]]++;
        }
      }
      for (int earlier : cut.cuts()) {
        Arrays.setAll(row, c -> row[c] + rows.get(earlier)[c]);
      }
      for (int c : cut.caps()) {
        row[c]--;
        row[side]--;
      }
      rows.add(Arrays.stream(row).map(number -> Math.floorDiv(number + 1, 2)).toArray());
    }
    long[] last = rows.get(rows.size() - 1);
    for (int c = 0; c < side; c++) {
      assertThat(last[c]).isLessThanOrEqualTo(cover.cost[c]);
    }
    return last[side];
  }
}
