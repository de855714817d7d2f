package io.backbone.internal.solver;

import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.paper.PaperStages;
import io.backbone.internal.solver.proof.NodeProof;
import io.backbone.internal.solver.proof.ProofSize;
import io.backbone.internal.solver.steady.FreeMembers;
import io.backbone.internal.solver.steady.SteadyCover;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for a plain cover, and the paper's pipeline: a pure function from a model, the last
 * result and the settings to a solution.
 */
public final class Solver {
  /** A cover with its bounds, from which a set under further rules starts. */
  public record Start(Incumbent incumbent, NodePrices witness, PaperReport paper) {}

  private final Model model;
  private final @Nullable Previous previous;
  private final Settings settings;
  private final Control control;
  private final EffortTable effort;
  private final Incumbent incumbent;

  /** The members are yet to be linked, so the cover matters little. */
  private final boolean linked;

  private final Supplier<PaperStages> paper;
  private final Remainder remainder;

  /** By candidate, as far as the reductions have shown it. */
  private boolean[] outdone;

  private Solver(
      Model model,
      @Nullable Previous previous,
      Settings settings,
      Control control,
      EffortTable effort,
      boolean linked) {
    this.linked = linked;
    this.model = model;
    this.previous = previous;
    this.settings = settings;
    this.control = control;
    this.effort = effort;
    incumbent = new Incumbent(model);
    control.onStage().accept(Stage.PAPER);
    paper = control.ahead(model.nodeCount(), () -> PaperStages.of(model));
    control.onStage().accept(Stage.REDUCE);
    remainder = Remainder.of(model, previous);
    outdone = new boolean[remainder.cover().candidates];
  }

  public static Solution solve(
      Model model, @Nullable Previous previous, Settings settings, Control control) {
    EffortTable effort = EffortTable.of(settings.effort());
    return new Solver(model, previous, settings, control, effort, false).run();
  }

  /** It takes the work that the effort allows, whatever the goal. */
  public static Start start(
      Model model,
      @Nullable Previous previous,
      Settings settings,
      Control control,
      boolean linked) {
    Control bounded =
        new Control(
            control.threads(),
            Control.Goal.EFFORT,
            control.stop(),
            control.onStage(),
            control.onProgress());
    boolean warm =
        control.goal() == Control.Goal.EFFORT && previous != null && previous.proof() != null;
    EffortTable effort = EffortTable.of(settings.effort()).withoutClosing();
    Solver solver = new Solver(model, previous, settings, bounded, effort, linked);
    // The last linked set and its proof are a better start than any cover and its reductions.
    NodePrices witness =
        solver.cover(
            linked
                && warm
                && settings.redundancy() == 1
                && settings.pipeline() == PipelineKind.FULL);
    return new Start(solver.incumbent, witness, solver.paper.get().report());
  }

  /** A generous ceiling on the time that {@link Control.Goal#EFFORT} takes at this size. */
  public static long worstMillis(Settings settings, long nodes, long links) {
    // In the full pipeline the bound nearly always proves a factor of 1.25 without Baker's scheme.
    boolean withBaker = settings.pipeline() == PipelineKind.PAPER || settings.epsilon() < 0.25;
    return new WorstTime(
            EffortTable.of(settings.effort()),
            RuleEffort.of(settings.effort()),
            nodes,
            nodes + 2 * links)
        .millis(withBaker);
  }

  private Solution run() {
    NodePrices prices = cover(false);
    boolean[] members = previous == null ? incumbent.best() : steady(previous, remainder.cover());
    if (FreeMembers.existIn(model)) {
      members = withFewestFree(members);
    }
    return new Solution(
        members,
        incumbent.best(),
        incumbent.bound(),
        incumbent.provedBy(),
        claimsFactor() && isWithinFactor(model.costOf(members)),
        prices,
        paper.get().report(),
        incumbent.dp(),
        incumbent.proof(),
        null);
  }

  /** Puts a cover and its bounds into the incumbent, and returns the witness. */
  private NodePrices cover(boolean onlyMended) {
    NodePrices prices =
        settings.pipeline() == PipelineKind.FULL ? remainder.carryOver(incumbent) : null;
    if (prices == null && onlyMended) {
      control.onStage().accept(Stage.WITNESS);
      incumbent.offer(remainder.mended());
      prices = remainder.witness(EffortTable.of(EffortLevel.FAST), control.stop());
    }
    if (prices == null) {
      prices = updateLocally();
    }
    if (prices == null) {
      prices = cover(new ReducedProblem(remainder, settings.seed()));
    }
    incumbent.add(prices);
    incumbent.offer(remainder.pruned(incumbent.best()));
    return prices;
  }

  /** Returns the witness, or null if the whole has to be solved. */
  private @Nullable NodePrices updateLocally() {
    WarmStart start = remainder.start();
    // Under other rules, the last result's gap says nothing of a cover's.
    boolean applies =
        !settings.hasRules()
            && !settings.connected()
            && !settings.hasCapacities(model.network())
            && settings.pipeline() == PipelineKind.FULL
            && control.goal() == Control.Goal.EFFORT;
    LocalUpdate update =
        start == null || !applies ? null : LocalUpdate.of(remainder, start, settings.seed());
    if (update == null
        || (claimsFactor()
            && update.cost() > Incumbent.plusFraction(update.bound(), settings.epsilon()))) {
      return null;
    }
    incumbent.offer(update.members());
    NodeProof proof = update.proof();
    if (proof != null) {
      incumbent.add(proof);
    }
    return update.witness();
  }

  private boolean[] withFewestFree(boolean[] members) {
    FreeMembers free = new FreeMembers(model, members);
    boolean[] last = previous == null ? new boolean[members.length] : previous.published();
    Budget budget = new Budget(effort.steadyWork(free.cover()), control.stop());
    return free.fewest(last, previous == null ? 0 : settings.slack(), settings.seed(), budget);
  }

  private NodePrices cover(ReducedProblem problem) {
    outdone = problem.outdone();
    if (settings.pipeline() == PipelineKind.FULL) {
      solvePieces(problem);
    } else {
      new PieceSolver(problem, coverEffort(), control).price();
    }
    if (settings.pipeline() == PipelineKind.PAPER
        || (claimsFactor() && !isWithinFactor(incumbent.cost()))) {
      control.onStage().accept(Stage.BAKER);
      Budget budget = new Budget(EffortTable.bakerWork(model.nodeCount()), control.stop());
      incumbent.add(paper.get().solve(settings.epsilon(), budget));
    }
    control.onStage().accept(Stage.WITNESS);
    boolean late = control.stop().getAsBoolean();
    NodePrices prices = problem.prices(late ? EffortTable.of(EffortLevel.FAST) : effort);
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
  private boolean claimsFactor() {
    return paper.get().isPlanar() && !linked;
  }

  private boolean isWithinFactor(long cost) {
    return cost <= incumbent.costWithin(settings.epsilon());
  }

  /** A linked set takes only a start from the cover, whose cuts matter only with redundancy. */
  private EffortTable coverEffort() {
    return linked ? effort.withLittleSearch(settings.redundancy() > 1) : effort;
  }

  private void solvePieces(ReducedProblem problem) {
    if (control.goal() == Control.Goal.EFFORT) {
      EffortTable work = coverEffort();
      new PieceSolver(problem, work, control).solve();
      if (problem.share() < 1 && problem.cost() > 2 * problem.lowerBound()) {
        // A warm start must not cost the factor of 2 that a fresh solve would prove.
        new PieceSolver(problem, work, control, 1).solve();
      }
    } else {
      // A quick pass first, so that an early stop finds a fair set and bound in every piece.
      PieceSolver solver = new PieceSolver(problem, EffortTable.of(EffortLevel.FAST), control);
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
    SteadyCover steady =
        new SteadyCover(model, cover, last.published(), last.known()).passingOver(outdone);
    return last.isDeployed()
        ? steady.closestFromAfar(
            incumbent.best(), cap, settings.seed(), new Budget(effort.redeployingWork(cover)))
        : steady.closest(
            incumbent.best(), cap, settings.seed(), new Budget(effort.steadyWork(cover)));
  }
}
