package io.backbone.internal.solver;

import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;

/** Hands out the work on a kernel's pieces: the DP, prices, search, cuts, branch and bound. */
final class PieceSolver {
  /** Within an effort, branch and bound seldom ends on more candidates than this. */
  private static final int LARGEST_BRANCHED = 1000;

  /** A piece this small is worth the DP even when little has changed. */
  private static final int SMALL_PIECE = 200;

  /** With so few members, one more in the bound matters enough for this many times the rounds. */
  private static final int COARSE_BOUND = 40;

  private static final int COARSE_BOUND_ROUNDS = 8;

  /** The DP's ordering alone costs about this much for each candidate. */
  private static final long DP_ORDERING = 500;

  /** Branch and bound gets no further than its root on less than this for each candidate. */
  private static final long BRANCHING_ROOT = 2_000;

  /** What the DP and the relaxation may always spend on a piece: a few microseconds. */
  private static final long PETTY_WORK = 4_000;

  /** Open-ended rounds grow to this many times the first, and then repeat. */
  private static final long LONGEST_SEARCH_ROUND = 512;

  /** Cuts wait for this open-ended round, by which the prices are a fair start. */
  private static final int FIRST_CUT_ROUND = 2;

  private final ReducedProblem problem;
  private final EffortTable effort;
  private final Control control;
  private final Schedule schedule;

  /** Of a fresh solve's work. */
  private final double share;

  PieceSolver(ReducedProblem problem, EffortTable effort, Control control) {
    this(problem, effort, control, problem.share());
  }

  PieceSolver(ReducedProblem problem, EffortTable effort, Control control, double share) {
    this.problem = problem;
    this.effort = effort;
    this.control = control;
    schedule = Schedule.of(problem, effort, control);
    this.share = share;
  }

  /** Does the work that the effort allows. */
  void solve() {
    control.onStage().accept(Stage.EXACT);
    schedule.run(tasks(this::dpWork, Piece::solveByDp));
    List<Runnable> relaxing = relaxTasks(effort, share);
    List<Runnable> searching =
        tasks(
            piece -> effort.searchWork(piece.cover, share),
            (piece, budget) -> piece.search(budget, schedule.workers()));
    if (schedule.workers().threads() == 1) {
      control.onStage().accept(Stage.WITNESS);
      schedule.run(relaxing);
    } else {
      searching.addAll(0, relaxing); // side by side, so that one large piece uses two threads
    }
    control.onStage().accept(Stage.SEARCH);
    schedule.run(searching);
    cut();
    control.onStage().accept(Stage.SEARCH);
    if (!problem.cuts.wasHurried()) {
      schedule.run(tasks(piece -> effort.guidedWork(piece.cover, share), Piece::searchByGuide));
    }
    control.onStage().accept(Stage.EXACT);
    schedule.run(tasks(this::proofWork, Piece::branchAndBound));
    if (share >= 1) {
      control.onStage().accept(Stage.PROOF);
      problem.cuts.close(effort, schedule);
    }
  }

  /** Finds prices and cuts only, for a set that is chosen some other way. */
  void price() {
    control.onStage().accept(Stage.WITNESS);
    schedule.run(relaxTasks(effort, share));
    cut();
  }

  private void cut() {
    control.onStage().accept(Stage.PROOF);
    if (effort.cutSteps() > 0) {
      schedule.run(problem.cuts.tasks(effort, share, schedule));
      problem.cuts.guidePieces();
    }
  }

  /**
   * Goes on in growing rounds until the stop, or until every piece is proved. Under a time limit
   * the proof should be one that the record shows, so cuts go on for as long as they gain.
   */
  void solveOpenEnded() {
    control.onStage().accept(Stage.SEARCH);
    boolean forProof = control.goal() == Control.Goal.PROOF;
    for (int round = 0; !control.stop().getAsBoolean(); round++) {
      if (!isOpen() && (forProof || !problem.cuts.isPromising())) {
        return;
      }
      control.onProgress().accept(problem.progress());
      long growth = 1L << Math.min(round, 24);
      long search = EffortTable.ROUND.search() * Math.min(growth, LONGEST_SEARCH_ROUND);
      long proof = forProof ? 8 * EffortTable.ROUND.search() * growth : search / 4;
      List<Runnable> searching =
          unlimited(piece -> search * EffortTable.searchSize(piece.cover), Piece::searchFurther);
      if (round >= FIRST_CUT_ROUND) {
        long steps = EffortTable.ROUND.cutSteps() * Math.min(growth, LONGEST_SEARCH_ROUND);
        searching.addAll(0, problem.cuts.roundTasks(steps, EffortTable.roundPace(round), schedule));
      }
      schedule.run(searching);
      problem.cuts.guidePieces();
      schedule.run(relaxTasks(EffortTable.ROUND, (double) Math.min(growth, 16)));
      schedule.run(unlimited(piece -> proof * piece.cover.size(), Piece::solveByDp));
      schedule.run(
          unlimited(
              piece ->
                  forProof || piece.cover.candidates <= LARGEST_BRANCHED
                      ? proof * EffortTable.searchSize(piece.cover)
                      : 0,
              Piece::branchAndBound));
    }
  }

  private boolean isOpen() {
    return problem.pieces.stream().anyMatch(Piece::isOpen);
  }

  private long dpWork(Piece piece) {
    Cover cover = piece.cover;
    double times = cover.candidates <= SMALL_PIECE ? Math.max(share, 0.1) : share;
    long work = PETTY_WORK + (long) (times * (double) effort.dpWork(cover));
    return work < DP_ORDERING * cover.candidates ? 0 : work;
  }

  private long proofWork(Piece piece) {
    boolean hopeful = piece.cover.candidates <= LARGEST_BRANCHED && piece.isNearProof(2);
    long work = (long) (share * (double) effort.branchAndBound());
    boolean reachesRoot =
        piece.cover.candidates <= SMALL_PIECE || work >= BRANCHING_ROOT * piece.cover.candidates;
    return hopeful && reachesRoot ? work : 0;
  }

  private List<Runnable> relaxTasks(EffortTable allowed, double times) {
    LpRelaxation.Enough enough = enough(allowed.lpTolerance());
    return tasks(
        piece -> {
          boolean coarse = problem.pieces.size() == 1 && piece.memberCount() <= COARSE_BOUND;
          long work = allowed.relaxationWork(piece.cover, times);
          return PETTY_WORK + (coarse ? COARSE_BOUND_ROUNDS * work : work);
        },
        (piece, budget) -> piece.relax(enough, problem.scale, budget));
  }

  /** The witness rounds up once for the whole graph, so only a lone piece may count on that. */
  private LpRelaxation.Enough enough(double tolerance) {
    if (problem.pieces.size() > 1) {
      return (lower, upper) -> upper - lower <= tolerance * upper;
    }
    double known = (double) (problem.cost() - problem.fixedCost());
    return (lower, upper) -> {
      double reachable = Math.min(known, LpRelaxation.roundedUp(upper));
      return reachable - LpRelaxation.roundedUp(lower) <= tolerance * reachable;
    };
  }

  private List<Runnable> tasks(ToLongFunction<Piece> work, BiConsumer<Piece, Budget> stage) {
    return schedule.withinCeiling(problem.pieces, work, stage);
  }

  private List<Runnable> unlimited(ToLongFunction<Piece> work, BiConsumer<Piece, Budget> stage) {
    return schedule.withoutCeiling().withinCeiling(problem.pieces, work, stage);
  }
}
