package io.backbone.internal.solver;

import io.backbone.internal.solver.branch.TreeRoom;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Whole;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.cut.Pace;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.reduce.RegionCuts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Hands out the work on cuts and branches, and puts them together as one proof on the network.
 *
 * <p>With single demands each piece is cut on its own, and the cuts lift without loss. With higher
 * demands they would not, so the whole cover is cut, and the pieces get their part of it.
 */
final class CutStage {
  /** Thinning aims this far below the room, since it can only estimate what it saves. */
  private static final double THINNING_AIM = 0.95;

  static final int MOST_THINNINGS = 4;

  /**
   * Of all trees' cuts, once they are lifted to the network. Checking them takes about a second.
   */
  private static final long MOST_BRANCH_WEIGHTS = 15_000_000;

  /** Cuts that no longer keep the search going get a round's work over this. */
  private static final int VAIN_DIVISOR = 4;

  /** A tree that may end the search gets this many times a round's work. */
  private static final int CLOSING_FACTOR = 16;

  /** The first round of closing, in steps of the relaxation. Each further one has twice as many. */
  private static final long FIRST_CLOSING_STEPS = 1500;

  /** A step of the search takes as long as so many units of work on cuts. */
  private static final int SEARCH_STEP = 6;

  /** A proof and a fractional set for each site. */
  private record Stand(List<CutProof> proofs, List<double[]> shares) {
    long bound(long scale) {
      return Whole.ceilDiv(proofs.stream().mapToLong(CutProof::scaledBound).sum(), scale);
    }
  }

  private final ReducedProblem problem;
  private final List<CutSite> sites = new ArrayList<>();

  /** Of all sites. */
  private final long pairs;

  /** Of the effort's ceiling. */
  private long spent;

  private boolean hurried;
  private @Nullable Stand beforeClosing;

  CutStage(ReducedProblem problem, @Nullable Estimate carried, long seed) {
    this.problem = problem;
    boolean single = problem.whole.hasSingleDemands();
    pairs = single ? problem.kernelSize() : problem.whole.size();
    if (!single) {
      sites.add(new CutSite(problem, null, carried, seed));
      return;
    }
    List<Estimate> starts = carried == null ? null : problem.inPieces(carried);
    for (Piece piece : problem.pieces) {
      int place = sites.size();
      sites.add(
          new CutSite(problem, piece, starts == null ? null : starts.get(place), seed + place));
    }
  }

  /**
   * The tasks that an effort allows. Where that is too little for a fair start everywhere, the
   * sites with the widest gaps for their sizes get it. Call {@link #guidePieces} after them.
   */
  List<Runnable> tasks(EffortTable effort, double share, Schedule schedule) {
    List<CutSite> wanting = new ArrayList<>(wanting());
    double due = EffortTable.cutShare(share, sites.stream().anyMatch(CutSite::carriesCuts));
    Function<CutSite, Long> work =
        site -> effort.cutWork(site.cover, (double) site.cover.size() / (double) pairs, due);
    long left = effort.mostCutWork();
    double afforded = (double) left / (double) wanting.stream().mapToLong(work::apply).sum();
    if (afforded < 1) {
      wanting.sort(Comparator.comparingDouble(site -> -site.gap() / (double) site.workPerStep()));
    }
    hurried = effort.hurriesCuts(afforded);
    Pace pace = effort.cutPace(due, hurried);
    List<Runnable> tasks = new ArrayList<>();
    for (CutSite site : wanting) {
      long least = RegionCuts.LEAST_STEPS * site.workPerStep();
      long wanted = work.apply(site);
      long allowed = Math.min(wanted, Math.max(least, (long) (afforded * (double) wanted)));
      Budget budget = schedule.budget(Math.min(allowed, left));
      left -= Math.min(allowed, left);
      tasks.add(
          site.isDueNewCuts(share)
              ? () -> site.cut(site.goal(), pace, budget, schedule.workers())
              : () -> site.start(site.goal(), pace, budget));
    }
    spent = effort.mostCutWork() - left;
    return tasks;
  }

  /** Whether those tasks got too little work for their relaxations to be worth searching by. */
  boolean wasHurried() {
    return hurried;
  }

  /** Where little is missing to prove the best set optimal, cuts on and branches while it may. */
  void close(EffortTable effort, Schedule schedule) {
    List<CutSite> wanting = new ArrayList<>(wanting());
    double members = 0;
    for (CutSite site : wanting) {
      CuttingPlanes planes = site.planes();
      if (planes == null || !site.suitsBranches()) {
        return;
      }
      members += site.gap() / planes.memberCost();
    }
    Budget budget = schedule.budget(effort.closingWork(problem.whole, spent));
    if (wanting.isEmpty() || members > effort.closedGap() || budget.isOver()) {
      return;
    }
    beforeClosing = stand(CutSite::proof);
    wanting.sort(Comparator.comparingInt(site -> site.cover.size()));
    double missing = gap();
    for (CutSite site : wanting) {
      double elsewhere = missing - site.gap();
      TreeRoom room = roomFor(site, effort.mostBranchParts(problem.whole), 1, wanting.size());
      close(site, Math.max(0, -elsewhere), effort, room, budget, schedule);
      missing = elsewhere + site.gap();
    }
  }

  /** The site may keep a gap of {@code spare}, for which the others make up. */
  private void close(
      CutSite site,
      double spare,
      EffortTable effort,
      TreeRoom room,
      Budget budget,
      Schedule schedule) {
    long work = FIRST_CLOSING_STEPS * site.workPerStep();
    for (; budget.left() >= work / 4 && site.gap() > spare; work *= 2) {
      double rounds = StrictMath.log1p((double) budget.left() / (double) work) / StrictMath.log(2);
      if (!site.mayClose(rounds, room)) {
        return;
      }
      site.plantTree(room);
      budget.share(
          work, part -> site.advance(EffortTable.CLOSING_PACE, part, schedule.workers()).run());
      site.guidePieces();
      long searching = Math.min(effort.guidedWork(site.cover, 1), budget.left() / SEARCH_STEP);
      site.searchByGuide(budget.another(searching));
      budget.spend(SEARCH_STEP * searching);
    }
  }

  /**
   * The tasks of an open-ended round. They may run beside the pieces' searches.
   *
   * @param steps the work, in steps of each relaxation
   */
  List<Runnable> roundTasks(long steps, Pace pace, Schedule schedule) {
    List<Runnable> tasks = new ArrayList<>();
    for (CutSite site : wanting()) {
      site.plantTree(roomFor(site, EffortTable.MOST_BRANCH_PARTS, site.cover.size(), pairs));
      long work = steps * site.workPerStep();
      long due =
          site.isClosing()
              ? CLOSING_FACTOR * work
              : site.isPromising() ? work : work / VAIN_DIVISOR;
      tasks.add(site.advance(pace, schedule.budget(due), schedule.workers()));
    }
    return tasks;
  }

  /** Whether more rounds may yet make the record itself prove more. */
  boolean isPromising() {
    return wanting().stream().anyMatch(CutSite::isPromising);
  }

  /** By how much all proofs together fall short, in cost units. */
  private double gap() {
    return problem.pieces.isEmpty() ? 0 : sites.stream().mapToDouble(CutSite::gap).sum();
  }

  /** The sites whose proof falls short, unless all proofs together are enough. */
  private List<CutSite> wanting() {
    return gap() > 0
        ? sites.stream().filter(site -> site.gap() > 0 && site.suitsCuts()).toList()
        : List.of();
  }

  /** Gives the pieces what the cuts prove, and the stronger relaxation to search by. */
  void guidePieces() {
    sites.forEach(CutSite::guidePieces);
  }

  private Stand stand(Function<CutSite, CutProof> proof) {
    return new Stand(
        sites.stream().map(proof).toList(), sites.stream().map(CutSite::shares).toList());
  }

  /** A site's room, if it is due so many shares of all. */
  private TreeRoom roomFor(CutSite site, long allParts, long shares, long allShares) {
    long onNetwork = MOST_BRANCH_WEIGHTS * shares / allShares;
    return new TreeRoom(
        allParts * shares / allShares,
        onNetwork * site.cover.candidates / problem.reachOf(site.cover));
  }

  private NodeProof onNetwork(Stand stand) {
    return problem.whole.hasSingleDemands()
        ? problem.lift(stand.proofs(), stand.shares())
        : problem.onNodes(stand.proofs().get(0), stand.shares().get(0));
  }

  /** The lightest proof of the highest bound, on the network. Null if it has no cuts. */
  @Nullable NodeProof proof() {
    if (sites.stream().allMatch(site -> site.planes() == null)) {
      return null;
    }
    Stand unbranched = stand(CutSite::proof);
    // Branches are of no use after a change, and the cuts of closing would slow each snapshot.
    Stand start = beforeClosing == null ? unbranched : beforeClosing;
    Stand best = start;
    for (Stand heavier : List.of(unbranched, stand(CutSite::finalProof))) {
      best = heavier.bound(problem.scale) > best.bound(problem.scale) ? heavier : best;
    }
    if (best.proofs().stream().allMatch(proof -> proof.cuts().isEmpty())) {
      return null;
    }
    return best.equals(start) ? onNetwork(best) : onNetwork(best).withStart(onNetwork(start));
  }

  /** The same, thinned until it fits. It may not fit even then. */
  @Nullable NodeProof proofWithin(Supplier<ProofSize> size, EffortTable effort, Schedule schedule) {
    NodeProof proof = proof();
    if (proof == null) {
      return null;
    }
    ProofSize room = size.get();
    if (room.fits(proof)) {
      return proof;
    }
    if (beforeClosing != null) {
      beforeClosing = null;
      sites.forEach(CutSite::dropBranches);
      proof = proof();
    }
    List<CuttingPlanes> all = sites.stream().map(CutSite::planes).filter(Objects::nonNull).toList();
    for (int turn = 0; proof != null && turn < MOST_THINNINGS && !room.fits(proof); turn++) {
      double share = room.cutShareFitting(proof, StrictMath.pow(THINNING_AIM, 1 + turn * turn));
      double least = CuttingPlanes.leastWorthKept(all, share);
      schedule.run(
          schedule.withinCeiling(
              all,
              planes -> effort.thinningWork(planes.workPerStep(), problem.share()),
              (planes, budget) -> planes.thin(least, budget)));
      proof = proof();
    }
    return proof;
  }
}
