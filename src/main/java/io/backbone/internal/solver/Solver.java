package io.backbone.internal.solver;

import io.backbone.internal.problem.Effort;
import io.backbone.internal.problem.Pipeline;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.connected.SteadyConnected;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.paper.PaperStages;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.steady.FreeMembers;
import io.backbone.internal.solver.steady.SteadyCover;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The pipeline: a pure function from a model, the last result and the settings to a solution. */
public final class Solver {
  private final Model model;
  private final @Nullable Previous previous;
  private final Settings settings;
  private final Control control;
  private final EffortTable effort;
  private final Incumbent incumbent;

  private Solver(Model model, @Nullable Previous previous, Settings settings, Control control) {
    this.model = model;
    this.previous = previous;
    this.settings = settings;
    this.control = control;
    effort = EffortTable.of(settings.effort());
    incumbent = new Incumbent(model);
  }

  public static Solution solve(
      Model model, @Nullable Previous previous, Settings settings, Control control) {
    return new Solver(model, previous, settings, control).run();
  }

  /** A generous ceiling on the time that {@link Control.Goal#EFFORT} takes at this size. */
  public static long worstMillis(Settings settings, long nodes, long links) {
    // In the full pipeline the bound nearly always proves a factor of 1.25 without Baker's scheme.
    boolean withBaker = settings.pipeline() == Pipeline.PAPER || settings.epsilon() < 0.25;
    return new WorstTime(EffortTable.of(settings.effort()), nodes, nodes + 2 * links)
        .millis(withBaker);
  }

  private Solution run() {
    control.onStage().accept(Stage.PAPER);
    PaperStages paper = PaperStages.of(model);

    control.onStage().accept(Stage.REDUCE);
    Remainder remainder = Remainder.of(model, previous);
    NodePrices prices =
        settings.pipeline() == Pipeline.FULL ? remainder.carryOver(incumbent) : null;
    if (prices == null && goesOnFromTree()) {
      control.onStage().accept(Stage.WITNESS);
      incumbent.offer(remainder.mended());
      prices = CoverWitness.of(remainder, EffortTable.of(Effort.FAST), control.stop());
    }
    if (prices == null) {
      prices = cover(paper, new ReducedProblem(remainder, settings.seed()));
    }
    incumbent.add(prices);
    incumbent.offer(remainder.pruned(incumbent.best()));

    if (settings.connected()) {
      control.onStage().accept(Stage.CONNECT);
      new ConnectedStage(model, settings, effort, control, incumbent).connect(previous, prices);
    }
    boolean[] members = previous == null ? incumbent.best() : steady(previous, remainder.cover());
    if (!settings.connected() && FreeMembers.existIn(model)) {
      members = withFewestFree(members);
    }
    return new Solution(
        members,
        incumbent.best(),
        incumbent.bound(),
        incumbent.provedBy(),
        claimsFactor(paper) && isWithinFactor(model.costOf(members)),
        prices,
        paper.report(),
        incumbent.dp(),
        incumbent.proof(),
        null);
  }

  /** The last connected set and its tree are a better start than any cover and its reductions. */
  private boolean goesOnFromTree() {
    NodeProof last = previous == null ? null : previous.proof();
    return settings.connected()
        && settings.redundancy() == 1
        && settings.pipeline() == Pipeline.FULL
        && control.goal() == Control.Goal.EFFORT
        && last != null
        && last.tree() != null;
  }

  private boolean[] withFewestFree(boolean[] members) {
    FreeMembers free = new FreeMembers(model, members);
    boolean[] last = previous == null ? new boolean[members.length] : previous.published();
    Budget budget = new Budget(effort.steadyWork(free.cover()), control.stop());
    return free.fewest(last, previous == null ? 0 : settings.slack(), settings.seed(), budget);
  }

  private NodePrices cover(PaperStages paper, ReducedProblem problem) {
    if (settings.pipeline() == Pipeline.FULL) {
      solvePieces(problem);
    } else {
      new PieceSolver(problem, coverEffort(), control).price();
    }
    if (settings.pipeline() == Pipeline.PAPER
        || (claimsFactor(paper) && !isWithinFactor(incumbent.cost()))) {
      control.onStage().accept(Stage.BAKER);
      Budget budget = new Budget(EffortTable.bakerWork(model.nodeCount()), control.stop());
      incumbent.add(paper.solve(settings.epsilon(), budget));
    }
    control.onStage().accept(Stage.WITNESS);
    boolean late = control.stop().getAsBoolean();
    NodePrices prices = problem.prices(late ? EffortTable.of(Effort.FAST) : effort);
    control.onStage().accept(Stage.PROOF);
    NodeProof proof = proofOf(problem, prices);
    if (proof != null) {
      incumbent.add(proof);
    }
    return prices;
  }

  private @Nullable NodeProof proofOf(ReducedProblem problem, NodePrices witness) {
    if (control.goal().allowsAnyProof(settings.effort())) {
      return problem.cuts.proof();
    }
    return problem.cuts.proofWithin(
        () -> new ProofSize(model.network(), witness.prices()),
        effort,
        Schedule.of(problem, effort, control));
  }

  /** Baker's factor is promised on a planar kernel, and does not carry over to connected sets. */
  private boolean claimsFactor(PaperStages paper) {
    return paper.isPlanar() && !settings.connected();
  }

  private boolean isWithinFactor(long cost) {
    return cost <= incumbent.costWithin(settings.epsilon());
  }

  /** A connected set takes only a start from the cover, whose cuts matter only with redundancy. */
  private EffortTable coverEffort() {
    return settings.connected() ? effort.withLittleSearch(settings.redundancy() > 1) : effort;
  }

  private void solvePieces(ReducedProblem problem) {
    if (control.goal() == Control.Goal.EFFORT || settings.connected()) {
      EffortTable work = coverEffort();
      new PieceSolver(problem, work, control).solve();
      if (problem.share() < 1 && problem.cost() > 2 * problem.lowerBound()) {
        // A warm start must not cost the factor of 2 that a fresh solve would prove.
        new PieceSolver(problem, work, control, 1).solve();
      }
    } else {
      // A quick pass first, so that an early stop finds a fair set and bound in every piece.
      PieceSolver solver = new PieceSolver(problem, EffortTable.of(Effort.FAST), control);
      solver.solve();
      solver.solveOpenEnded();
      new PieceSolver(problem, effort, control).price();
    }
    incumbent.add(problem);
  }

  /**
   * The set with the fewest membership changes within the slack, which never gives up a proved
   * factor.
   */
  private boolean[] steady(Previous last, Cover cover) {
    control.onStage().accept(Stage.STEADY);
    if (Arrays.equals(last.published(), incumbent.best())) {
      return incumbent.best();
    }
    long cap = Incumbent.steadyCost(incumbent.cost(), incumbent.bound(), settings);
    if (settings.connected()) {
      Budget budget = new Budget(effort.steadyConnectedWork(model.nodeCount()));
      return SteadyConnected.closest(
          model, last.published(), last.known(), incumbent.best(), cap, settings.seed(), budget);
    }
    Budget budget = new Budget(effort.steadyWork(cover));
    return new SteadyCover(model, cover, last.published(), last.known())
        .closest(incumbent.best(), cap, settings.seed(), budget);
  }
}
