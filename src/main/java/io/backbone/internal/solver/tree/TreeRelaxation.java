package io.backbone.internal.solver.tree;

import io.backbone.internal.solver.cover.Budget;

/**
 * The linear relaxation of a tree problem, solved a round at a time. Rows, entries and decisions
 * may change between rounds, and the next goes on from where the last one ended.
 */
public final class TreeRelaxation {
  /** The lengths of the steps are set anew for each round. */
  private static final int STEPS_PER_ROUND = 15;

  /** Setting them, and working out the bound, take as long as this many steps. */
  private static final int ROUND_OVERHEAD = 3;

  private static final long FINEST_SCALE = 1_000_000_000_000_000L;

  final TreeProgram program;
  final TreeSteps steps;

  /** Takes about {@link TreeProblem#stepWork} a few times over, in time and memory. */
  public TreeRelaxation(TreeProblem problem) {
    this(new TreeProgram(problem));
    steps.startAfresh();
  }

  /** With all values at 0, for a start that is put in afterwards. */
  TreeRelaxation(TreeProgram program) {
    this.program = program;
    steps = new TreeSteps(program);
  }

  public void addRow(Inequality row) {
    program.rows.add(row);
    program.fit();
  }

  /** From the next round on, the node must be a member if {@code in}, and may be if possible. */
  public void restrict(int node, boolean in, boolean possible) {
    program.in[node] = in;
    program.possible[node] = possible;
  }

  /** Takes a round of steps, or as many as the budget has room for, and one at least. */
  public void round(Budget budget) {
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

  /** Replaces the wide entries that have no price by some that the fractional tree misses. */
  public void renewEntries(boolean grow, Budget budget) {
    program.dropIdleEntries();
    EntrySearch search = new EntrySearch(program, budget);
    search.tryParts();
    if (grow) {
      search.tryGrowing((int) (budget.spent() % Integer.MAX_VALUE / 2));
    }
    program.fit();
  }

  /** How far the node is a member of the fractional set. */
  public double share(int node) {
    return program.shares.value[node];
  }

  /** The present prices, with their exact bound. */
  public TreePrices prices() {
    return new TreePrices(program, FINEST_SCALE);
  }
}
