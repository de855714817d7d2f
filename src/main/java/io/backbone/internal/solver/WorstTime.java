package io.backbone.internal.solver;

/**
 * The most that a snapshot of a size can take at an effort, on a core about half as fast as a
 * server's. A snapshot may ask for any rule, so every stage counts with its whole budget.
 *
 * @param pairs the nodes plus twice the links
 */
record WorstTime(EffortTable effort, RuleEffort ruled, long nodes, long pairs) {
  /** A step of a cover's search misses the cache; linked sets are searched in small windows. */
  private static final long SEARCH_STEP_NANOS = 30;

  private static final long LINKED_STEP_NANOS = 12;

  /** The other stages run through memory in order. */
  private static final long ORDERED_STEP_NANOS = 5;

  /** For the work that no budget counts. */
  private static final long UNCOUNTED_PAIR_NANOS = 5_000;

  /** What a step of a relaxation may cost for each pair. */
  private static final long STEP_PER_PAIR = 20;

  /** What a cap and the harder rules add to the work for a connected set, in searches. */
  private static final long RULE_SHARES = 8;

  long millis(boolean withBaker) {
    long plain =
        cover(effort) + (withBaker ? ORDERED_STEP_NANOS * EffortTable.bakerWork(nodes) : 0);
    long connected = cover(effort.withLittleSearch(true)) + connecting();
    // Under a cap on members, the set without the cap is solved first.
    long nanos = Math.max(plain, connected) + rules() + UNCOUNTED_PAIR_NANOS * pairs;
    return 1 + nanos / 1_000_000;
  }

  /**
   * A warm solve that proves no factor of 2 is followed by a fresh one, so most stages count twice.
   */
  private long cover(EffortTable table) {
    long search =
        table.baseSearch() + table.search() * (pairs + EffortTable.PAIRS_PER_CANDIDATE * nodes);
    long step = STEP_PER_PAIR * pairs;
    long proving =
        capped(table.dpPerPair() * pairs)
            + capped(table.lpRounds() * step)
            + capped(table.baseCuts() + table.cutSteps() * step + table.closing())
            + capped(table.branchAndBound());
    long thinning = CutStage.MOST_THINNINGS * capped(EffortTable.THINNING_STEPS * step);
    // The guided search and the steadying get less than half a search together.
    long searching = 2 * capped(search) + capped(search / 2);
    return SEARCH_STEP_NANOS * searching
        + ORDERED_STEP_NANOS * (2 * proving + (table.cutSteps() > 0 ? thinning : 0));
  }

  private long connecting() {
    return LINKED_STEP_NANOS * (ruled.searchWork(nodes, 1, 1) + ruled.steadyWork(nodes, 1))
        + tree(false);
  }

  private long tree(boolean seeksRows) {
    return ORDERED_STEP_NANOS * ruled.boundWork(STEP_PER_PAIR * pairs, 1, seeksRows) * 5 / 4;
  }

  /** Greedy mending takes a pass over the pairs for each node at most. */
  private long rules() {
    long searching = RULE_SHARES * ruled.ruleWork(nodes, 1) + capped(nodes * pairs);
    return LINKED_STEP_NANOS * searching + tree(true);
  }

  private long capped(long work) {
    return Math.min(effort.ceiling(), work);
  }
}
