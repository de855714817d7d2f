package io.backbone.internal.engine;

import io.backbone.internal.check.Checker;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Combinations;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.Solver;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.solver.assign.Assignments;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.rules.RuleSolver;
import io.backbone.internal.solver.rules.Rules;
import io.backbone.internal.solver.search.Greedy;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** From a snapshot and its network's memory to a checked result. Every command goes through it. */
public final class Engine {
  private Engine() {}

  /**
   * Solves one snapshot. A result that {@code --consistency} withholds leaves the memory as it was.
   *
   * @throws InputException if the snapshot has no nodes
   * @throws IllegalStateException if the checker finds a fault, so that nothing false is published
   * @throws SuspectSnapshotException if the snapshot has lost more links than the settings allow
   */
  public static CheckedResult solve(
      Snapshot snapshot, @Nullable Memory previous, Settings base, Control control) {
    long began = System.nanoTime();
    control.onStage().accept(Stage.PREPARE);
    if (snapshot.network().nodeCount() == 0) {
      throw InputException.impossible(Snapshot.NO_NODES);
    }
    Settings settings = Combinations.checked(snapshot.overrides().applyTo(base));
    Memory memory = previous == null ? Memory.NONE : previous;
    Memory.Last last = memory.last();
    LastResult history = new LastResult(last, snapshot.network());
    CountedLinks counted = CountedLinks.of(snapshot.network(), settings, history);
    BatterySparing batteries = BatterySparing.of(counted.network(), settings, history);
    NetworkGraph network = batteries.network();
    int[] signatures = LastResult.signatures(network);
    if (settings.maxLinkLoss() < 1 && !memory.heldBack()) {
      requireLinks(history.linksLost(network.graph(), signatures), history, settings, last);
    }
    Supplier<String> digest = control.ahead(network.nodeCount(), network::digest);
    String shape = Shape.of(settings);

    Rules rules = new Rules(network, settings);

    // A memory of version 1 has no proof, so its problem is solved once more.
    boolean solvedBefore =
        last != null
            && last.problem().equals(digest.get() + shape)
            && last.linkCount() >= 0
            && control.goal() == Control.Goal.EFFORT;

    boolean sameSettings = last != null && last.problem().endsWith(shape);
    Solution solution =
        last != null && solvedBefore
            ? last.solution()
            : batteries.relieved(
                rules,
                RuleSolver.solve(
                    rules,
                    history.forSolver(rules.model(), signatures, sameSettings),
                    batteries.forSolver(settings),
                    control),
                settings);

    control.onStage().accept(Stage.CHECK);
    boolean[] leftOut = rules.leftOut(solution.members());
    int[] servers =
        settings.assigns(network)
            ? Assignments.choose(
                rules, solution.members(), leftOut, history::serverOf, batteries.serverWeights())
            : null;
    SolveResult result =
        checked(
            snapshot,
            new ResultBuilder(snapshot, settings, counted, digest.get(), history)
                .describe(rules, solution, leftOut, servers, control.goal()));
    if (!result.withheld()) {
      String[] ids = new String[network.nodeCount()];
      Arrays.setAll(ids, network::id);
      boolean keepsLinks = settings.qualityMargin() > 0 || settings.maxLinkLoss() < 1;
      last =
          new Memory.Last(
              digest.get() + shape,
              ids,
              signatures,
              solution,
              result.certification().witness().scale(),
              servers,
              keepsLinks ? LastLinks.of(network.graph()) : null,
              network.linkCount(),
              costsOf(network),
              batteries.charges());
    }
    return new CheckedResult(result, new Memory(last, false), System.nanoTime() - began);
  }

  private static void requireLinks(
      int lost, LastResult history, Settings settings, Memory.@Nullable Last last) {
    BigDecimal allowed =
        BigDecimal.valueOf(settings.maxLinkLoss())
            .multiply(BigDecimal.valueOf(history.linkCount()));
    if (BigDecimal.valueOf(lost).compareTo(allowed) > 0) {
      throw new SuspectSnapshotException(
          "the snapshot has lost %d of its network's %d links (%s), and is held back until the next confirms it"
              .formatted(lost, history.linkCount(), settings.describe(Option.MAX_LINK_LOSS)),
          new Memory(last, true));
    }
  }

  private static double @Nullable [] costsOf(NetworkGraph network) {
    for (int v = 0; v < network.nodeCount(); v++) {
      if (network.cost(v) != 1) {
        double[] costs = new double[network.nodeCount()];
        Arrays.setAll(costs, network::cost);
        return costs;
      }
    }
    return null;
  }

  /** A proof that is past the checker's limits is left out, and costs no result. */
  static SolveResult checked(Snapshot snapshot, SolveResult result) {
    List<Fault> faults = Checker.faults(snapshot.network(), result);
    if (faults.contains(Fault.PROOF_PAST_LIMITS) && !result.withoutProof().equals(result)) {
      return checked(snapshot, result.withoutProof());
    }
    if (!faults.isEmpty()) {
      throw new IllegalStateException(
          "the result for %s failed its check: %s"
              .formatted(
                  UserText.quote(snapshot.networkId()),
                  String.join("; ", Fault.sentences(faults))));
    }
    return result;
  }

  /** The cost of the classic greedy cover, which is neither pruned nor connected. */
  public static double greedyBaseline(NetworkGraph asSent, Settings settings) {
    NetworkGraph network =
        CountedLinks.of(asSent, settings, new LastResult(null, asSent)).network();
    Model model = new Model(network, settings.redundancy());
    boolean[] members = model.given();
    Cover cover = model.remainder(members);
    boolean[] chosen = new boolean[cover.candidates];
    Greedy.complete(cover, chosen);
    cover.markNodes(chosen, members);
    return model.units().toCost(model.costOf(members)).doubleValue();
  }

  /** A generous ceiling on one solve of a snapshot of this size, on a slow, busy core. */
  public static long worstCaseMillis(Settings settings, long nodes, long links) {
    return Solver.worstMillis(settings, nodes, links);
  }
}
