package io.backbone.internal.solver;

import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.branch.BranchTree;
import io.backbone.internal.solver.branch.TreeRoom;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.cut.Pace;
import io.backbone.internal.solver.reduce.RegionCuts;
import org.jspecify.annotations.Nullable;

/** A cover that is cut, and branched on where cuts stall: a piece, or the whole. */
final class CutSite {
  /** A proof is rounded up once, so all pieces together may fall this far short of their costs. */
  private static final double SHORTFALL = 0.95;

  /** An open-ended round that closes less of the gap than this has been in vain. */
  private static final double LEAST_PROGRESS = 0.02;

  /** After so many such rounds in a row, cuts alone no longer keep the search going. */
  private static final int MOST_VAIN_ROUNDS = 3;

  /** Up to so many candidates, or from this share of a fresh solve's work, each snapshot is cut. */
  private static final int ALWAYS_CUT = 200;

  private static final double ALWAYS_CUT_SHARE = 0.17;

  /** Once twice the work on cuts gains less than this of a member, branches gain more. */
  private static final double STALLED = 0.2;

  /** A tree that was too large is tried again when the cuts have gained this much of a member. */
  private static final double RETRY_GAIN = 0.08;

  private static final CutProof UNBRANCHED = new CutProof(new long[0], 0);

  final Cover cover;

  private final @Nullable Piece piece;
  private final ReducedProblem problem;
  private final @Nullable Estimate carried;
  private final Rng rng;
  private @Nullable CuttingPlanes planes;
  private int vainRounds;

  /** Of the last round of {@link #advance} that went into cuts, in cost units. */
  private double lastGain = Double.POSITIVE_INFINITY;

  private @Nullable BranchTree tree;
  private double nextTreeFrom;

  /** The best that a tree which has ended proved. */
  private CutProof branched = UNBRANCHED;

  CutSite(ReducedProblem problem, @Nullable Piece piece, @Nullable Estimate carried, long seed) {
    this.problem = problem;
    this.piece = piece;
    this.carried = carried == null || carried.cuts().isEmpty() ? null : carried;
    cover = piece == null ? problem.whole : piece.cover;
    rng = new Rng(seed);
  }

  private long cost() {
    return piece == null ? problem.cost() - problem.givenCost() : piece.cost();
  }

  /** What would prove the best set optimal, in cost units. */
  double goal() {
    double part = piece == null ? 1 : (double) cover.size() / problem.kernelSize();
    return (double) cost() - SHORTFALL * part;
  }

  /** In cost units. */
  double gap() {
    return goal() - Math.max(inUnits(proof()), (double) branchedBound());
  }

  private double inUnits(CutProof proof) {
    return (double) proof.scaledBound() / (double) problem.scale;
  }

  private long branchedBound() {
    return Math.max(branched.bound(problem.scale), tree == null ? 0 : tree.bound());
  }

  /** The best proof that does not branch. */
  CutProof proof() {
    CutProof plain = piece == null ? new CutProof(new long[cover.elements], 0) : piece.prices();
    return planes != null && planes.proof().scaledBound() > plain.scaledBound()
        ? planes.proof()
        : plain;
  }

  /** The best proof of any kind. It ends the tree. */
  CutProof finalProof() {
    endTree();
    return branched.scaledBound() > proof().scaledBound() ? branched : proof();
  }

  void dropBranches() {
    branched = UNBRANCHED;
  }

  @Nullable CuttingPlanes planes() {
    return planes;
  }

  double[] shares() {
    return planes != null ? planes.shares() : piece != null ? piece.shares() : plain().shares();
  }

  long workPerStep() {
    return LpRelaxation.workPerRound(cover);
  }

  boolean carriesCuts() {
    return carried != null;
  }

  boolean suitsCuts() {
    return planes != null || carried != null || CuttingPlanes.suits(cover, shares());
  }

  boolean suitsBranches() {
    return planes != null && BranchTree.suits(planes, problem.scale);
  }

  /** Whether more rounds may yet prove more. */
  boolean isPromising() {
    return vainRounds < MOST_VAIN_ROUNDS || tree != null;
  }

  /** Whether its tree is likely to prove the best set optimal, or to find a better one. */
  boolean isClosing() {
    return tree != null && tree.mayProve(cost());
  }

  /**
   * Carried cuts wear out slowly, so a large cover gets new ones at some snapshots only, the more
   * often the more has changed. Its size draws the lot, which keeps the result repeatable.
   */
  boolean isDueNewCuts(double share) {
    return carried == null
        || cover.candidates <= ALWAYS_CUT
        || new Rng(cover.size()).below(100) < 100 * share / ALWAYS_CUT_SHARE;
  }

  void cut(double goal, Pace pace, Budget budget, Workers workers) {
    CuttingPlanes own = start(goal, pace, budget);
    if (own == null) {
      return;
    }
    double before = own.proved();
    // A few steps from carried cuts would not pay for drawing regions.
    boolean brief = carried != null && budget.left() < RegionCuts.LEAST_STEPS * workPerStep();
    CuttingPlanes byRegion =
        brief
            ? null
            : RegionCuts.improve(cover, own, problem.scale, pace, rng, budget, workers::run);
    if (byRegion == null) {
      own.improve(goal, pace, rng, budget);
    } else {
      own = byRegion;
      planes = own;
    }
    vainRounds = own.proved() - before < LEAST_PROGRESS * (goal - before) ? vainRounds + 1 : 0;
  }

  /** The relaxation, with the carried cuts priced anew. Null if the budget is over. */
  @Nullable CuttingPlanes start(double goal, Pace pace, Budget budget) {
    if (budget.isOver()) {
      return null;
    }
    CuttingPlanes own = planes;
    if (own == null) {
      Estimate start =
          carried == null ? plain() : piece == null ? carried : piece.following(carried);
      own = new CuttingPlanes(cover, start, problem.scale);
      planes = own;
      if (carried != null || piece == null) {
        own.solve(goal, pace.steps(), budget);
      }
    }
    return own;
  }

  private Estimate plain() {
    return piece != null ? piece.estimate() : problem.liftedEstimate();
  }

  /**
   * The task of a round that has about as much work as all before it: branches if there is a tree
   * that may gain, and else cuts. It may run beside the pieces' searches.
   */
  Runnable advance(Pace pace, Budget budget, Workers workers) {
    long cost = cost();
    double goal = goal();
    return () -> {
      BranchTree growing = tree;
      if (growing != null) {
        growing.grow(cost, branched.bound(problem.scale), budget, workers::run);
      }
      if (growing == null || (growing.bound() < cost && budget.spent() == 0)) {
        double before = planes == null ? Double.NEGATIVE_INFINITY : planes.proved();
        cut(goal, pace, budget, workers);
        lastGain = planes == null ? lastGain : planes.proved() - before;
      }
    };
  }

  /** Turns to branches if the cuts have stalled. */
  void plantTree(TreeRoom room) {
    long cost = cost();
    CuttingPlanes root = planes;
    if (tree != null || root == null || !suitsBranches()) {
      return;
    }
    boolean needsOnlyRounding = root.proof().bound(problem.scale) >= cost;
    boolean stalled = lastGain < STALLED * root.memberCost() && root.proved() >= nextTreeFrom;
    if (needsOnlyRounding || stalled) {
      tree = new BranchTree(cover, root, problem.scale, cost, room, rng.nextLong());
      nextTreeFrom = root.proved() + RETRY_GAIN * root.memberCost();
    }
  }

  /**
   * Whether cuts at their last gain for each of so many rounds, and a tree, could close the gap.
   */
  boolean mayClose(double rounds, TreeRoom room) {
    CuttingPlanes root = planes;
    if (tree != null || root == null) {
      return isClosing();
    }
    double missing = (double) (cost() - 1) - root.proved();
    return missing <= lastGain * Math.max(0.5, rounds) + BranchTree.reach(cover, root, room);
  }

  /** Searches near the relaxation, since a gap may be the set's fault. */
  void searchByGuide(Budget budget) {
    if (piece != null && tree == null) {
      piece.searchByGuide(budget);
    }
  }

  /** Gives the pieces what was found and proved, and the stronger relaxation to search by. */
  void guidePieces() {
    CuttingPlanes own = planes;
    if (own == null) {
      return;
    }
    BranchTree grown = tree;
    boolean[] cheaper = grown == null ? null : grown.cheaper();
    if (piece == null) {
      problem.guidePieces(own.estimate(), cheaper);
    } else {
      piece.guide(own.estimate(), own.proof().bound(problem.scale));
      piece.takeBranched(cheaper, branchedBound());
    }
    if (grown != null && !grown.mayProve(branchedBound() + 1)) {
      endTree();
    }
  }

  private void endTree() {
    if (tree != null && tree.bound() > branched.bound(problem.scale)) {
      CutProof written = tree.proof();
      branched = written.scaledBound() > branched.scaledBound() ? written : branched;
    }
    tree = null;
  }
}
