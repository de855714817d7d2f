package io.backbone.internal.solver.branch;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Branch and cut, lowest bound first, that keeps its whole tree as a proof. It makes no reductions
 * on the way, since those would leave no prices behind.
 *
 * <p>Subproblems are solved in waves, whose sizes do not depend on the number of threads.
 */
public final class BranchTree {
  /** What one branch gains, in members, until the tree knows better; and as how many it counts. */
  private static final double USUAL_GAIN = 0.12;

  private static final int USUAL_GAIN_WEIGHT = 12;

  /** What a tree gains by growing to twice its size, which its weakest branches decide. */
  private static final double GAIN_PER_DOUBLING = 0.09;

  private static final int WIDEST_WAVE = 8;

  /** A wave branches at most one in so many leaves, so that the next learns from it. */
  private static final int LEAVES_PER_BRANCHED = 4;

  /** Each unit of cost takes a tree of its own, so it may not be finer than this of a member. */
  private static final double MOST_UNITS_PER_MEMBER = 50;

  private static final long LEAST_SCALE = 10_000;

  /** A leaf is written with about so many parts for each row that the root has a price on. */
  private static final int PARTS_PER_PRICE = 6;

  /** It becomes a cut for each binary digit of its prices, with a weight on most candidates. */
  private static final int WIDE_CUTS_PER_LEAF = 16;

  /** Forecasts are rough, so a tree goes on until one is this many times too large. */
  private static final double FORECAST_ERROR = 2;

  /** The first branches say little, so a tree that has begun may grow to its most over this. */
  private static final int TRIAL_DIVISOR = 12;

  private final Cover cover;
  private final long scale;
  private final double memberCost;
  private final long workPerSubproblem;
  private final TreeRoom room;
  private final long mostLeaves;
  private final Rng seeds;
  private final Subproblem root = new Subproblem(null, new int[0], false);
  private final PseudoCosts pseudoCosts;
  private final PriorityQueue<Subproblem> open =
      new PriorityQueue<>(
          Comparator.<Subproblem>comparingLong(node -> node.bound)
              .thenComparingDouble(node -> node.relaxed));
  private long cost;
  private boolean @Nullable [] cheaper;
  private int leaves = 1;
  private double gains = USUAL_GAIN * USUAL_GAIN_WEIGHT;
  private int gainCount = USUAL_GAIN_WEIGHT;
  private boolean stuck;

  /**
   * Starts from a solved relaxation that {@link #suits}.
   *
   * @param cost of a known cover
   */
  public BranchTree(
      Cover cover, CuttingPlanes planes, long scale, long cost, TreeRoom room, long seed) {
    this.cover = cover;
    this.scale = scale;
    this.cost = cost;
    this.room = room;
    memberCost = planes.memberCost();
    workPerSubproblem = Subproblem.MOST_STEPS * planes.workPerStep();
    mostLeaves = mostLeaves(cover, planes.proof(), room);
    seeds = new Rng(seed);
    pseudoCosts = new PseudoCosts(cover.candidates);
    root.take(cover, cover, planes, scale, cost, new Budget(0));
    stuck = root.leaf == null;
    admit(root);
  }

  /** Whether the costs are coarse enough. */
  public static boolean suits(CuttingPlanes planes, long scale) {
    return scale >= LEAST_SCALE && planes.memberCost() <= MOST_UNITS_PER_MEMBER;
  }

  /** About how far, in cost units, a tree of this size could raise a relaxation. */
  public static double reach(Cover cover, CuttingPlanes planes, TreeRoom room) {
    double leaves = (double) mostLeaves(cover, planes.proof(), room);
    return planes.memberCost() * GAIN_PER_DOUBLING * StrictMath.log(leaves) / StrictMath.log(2);
  }

  private static long mostLeaves(Cover cover, CutProof proof, TreeRoom room) {
    long prices = Arrays.stream(proof.prices()).filter(price -> price > 0).count();
    prices += Arrays.stream(proof.cutPrices()).filter(price -> price > 0).count();
    long partsPerLeaf = Math.max(PARTS_PER_PRICE * prices, 2L * cover.candidates);
    long weightsPerLeaf = (long) WIDE_CUTS_PER_LEAF * cover.candidates;
    return Math.max(1, Math.min(room.parts() / partsPerLeaf, room.weights() / weightsPerLeaf));
  }

  /**
   * Branches for as long as it {@link #mayProve} more than {@code proved} and than it has.
   *
   * @param known the cost of a known cover
   * @param workers runs tasks, and returns when all have ended
   */
  public void grow(long known, long proved, Budget budget, Consumer<List<Runnable>> workers) {
    cost = Math.min(cost, known);
    long each = Math.min(workPerSubproblem, budget.left() / 2);
    while (!budget.isOver() && mayProve(Math.max(proved, bound()) + 1)) {
      long affordable = budget.left() / workPerSubproblem;
      long width = Math.min(Math.min(WIDEST_WAVE, leaves / LEAVES_PER_BRANCHED), affordable);
      long lowest = bound();
      List<Subproblem> wave = new ArrayList<>();
      do {
        wave.add(open.remove());
      } while (wave.size() < width && bound() == lowest);
      branch(wave, each, budget, workers);
    }
  }

  private void branch(
      List<Subproblem> wave, long each, Budget budget, Consumer<List<Runnable>> workers) {
    List<Subproblem> children = new ArrayList<>();
    List<Budget> budgets = new ArrayList<>();
    List<Runnable> tasks = new ArrayList<>();
    long known = cost;
    for (Subproblem node : wave) {
      Subproblem.Open state = Objects.requireNonNull(node.open);
      int pivot = pseudoCosts.pivot(state.promise());
      if (pivot < 0) {
        stuck = true;
        open.add(node);
        continue;
      }
      int[] group = Substitutes.of(node.restrict(cover), state.estimate(), pivot);
      node.with = new Subproblem(node, group, true);
      node.without = new Subproblem(node, group, false);
      leaves++;
      for (Subproblem child : List.of(node.without, node.with)) {
        Budget own = budget.another(each);
        Rng rng = new Rng(seeds.nextLong());
        children.add(child);
        budgets.add(own);
        tasks.add(() -> child.solve(cover, state.estimate(), scale, known, rng, own));
      }
    }
    workers.accept(tasks);
    budgets.forEach(own -> budget.spend(own.spent()));
    children.forEach(this::learn);
    children.forEach(child -> Objects.requireNonNull(child.parent).open = null);
    children.forEach(this::admit);
  }

  private void learn(Subproblem child) {
    Subproblem parent = Objects.requireNonNull(child.parent);
    Estimate before = Objects.requireNonNull(parent.open).estimate();
    double gain = Math.max(0, child.relaxed - parent.relaxed) / memberCost;
    pseudoCosts.learn(child, child.shareIn(before), gain);
    if (child.open != null) {
      gains += gain;
      gainCount++;
    }
  }

  private void admit(Subproblem node) {
    if (node.open != null) {
      open.add(node);
      boolean[] rounded = node.open.rounded();
      if (cover.costOf(rounded) < cost) {
        cheaper = rounded;
        cost = cover.costOf(rounded);
      }
    }
  }

  /** Whether a tree that proves this bound is likely to be small enough. */
  public boolean mayProve(long wanted) {
    double gain = memberCost * gains / gainCount;
    double forecast = leaves;
    for (Subproblem node : open) {
      if (node.bound < wanted) {
        double missing = Math.max(0, (double) (wanted - 1) - node.relaxed);
        forecast += Math.max(1, StrictMath.pow(2, missing / gain) - 1);
      }
    }
    boolean onTrial = leaves > 1 && leaves < mostLeaves / TRIAL_DIVISOR && wanted == bound() + 1;
    return !stuck
        && wanted <= cost
        && leaves < mostLeaves
        && (onTrial || forecast <= FORECAST_ERROR * (double) mostLeaves);
  }

  /** No cover costs less. */
  public long bound() {
    return open.isEmpty() ? cost : Math.min(cost, open.element().bound);
  }

  /** The cheapest cover that it came upon, if that beat the known one. */
  public boolean @Nullable [] cheaper() {
    return cheaper;
  }

  /** The proof of {@link #bound}, or of as much of it as is not far too large. */
  public CutProof proof() {
    return BranchCuts.write(
        cover, root, bound(), scale, new TreeRoom(2 * room.parts(), room.weights()));
  }
}
