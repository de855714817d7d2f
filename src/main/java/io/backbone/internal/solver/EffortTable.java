package io.backbone.internal.solver;

import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cut.Pace;

/**
 * How much work each stage gets at an effort, from the size of its problem alone. Work is in the
 * units of a budget, and a pair is a candidate with an element that it covers.
 *
 * @param search local search for each unit of {@link #searchSize}
 * @param baseSearch local search on top of that, since small covers can be hard
 * @param lpRounds rounds of the linear relaxation
 * @param lpTolerance the share of the linear bound that the witness may leave unproved
 * @param cutSteps finding and pricing cuts, in as many rounds of the relaxation as would cost that
 * @param baseCuts work on cuts on top of that, for all pieces together
 * @param closing cuts and branches for a fresh set that is nearly proved optimal
 * @param dpPerPair the DP on a tree decomposition
 * @param branchAndBound for each small piece that is nearly proved
 * @param ceiling the most that one stage may spend on a whole snapshot, which bounds its time
 */
public record EffortTable(
    long search,
    long baseSearch,
    long lpRounds,
    double lpTolerance,
    long cutSteps,
    long baseCuts,
    long closing,
    long dpPerPair,
    long branchAndBound,
    long ceiling) {

  /** The local search of the first open-ended round, for each unit of {@link #searchSize}. */
  private static final long ROUND_SEARCH = 90;

  private static final long ROUND_CUT_STEPS = 400;
  private static final long ROUND_LP_ROUNDS = 20;
  private static final double ROUND_LP_TOLERANCE = 0.0002;

  /** The first round of an open-ended search, which derives its other work from these figures. */
  static final EffortTable ROUND =
      new EffortTable(
          ROUND_SEARCH,
          0,
          ROUND_LP_ROUNDS,
          ROUND_LP_TOLERANCE,
          ROUND_CUT_STEPS,
          0,
          0,
          0,
          0,
          Long.MAX_VALUE);

  /** Of the work for a fresh solve: what a warm one always gets, and what if all has changed. */
  private static final double LEAST_WARM_SHARE = 0.01;

  private static final double NEW_WARM_SHARE = 0.15;

  /** With less than this, a warm solve cannot keep up with a network that moves. */
  private static final long LEAST_SEARCH = 8;

  private static final long LEAST_ROUNDS = 12;
  private static final double LEAST_ROUNDS_SHARE = 0.12;

  /** Sparse covers need more steps than their pairs alone would give them. */
  static final long PAIRS_PER_CANDIDATE = 10;

  /**
   * Beyond this size, search and relaxation thin out, down to this share. That saves a third of a
   * solve's time, for a set that is 0.1 to 0.3% larger.
   */
  private static final double LARGEST_UNTHINNED = 300_000;

  private static final double LEAST_THINNING = 0.55;

  /** The base search grows with a cover up to this many candidates. */
  private static final long BASE_SEARCH_CANDIDATES = 100;

  /** From this share of a fresh solve's work on, cuts are sought as if there were none yet. */
  private static final double FRESH_SHARE = 0.25;

  /** Of a fresh solve's work on cuts: the least with cuts carried over, and without any. */
  private static final double LEAST_CUT_SHARE = 0.07;

  private static final double LEAST_NEW_CUT_SHARE = 0.12;

  /** The base work on cuts grows with the kernel up to this many pairs. */
  private static final double BASE_CUT_PAIRS = 500;

  private static final Pace WARM_PACE = new Pace(40, 1, 7, 1);
  private static final Pace FRESH_PACE = new Pace(100, 1, 14, 2);
  private static final Pace THOROUGH_PACE = new Pace(250, 5, 30, 4);
  private static final Pace HURRIED_PACE = new Pace(40, 1, 8, 2);
  static final Pace CLOSING_PACE = new Pace(100, 1, 14, Integer.MAX_VALUE);

  /** What the cuts of a whole network may take at {@code balanced}: a third of a second. */
  private static final long MOST_BALANCED_CUTS = 200_000_000;

  /** Small covers get less work on closing: at most its share of a cover with so many pairs. */
  private static final long CLOSING_PAIRS = 4_000;

  /** The room for the parts of the cuts that trees become: some 10 MB of JSON. */
  static final long MOST_BRANCH_PARTS = 1_200_000;

  /** The same within a Kafka record, and for each pair within twice a snapshot's size. */
  private static final long THOROUGH_BRANCH_PARTS = 120_000;

  private static final long BRANCH_PARTS_PER_PAIR = 3;

  /** Steps of the relaxation after a proof has lost cuts. */
  static final int THINNING_STEPS = 80;

  /** The search by the relaxation gets the plain one's work over this. */
  private static final long GUIDED_DIVISOR = 5;

  /** Steadying may take the fresh search over this. It mostly needs far less. */
  private static final long STEADY_DIVISOR = 8;

  private static final long REDEPLOYING_FACTOR = 5;

  /** It gets at least the base search over this, growing up to so many candidates. */
  private static final long STEADY_BASE_DIVISOR = 4;

  private static final long STEADY_BASE_CANDIDATES = 300;

  /** Baker's scheme limits its own work; these only bound the time at a tiny epsilon. */
  private static final long BAKER_BASE = 1_000_000_000L;

  private static final long BAKER_PER_NODE = 10_000;

  /** The table: a row for each figure, with its values at fast, balanced and thorough. */
  public static EffortTable of(EffortLevel effort) {
    return new EffortTable(
        /* search= */ at(effort, 20, 300, 3_000),
        /* baseSearch= */ at(effort, 10_000, 2_000_000, 30_000_000),
        /* lpRounds= */ at(effort, 30, 250, 3_000),
        /* lpTolerance= */ at(effort, 0.02, 0.002, 0.0002),
        /* cutSteps= */ at(effort, 0, 700, 20_000),
        /* baseCuts= */ at(effort, 0, 10_000_000, 300_000_000),
        /* closing= */ at(effort, 0L, 500_000_000L, 4_000_000_000L),
        /* dpPerPair= */ at(effort, 60, 1_500, 30_000),
        /* branchAndBound= */ at(effort, 0, 10_000_000, 100_000_000),
        /* ceiling= */ at(effort, 150_000_000L, 800_000_000L, 6_000_000_000L));
  }

  static <T> T at(EffortLevel effort, T fast, T balanced, T thorough) {
    return switch (effort) {
      case FAST -> fast;
      case BALANCED -> balanced;
      case THOROUGH -> thorough;
    };
  }

  /**
   * The share of a fresh solve's work that follows a change. It stays small while the last result
   * is a good start, and reaches 1 when nothing of it is left.
   *
   * @param changed the fraction of nodes whose links, cost or role changed
   */
  static double warmShare(double changed) {
    return Math.min(1, LEAST_WARM_SHARE + NEW_WARM_SHARE * changed + changed * changed * changed);
  }

  /** The size that search scales with: the pairs, and some more for each candidate. */
  static long searchSize(Cover cover) {
    return cover.size() + PAIRS_PER_CANDIDATE * cover.candidates;
  }

  long searchWork(Cover cover, double share) {
    long fresh =
        thinned(search, cover) * searchSize(cover) + baseSearchFor(cover, BASE_SEARCH_CANDIDATES);
    return Math.max(LEAST_SEARCH * searchSize(cover), (long) (share * (double) fresh));
  }

  private static long thinned(long figure, Cover cover) {
    double share = Math.min(1, Math.sqrt(LARGEST_UNTHINNED / (double) searchSize(cover)));
    return (long) (Math.max(LEAST_THINNING, share) * (double) figure);
  }

  private long baseSearchFor(Cover cover, long wholeAtCandidates) {
    return Math.min(baseSearch, baseSearch * cover.candidates / wholeAtCandidates);
  }

  /** Old prices are a good start, but need a fair number of rounds to settle again. */
  long relaxationWork(Cover cover, double share) {
    long due = (long) (Math.max(share, LEAST_ROUNDS_SHARE) * (double) thinned(lpRounds, cover));
    return Math.min(ceiling, Math.max(LEAST_ROUNDS, due) * LpRelaxation.workPerRound(cover));
  }

  /**
   * The share of a fresh solve's work on cuts, from its share of the rest.
   *
   * @param carried there are cuts from the last snapshot to start from
   */
  static double cutShare(double share, boolean carried) {
    return Math.max(share, carried ? LEAST_CUT_SHARE : LEAST_NEW_CUT_SHARE);
  }

  /** For all pieces together. */
  long mostCutWork() {
    return isThorough() ? ceiling : MOST_BALANCED_CUTS;
  }

  private boolean isThorough() {
    return cutSteps > of(EffortLevel.BALANCED).cutSteps;
  }

  /** It shares one ceiling with the cuts before it. */
  long closingWork(Cover whole, long spentOnCuts) {
    long due = closing / CLOSING_PAIRS * Math.min(CLOSING_PAIRS, whole.size());
    return Math.min(due, ceiling - spentOnCuts);
  }

  /** Closing is tried where the first cuts leave a gap of at most so many members. */
  double closedGap() {
    return isThorough() ? 4 : 2.5;
  }

  long mostBranchParts(Cover whole) {
    return isThorough() ? THOROUGH_BRANCH_PARTS : BRANCH_PARTS_PER_PAIR * whole.size();
  }

  /** For a cover that is this {@code part} of all that is cut. */
  long cutWork(Cover cover, double part, double share) {
    double base = (double) baseCuts * Math.min(part, (double) cover.size() / BASE_CUT_PAIRS);
    return (long) (share * ((double) (cutSteps * LpRelaxation.workPerRound(cover)) + base));
  }

  /** {@code afforded} is the part of the work that is due which {@link #mostCutWork} leaves. */
  boolean hurriesCuts(double afforded) {
    return afforded * (double) cutSteps < (double) of(EffortLevel.BALANCED).cutSteps;
  }

  Pace cutPace(double share, boolean hurried) {
    if (share < FRESH_SHARE) {
      return WARM_PACE;
    }
    return hurried ? HURRIED_PACE : isThorough() ? THOROUGH_PACE : FRESH_PACE;
  }

  /** Later rounds solve more exactly, and search for longer cuts in more orders. */
  static Pace roundPace(int round) {
    return new Pace(
        Math.min(600, 40 * round),
        Math.min(10, round),
        Math.min(40, 10 + 3 * round),
        Integer.MAX_VALUE);
  }

  long thinningWork(long workPerStep, double share) {
    return (long) (Math.max(share, LEAST_ROUNDS_SHARE) * (double) (THINNING_STEPS * workPerStep));
  }

  long guidedWork(Cover cover, double share) {
    return share < FRESH_SHARE ? 0 : searchWork(cover, share) / GUIDED_DIVISOR;
  }

  long dpWork(Cover cover) {
    return dpPerPair * cover.size();
  }

  long steadyWork(Cover cover) {
    long least = baseSearchFor(cover, STEADY_BASE_CANDIDATES) / STEADY_BASE_DIVISOR;
    return Math.min(ceiling, Math.max(least, searchWork(cover, 1) / STEADY_DIVISOR));
  }

  /** Staying close to a deployed set is a search of the whole, as for the cheapest one. */
  long redeployingWork(Cover cover) {
    return Math.min(ceiling, REDEPLOYING_FACTOR * steadyWork(cover));
  }

  /** The work of an open-ended search's next round, of which a few still fit a long. */
  public static long nextRound(long work) {
    return Math.min(2 * work + 1000, Long.MAX_VALUE / 8);
  }

  static long bakerWork(long nodes) {
    return BAKER_BASE + BAKER_PER_NODE * nodes;
  }

  /** For a cover that is only a start, which need not be proved optimal. */
  EffortTable withoutClosing() {
    return new EffortTable(
        search,
        baseSearch,
        lpRounds,
        lpTolerance,
        cutSteps,
        baseCuts,
        /* closing= */ 0,
        dpPerPair,
        branchAndBound,
        ceiling);
  }

  /** For a cover that is only a start: the fast search, and no branching. */
  EffortTable withLittleSearch(boolean withCuts) {
    EffortTable fast = of(EffortLevel.FAST);
    return new EffortTable(
        fast.search,
        fast.baseSearch,
        lpRounds,
        lpTolerance,
        withCuts ? cutSteps : 0,
        withCuts ? baseCuts : 0,
        /* closing= */ 0,
        dpPerPair,
        /* branchAndBound= */ 0,
        ceiling);
  }
}
