package io.backbone.internal.solver;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofNumbering;
import org.jspecify.annotations.Nullable;

/**
 * The last solve, carried over to a cover as a place to start.
 *
 * @param chosen need not be a valid cover
 * @param witness the relaxation without cuts
 * @param proof the relaxation with them, if there was one
 * @param nearChange by node: it changed, or a neighbour did
 * @param changed the fraction of nodes that changed
 * @param gap between the last best set and the last bound, in cost units
 */
record WarmStart(
    boolean[] chosen,
    Estimate witness,
    @Nullable Estimate proof,
    boolean[] nearChange,
    double changed,
    long gap) {

  static WarmStart of(Model model, Cover cover, Previous previous) {
    double unitsPerCost = StrictMath.pow(10, model.units().decimals());
    double[] prices = Indexed.pick(previous.prices(), cover.elementNode);
    for (int e = 0; e < prices.length; e++) {
      prices[e] *= unitsPerCost;
    }
    Graph graph = model.graph();
    boolean[] near = previous.changed().clone();
    int changed = 0;
    for (int v = 0; v < near.length; v++) {
      if (previous.changed()[v]) {
        changed++;
        for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
          near[graph.head(arc)] = true;
        }
      }
    }
    NodeProof proof = previous.proof();
    boolean hasCuts = proof != null && proof.tree() == null && proof.shares().length > 0;
    return new WarmStart(
        cover.candidatesAmong(previous.best()),
        new Estimate(Indexed.pick(previous.shares(), cover.candidateNode), prices),
        proof != null && hasCuts ? ProofNumbering.toCover(proof, cover) : null,
        near,
        (double) changed / Math.max(1, near.length),
        Math.round(previous.gap() * unitsPerCost));
  }
}
