package io.backbone.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.check.bound.BoundCheck;
import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Proof;
import io.backbone.internal.result.Witness;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.branch.BranchTree;
import io.backbone.internal.solver.branch.TreeRoom;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cut.CutProof;
import io.backbone.internal.solver.cut.CuttingPlanes;
import io.backbone.internal.solver.cut.Estimate;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofNumbering;
import io.backbone.internal.solver.reduce.CoverKernel;
import io.backbone.internal.solver.reduce.Reducer;
import io.backbone.internal.solver.search.Greedy;
import io.backbone.oracle.FadingField;
import io.backbone.oracle.IntegerProgram;
import io.backbone.oracle.Networks;
import io.backbone.oracle.Networks.Costs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A tree of branches on its way to the record, and back. */
class BranchedProofTest {
  private static final long SCALE = 1_000_000;
  private static final long ENDLESS = Long.MAX_VALUE / 8;

  private int branchedTrees;

  @Test
  void aTreeOnTheKernelProvesTheOptimumOnTheNetworkAndNoMore() {
    for (int seed = 0; seed < 20 * Integer.getInteger("rounds", 1); seed++) {
      Random random = new Random(seed);
      Costs costs =
          List.of(Costs.UNIT, Costs.UNIT, Costs.WHOLE, Costs.WITH_ZEROS).get(seed / 2 % 4);
      NetworkGraph plain = FadingField.network(120, 6 + random.nextInt(4), seed);
      NetworkGraph network = Networks.varied(plain, random, costs, random.nextInt(2) * 0.1);
      Settings settings = Settings.DEFAULT.with(Option.REDUNDANCY, 1 + seed % 2);
      double optimum = Math.rint(IntegerProgram.solve(network, settings, 600).value());
      Proof proof = byBranching(network, settings.redundancy());
      assertThat(proof.bound()).as("seed %d", seed).isEqualTo(optimum);
      assertThat(isAccepted(network, settings, proof)).as("seed %d", seed).isTrue();
      assertThat(isAccepted(network, settings, with(proof, optimum + 1, proof.cuts()))).isFalse();
    }
    assertThat(branchedTrees).isGreaterThanOrEqualTo(8);
  }

  @Test
  void noTamperingWithATreeProvesMore() {
    NetworkGraph network = FadingField.network(120, 10, 4);
    Proof proof = byBranching(network, 1);
    Random random = new Random(1);
    int broken = 0;
    for (int turn = 0; turn < 300; turn++) {
      List<Proof.Cut> cuts = new ArrayList<>(proof.cuts());
      int at = random.nextInt(cuts.size());
      Proof.Cut cut = cuts.get(at);
      cuts.set(
          at,
          switch (turn % 3) {
            case 0 -> new Proof.Cut(cut.nodes(), List.of(), cut.caps(), 2, cut.price());
            case 1 -> new Proof.Cut(List.of(), cut.cuts(), cut.caps(), 2, cut.price());
            default -> new Proof.Cut(cut.nodes(), cut.cuts(), cut.nodes(), 1, cut.price());
          });
      broken += isAccepted(network, Settings.DEFAULT, with(proof, proof.bound(), cuts)) ? 0 : 1;
      assertThat(isAccepted(network, Settings.DEFAULT, with(proof, proof.bound() + 1, cuts)))
          .isFalse();
    }
    assertThat(broken).isGreaterThan(100);
    assertThat(isAccepted(FadingField.network(120, 12, 4), Settings.DEFAULT, proof)).isFalse();
  }

  @Test
  void aFreshSolveClosesTheGapAndTheNextStartsLighter() {
    for (int seed = 1; seed <= 30; seed++) {
      NetworkGraph network = FadingField.network(500, 7, seed);
      CheckedResult first = solve(network, null, 1);
      NodeProof kept = first.memory().last().solution().proof();
      if (kept != null && kept.start() != null && first.result().certification().checkedOptimal()) {
        assertThat(kept.start().boundInUnits()).isLessThan(kept.boundInUnits());
        assertThat(solve(network, null, 3).result()).isEqualTo(first.result());

        Memory stored = Memory.fromBytes(first.memory().toBytes());
        assertThat(solve(network, stored, 1).result().certification())
            .isEqualTo(first.result().certification());
        NetworkGraph moved = Networks.of(Networks.text(network) + " n0-n1");
        Certification next = solve(moved, stored, 1).result().certification();
        assertThat(next).isEqualTo(solve(moved, first.memory(), 1).result().certification());
        assertThat(next.checkedBound()).isGreaterThan(next.witness().bound());
        assertThat(next.proof().cuts().size()).isLessThan(kept.cuts().size());
        return;
      }
    }
    throw new AssertionError("no gap was closed");
  }

  private static CheckedResult solve(NetworkGraph network, Memory memory, int threads) {
    Snapshot snapshot = new Snapshot("n", null, network, Overrides.NONE);
    return Engine.solve(snapshot, memory, Settings.DEFAULT, Control.repeatable(threads));
  }

  /** As the solver goes about it, but from a weak root, so that small networks branch. */
  private Proof byBranching(NetworkGraph network, int redundancy) {
    Model model = new Model(network, redundancy);
    Cover whole = model.remainder(model.given());
    CoverKernel kernel = whole.hasSingleDemands() ? Reducer.reduce(whole) : null;
    kernel = kernel != null && kernel.cover().elements == 0 ? null : kernel;
    Cover cover = kernel == null ? whole : kernel.cover();
    CuttingPlanes root = new CuttingPlanes(cover, Estimate.none(cover), SCALE);
    root.solve(Double.MAX_VALUE, 15, new Budget(ENDLESS));
    long greedy = cover.costOf(Greedy.solve(cover));
    BranchTree tree = new BranchTree(cover, root, SCALE, greedy, new TreeRoom(ENDLESS, ENDLESS), 1);
    long unbranched = tree.bound();
    tree.grow(greedy, 0, new Budget(ENDLESS), tasks -> tasks.forEach(Runnable::run));
    branchedTrees += tree.bound() > unbranched ? 1 : 0;
    CutProof lifted = kernel == null ? tree.proof() : kernel.lift(tree.proof(), SCALE);
    NodeProof proof =
        ProofNumbering.toNodes(model, whole, lifted, SCALE, new double[whole.candidates]);
    return ProofById.of(network, proof, proof.boundInUnits(), SCALE);
  }

  private static Proof with(Proof proof, double bound, List<Proof.Cut> cuts) {
    return new Proof(bound, proof.scale(), proof.prices(), cuts, null);
  }

  private static boolean isAccepted(NetworkGraph network, Settings settings, Proof proof) {
    Witness none = new Witness(0, 1, Map.of());
    Certification claim =
        new Certification(0, 0, null, false, false, List.of(), null, none, null, null, proof, null);
    Faults faults = new Faults();
    new BoundCheck(new RuleCheck(network, settings), faults).checkCost(claim, true);
    return faults.list().isEmpty();
  }
}
