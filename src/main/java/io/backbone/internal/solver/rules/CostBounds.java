package io.backbone.internal.solver.rules;

import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.solver.NodePrices;
import io.backbone.internal.solver.Previous;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.paper.PaperStages;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.rules.bound.PricedRows;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.tree.TreeProblem;
import io.backbone.internal.solver.tree.TreeProver;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/** The bounds on a linked set that serves all: the witness, a proof, and the solver's word. */
final class CostBounds {
  private final Task task;
  private final NodePrices witness;
  private @Nullable NodeProof proof;
  private long highest;

  CostBounds(Task task) {
    this.task = task;
    witness = task.witness();
    highest = witness.boundInUnits();
  }

  long highest() {
    return highest;
  }

  void raise(long bound) {
    highest = Math.max(highest, bound);
  }

  void add(NodeProof found) {
    proof = proof == null || found.boundInUnits() >= proof.boundInUnits() ? found : proof;
    raise(found.boundInUnits());
  }

  void proveSeparators(Problem problem, PricedRows priced) {
    NodeProof whole = priced.proof(problem, 0);
    raise(whole.boundInUnits());
    add(isOfAnySize() ? whole : priced.proof(problem, room()));
  }

  private boolean isOfAnySize() {
    return task.control().goal().allowsAnyProof(task.settings().effort());
  }

  private ProofSize room() {
    return new ProofSize(task.model().network(), witness.prices());
  }

  /** Whatever else a rule asks, the members form a tree, or one at each gateway. */
  void proveTree(long knownCost) {
    Model model = task.servable();
    Previous previous = task.previous();
    NodeProof last = previous == null ? null : previous.proof();
    TreeProblem problem =
        task.service().isRooted()
            ? TreeProblem.toGateways(model)
            : TreeProblem.connected(model, last);
    if (highest >= knownCost
        || !task.effort().affordsTree(problem)
        || task.control().stop().getAsBoolean()) {
      return;
    }
    TreeProver tree = new TreeProver(problem, last);
    long work = task.effort().treeWork(problem, tree.staleness());
    tree.improve(knownCost, task.budget(work));
    add(isOfAnySize() ? tree.proof() : tree.proof(room(), task.budget(work / 4)));
  }

  Solution solution(boolean[] members, boolean[] best) {
    return new Solution(
        members,
        best,
        highest,
        EnumSet.of(BoundSource.CONNECTIVITY),
        false,
        witness,
        PaperStages.of(task.model()).report(),
        DpReport.NONE,
        proof,
        null);
  }
}
