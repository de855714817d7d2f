package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.RowFinder;
import io.backbone.internal.solver.rules.model.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The linear relaxation of a problem, solved a round at a time. Rows, entries and decisions may
 * change between rounds, and the next goes on from where the last one ended.
 */
final class Relaxation {
  /** The lengths of the steps are set anew for each round. */
  private static final int STEPS_PER_ROUND = 15;

  /** Setting them, and working out the bound, take as long as this many steps. */
  private static final int ROUND_OVERHEAD = 3;

  /** Each rule may look for rows for as long as this many steps take. */
  private static final int FINDING_STEPS = 30;

  private static final long FINEST_SCALE = 1_000_000_000_000_000L;

  final Program program;
  final Steps steps;
  private final List<RowFinder> finders;

  Relaxation(Program program, List<RowFinder> finders) {
    this.program = program;
    this.finders = finders;
    steps = new Steps(program);
  }

  static List<RowFinder> findersOf(Problem problem, Rng rng) {
    List<RowFinder> finders = new ArrayList<>();
    for (Rule rule : problem.rules) {
      RowFinder finder = rule.rowFinder(rng);
      if (finder != null) {
        finders.add(finder);
      }
    }
    return finders;
  }

  FirstPoint firstPoint() {
    return new FirstPoint(program, steps);
  }

  Relaxation copy() {
    return new Relaxation(program.copy(), finders);
  }

  /**
   * From the next round on, only sets that hold {@code in} and lie within {@code possible} count.
   */
  void restrict(boolean[] in, boolean[] possible) {
    System.arraycopy(in, 0, program.in, 0, in.length);
    System.arraycopy(possible, 0, program.possible, 0, in.length);
    // A sure member makes a better root than a published proof can name.
    Tree tree = program.tree;
    for (int g = 0; g < tree.regions.size(); g++) {
      Tree.Group group = program.groups[g];
      if (!group.isSure() || !in[group.nodes()[0]]) {
        int root = Arrays.stream(tree.regions.get(g)).filter(v -> in[v]).findFirst().orElse(-1);
        Arrays.stream(root < 0 && !group.isSure() ? new int[0] : group.nodes())
            .forEach(v -> program.roots.value[v] = 0);
        program.groups[g] = root < 0 ? tree.groups.get(g) : new Tree.Group(new int[] {root}, false);
      }
    }
  }

  /** Takes a round of steps, or as many as the budget has room for, and one at least. */
  void round(Budget budget) {
    int count = Math.max(1, stepsWithin(budget));
    steps.run(count);
    budget.spend((count + ROUND_OVERHEAD) * program.stepWork());
  }

  int stepsWithin(Budget budget) {
    return (int) Math.min(STEPS_PER_ROUND, budget.left() / program.stepWork() - ROUND_OVERHEAD);
  }

  boolean hasRoundIn(Budget budget) {
    return stepsWithin(budget) == STEPS_PER_ROUND;
  }

  /**
   * Replaces the rows and wide entries that have no price by some that the fractional set misses.
   */
  void renew(boolean entries, boolean grownEntries, Budget budget) {
    program.dropIdle();
    if (entries && program.tree.links > 0) {
      EntrySearch search = new EntrySearch(program, budget);
      search.tryParts();
      if (grownEntries) {
        search.tryGrowing((int) (budget.spent() % Integer.MAX_VALUE / 2));
      }
    }
    double[] served = new double[finders.isEmpty() ? 0 : program.tree.nodes];
    Arrays.setAll(served, program::served);
    for (RowFinder finder : finders) {
      long work = Math.min(budget.left(), FINDING_STEPS * program.stepWork());
      budget.share(
          work,
          part -> finder.violated(program.shares.value, served, part).forEach(program::addFound));
    }
    program.fit();
  }

  /** How far the node is a member of the fractional set. */
  double share(int node) {
    return program.shares.value[node];
  }

  /** The present prices, with their exact bound. */
  WholePrices prices() {
    return new WholePrices(program, FINEST_SCALE);
  }
}
