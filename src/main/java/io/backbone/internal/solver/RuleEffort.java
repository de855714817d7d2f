package io.backbone.internal.solver;

import static io.backbone.internal.solver.EffortTable.at;
import static io.backbone.internal.solver.EffortTable.warmShare;

import io.backbone.internal.problem.EffortLevel;

/**
 * How much work a set under rules gets at an effort, on top of what the {@link EffortTable} gives
 * its cover.
 *
 * @param connected search and proof for a connected set of {@link #REFERENCE_MEMBERS}
 * @param treeSteps steps of the tree relaxation
 * @param steadyPerNode keeping a connected set close to the last one
 * @param ceiling the most that one stage may spend on a whole snapshot
 */
public record RuleEffort(long connected, long treeSteps, long steadyPerNode, long ceiling) {
  /** Connected work is linear up to this many members, and then grows as the square root. */
  private static final double REFERENCE_MEMBERS = 100;

  /** It stops at this multiple, so that no snapshot holds up a stream for long. */
  private static final double MOST_CONNECTED_GROWTH = 50;

  /** Small trees get the steps of one with this much work in a step, up to so many times more. */
  private static final double REFERENCE_TREE_STEP = 10_000;

  private static final double MOST_TREE_GROWTH = 4;

  /**
   * A tree gets all its steps when this stale, and far fewer when less: the next snapshots go on
   * with them.
   */
  private static final double WHOLLY_STALE_TREE = 0.5;

  private static final double TREE_STALENESS_POWER = 1.96;

  /** With fewer steps a tree cannot keep up, and is not worth setting up. */
  private static final long LEAST_TREE_STEPS = 12;

  /** Steadying a connected set counts so many nodes more than there are, up to the most. */
  private static final int STEADY_EXTRA_NODES = 100;

  private static final int STEADY_MOST_NODES = 20_000;

  /** Under rules, so many nodes get the connected work. It grows as the square root. */
  private static final double RULE_REFERENCE_NODES = 150;

  /** On the smallest networks it is linear, at this multiple. */
  private static final double RULE_SMALL_GROWTH = 2;

  private static final double RULE_WARM_SHARE = 0.2;

  /** Under the hardest rules, the search may take so many times the ceiling. */
  private static final double MOST_CEILINGS = 2.5;

  /** Of what a plain cover would get: a connected set gains less from searching again. */
  private static final double WARM_RULE_SHARE = 0.75;

  /** Under harder rules a warm solve needs more than a connected set does to keep up. */
  private static final double LEAST_DIFFICULT_SHARE = 0.1;

  /**
   * Rows that are sought anew for each snapshot make it as stale as this, and its steps this much
   * dearer.
   */
  private static final double SOUGHT_STALENESS = 0.4;

  private static final double SOUGHT_GROWTH = 3;

  public static RuleEffort of(EffortLevel effort) {
    return new RuleEffort(
        /* connected= */ at(effort, 1_200_000, 30_000_000, 300_000_000),
        /* treeSteps= */ at(effort, 25, 360, 3_600),
        /* steadyPerNode= */ at(effort, 2_000, 30_000, 300_000),
        EffortTable.of(effort).ceiling());
  }

  /**
   * The search for the cheapest set under rules. Much less after a warm start that needed little
   * repair.
   *
   * @param difficulty of the rules, over that of a connected set
   */
  public long searchWork(long members, double novelty, double difficulty) {
    double size = (double) members / REFERENCE_MEMBERS;
    double growth = size <= 1 ? size : Math.min(Math.sqrt(size), MOST_CONNECTED_GROWTH);
    double warm = novelty < 1 ? WARM_RULE_SHARE * warmShare(novelty) : 1;
    double share = Math.max(warm, (difficulty - 1) * LEAST_DIFFICULT_SHARE);
    double most = (double) ceiling * Math.min(difficulty, MOST_CEILINGS);
    return (long) Math.min(most, (double) connected * difficulty * growth * share);
  }

  /**
   * Beyond this, a relaxation under rules would take too long for what it proves, or too much
   * memory.
   */
  public long mostStepWork() {
    return Math.min(ceiling, of(EffortLevel.BALANCED).ceiling) / (2 * LEAST_TREE_STEPS);
  }

  /** The relaxation under rules. Thinning its proof may take a quarter more. */
  public long boundWork(long stepWork, double staleness, boolean seeksRows) {
    double stale = seeksRows ? Math.max(staleness, SOUGHT_STALENESS) : staleness;
    double due = Math.min(1, StrictMath.pow(stale / WHOLLY_STALE_TREE, TREE_STALENESS_POWER));
    double growth =
        Math.max(1, Math.min(MOST_TREE_GROWTH, REFERENCE_TREE_STEP / (double) stepWork));
    long steps = (long) ((double) treeSteps * growth * due * (seeksRows ? SOUGHT_GROWTH : 1));
    return Math.min(ceiling / 2, Math.max(LEAST_TREE_STEPS, steps) * stepWork);
  }

  /** Most snapshots use a small part of it. */
  public long steadyWork(long nodes, double difficulty) {
    long counted = Math.min(nodes + STEADY_EXTRA_NODES, STEADY_MOST_NODES);
    return Math.min(ceiling, (long) (difficulty * (double) (steadyPerNode * counted)));
  }

  /**
   * The search under a hop limit, a failure or a cap. Bounds and steadying get shares of it.
   *
   * @param changed the fraction of nodes that changed; 1 for a first snapshot
   */
  public long ruleWork(long nodes, double changed) {
    double size = nodes / RULE_REFERENCE_NODES;
    double growth =
        Math.min(Math.min(RULE_SMALL_GROWTH * size, Math.sqrt(size)), MOST_CONNECTED_GROWTH);
    double share = Math.min(1, RULE_WARM_SHARE + changed * changed);
    return Math.min(ceiling, (long) (connected * growth * share));
  }
}
