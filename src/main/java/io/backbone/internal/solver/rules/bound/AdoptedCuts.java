package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.solver.bound.CutRow;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cut.Cut;
import io.backbone.internal.solver.cut.CutPool;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes rows of a program from the cuts of another proof. A recipe holds on any graph, and a valid
 * set is a cover. The program seeks no cuts of its own: its fractional set violates few.
 */
final class AdoptedCuts {
  private AdoptedCuts() {}

  static void add(Program program, List<NodeProof.Cut> given, double perPrice) {
    if (given.isEmpty()) {
      return;
    }
    CutPool pool = new CutPool(byNode(program.problem));
    List<NodeProof.Cut> recipes = new ArrayList<>();
    int first = program.rows.size();
    for (NodeProof.Cut cut : given) {
      pool.add(new Cut(cut.nodes(), cut.cuts(), cut.caps()));
      Cut recipe = pool.cut(recipes.size());
      CutRow derived = pool.row(recipes.size());
      recipes.add(new NodeProof.Cut(recipe.elements(), recipe.cuts(), recipe.caps(), 2, 0));
      long[] weights = Arrays.stream(derived.weights()).asLongStream().toArray();
      Row row =
          new Row(
              new int[0],
              derived.candidates(),
              weights,
              derived.least(),
              Row.Reason.CUT,
              Row.Counted.MEMBERS);
      program.rows.add(cut.price() > 0 ? row : row.emptied());
    }
    program.cuts = recipes;
    program.fit();
    for (int i = 0; i < given.size(); i++) {
      double largest = (double) program.rows.get(first + i).largest();
      program.rowPrices.value[first + i] = (double) given.get(i).price() * perPrice * largest;
    }
  }

  /** Only for adding up rows: its elements and candidates are all the nodes, in their order. */
  private static Cover byNode(Problem problem) {
    int[] nodes = IntStream.range(0, problem.nodeCount()).toArray();
    int[] start = new int[nodes.length + 1];
    IntList coverers = new IntList();
    for (int v : nodes) {
      Arrays.stream(problem.reach.inReach(v, problem.model::allowed)).forEach(coverers::add);
      start[v + 1] = coverers.size();
    }
    int[] demand = Arrays.stream(nodes).map(problem.model::demand).toArray();
    return new Cover(
        problem.model.units().byNode(), demand, start, coverers.toArray(), nodes, nodes);
  }
}
