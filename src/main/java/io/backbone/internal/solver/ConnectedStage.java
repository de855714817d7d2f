package io.backbone.internal.solver;

import io.backbone.internal.problem.Pipeline;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.connected.ConnectedSolver;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.tree.TreeProblem;
import io.backbone.internal.solver.tree.TreeProver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands out the work of turning a cover into a connected set with a tree proof. */
final class ConnectedStage {
  /** A set is as good as new to the search once new costs have made the tree this stale. */
  private static final double WHOLLY_STALE = 0.25;

  /** A tree that proves less than this share of what the cover does starts over from that. */
  private static final double FAR_BEHIND = 0.9;

  private final Model model;
  private final Settings settings;
  private final EffortTable effort;
  private final Control control;
  private final Incumbent incumbent;
  private @Nullable TreeProver tree;

  ConnectedStage(
      Model model, Settings settings, EffortTable effort, Control control, Incumbent incumbent) {
    this.model = model;
    this.settings = settings;
    this.effort = effort;
    this.control = control;
    this.incumbent = incumbent;
  }

  /** Replaces the incumbent cover with a connected set. The last one, if any, is the start. */
  void connect(@Nullable Previous previous, NodePrices witness) {
    boolean searches = settings.pipeline() == Pipeline.FULL;
    boolean[] cover = incumbent.best();
    boolean[] last = previous == null || !searches ? null : previous.best();
    ConnectedSolver solver =
        new ConnectedSolver(model, cover, last, incumbent.bound(), settings.seed());
    long treeWork = 0;
    if (witness.boundInUnits() < solver.cost()) {
      treeWork = plantTree(solver, witness, previous == null ? null : previous.proof());
    }
    if (searches) {
      if (previous != null) {
        solver.expectNovelty(noveltyOfCosts(previous));
      }
      search(solver, cover, treeWork);
    }
    incumbent.connect(solver.neededMembers(), solver.lowerBound());
    if (tree != null) {
      boolean anySize = control.goal().allowsAnyProof(settings.effort());
      incumbent.add(
          anySize
              ? tree.proof()
              : tree.proof(new ProofSize(model.network(), witness.prices()), budget(treeWork / 4)));
    }
  }

  /** Solves the tree relaxation if the effort can afford it, and returns the work that it got. */
  private long plantTree(ConnectedSolver solver, NodePrices witness, @Nullable NodeProof last) {
    TreeProblem problem =
        settings.rooted() ? TreeProblem.toGateways(model) : TreeProblem.connected(model, last);
    if (!effort.affordsTree(problem) || control.stop().getAsBoolean()) {
      return 0;
    }
    tree = new TreeProver(problem, last);
    NodeProof cuts = incumbent.proof();
    NodeProof cover = cuts == null ? asProof(witness) : cuts;
    // With redundancy, covering decides more of the cost than connecting does.
    if (settings.redundancy() > 1 && tree.bound() < FAR_BEHIND * (double) cover.boundInUnits()) {
      tree.offer(cover, witness.shares());
    }
    long work = effort.treeWork(problem, tree.staleness());
    improveTree(solver, work);
    if (cuts != null && tree.bound() < cuts.boundInUnits()) {
      // Else the cuts would be published alone, and the next tree would start from nothing.
      tree.offer(cuts, witness.shares());
    }
    return work;
  }

  private static NodeProof asProof(NodePrices witness) {
    return new NodeProof(
        witness.scale(), witness.bound(), witness.prices(), List.of(), null, witness.shares());
  }

  private void improveTree(ConnectedSolver solver, long work) {
    if (tree != null) {
      tree.improve(solver.cost(), budget(work));
      solver.raiseBound(tree.bound());
    }
  }

  /** New costs leave the last set valid, so that its repairs do not show how far off it is. */
  private double noveltyOfCosts(Previous previous) {
    double repriced = 0;
    double held = 0;
    int count = 0;
    for (int v = 0; v < model.nodeCount(); v++) {
      held += previous.best()[v] ? (double) model.cost(v) : 0;
      repriced += previous.best()[v] && previous.repriced()[v] ? (double) model.cost(v) : 0;
      count += previous.repriced()[v] ? 1 : 0;
    }
    if (count == 0) {
      return 0;
    }
    double touched = Math.max(repriced / Math.max(1, held), (double) count / model.nodeCount());
    return Math.min(1, tree == null ? 2 * touched : tree.staleness() / WHOLLY_STALE);
  }

  private void search(ConnectedSolver solver, boolean[] cover, long treeWork) {
    long work = effort.connectedWork(solver);
    solver.solve(budget(work));
    if (solver.novelty() < 1 && solver.cost() > 2 * solver.lowerBound()) {
      // A warm start must not cost the factor of 2 that a fresh solve would prove.
      solver.offer(cover);
      solver.expectNovelty(1);
      solver.solve(budget(effort.connectedWork(solver) - work));
    }
    if (isOpenEnded()) {
      goOn(solver, work, treeWork);
    }
  }

  private void goOn(ConnectedSolver solver, long firstWork, long firstTreeWork) {
    long work = firstWork;
    solver.expectNovelty(1);
    while (!solver.isOptimal() && !control.stop().getAsBoolean()) {
      control.onProgress().accept(Control.Progress.of(model, solver.cost(), solver.lowerBound()));
      work = EffortTable.nextRound(work);
      solver.search(budget(work));
      improveTree(solver, Math.min(work / 4, 8 * firstTreeWork));
      solver.prove(budget(control.goal() == Control.Goal.PROOF ? 4 * work : work / 8));
    }
  }

  private boolean isOpenEnded() {
    return control.goal() != Control.Goal.EFFORT;
  }

  private Budget budget(long work) {
    return new Budget(work, control.stop());
  }
}
