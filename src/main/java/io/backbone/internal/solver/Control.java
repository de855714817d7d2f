package io.backbone.internal.solver;

import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.solver.cover.Model;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * How one solve is run and watched. With {@link Goal#EFFORT} and no stop, none of this changes the
 * result.
 *
 * @param stop polled often, from any thread; once true, the best result so far is certified
 * @param onStage told when a stage begins, which ends the one before
 * @param onProgress told now and then during an open-ended search
 */
public record Control(
    int threads,
    Goal goal,
    BooleanSupplier stop,
    Consumer<Stage> onStage,
    Consumer<Progress> onProgress) {

  private static final int SMALLEST_AHEAD = 5_000;

  /** When the search ends, short of a stop or a proof of optimality. */
  public enum Goal {
    /** When the work that the effort setting allows is done. */
    EFFORT,
    /** Never; the work goes into a smaller set. For a time limit. */
    SMALLEST,
    /** Never; the work goes into the proof. */
    PROOF;

    /** Those who ask for more work than {@code balanced} get a proof of any size. */
    public boolean allowsAnyProof(EffortLevel effort) {
      return this != EFFORT || effort == EffortLevel.THOROUGH;
    }
  }

  /** The best cost and lower bound so far. */
  public record Progress(double cost, double lowerBound) {
    public static Progress of(Model model, long costUnits, long boundUnits) {
      return new Progress(
          model.units().toCost(costUnits).doubleValue(),
          model.units().toCost(boundUnits).doubleValue());
    }
  }

  /** Work on a network of so many nodes that is needed only later, on another thread if it pays. */
  public <T> Supplier<T> ahead(int nodes, Supplier<T> work) {
    return new Workers(nodes < SMALLEST_AHEAD ? 1 : threads).ahead(work);
  }

  /** A repeatable run that nobody watches. */
  public static Control repeatable(int threads) {
    return new Control(threads, Goal.EFFORT, () -> false, stage -> {}, progress -> {});
  }
}
