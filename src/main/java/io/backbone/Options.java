package io.backbone;

import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a backbone must be, and how hard to look for it. Each {@code with} returns a changed copy.
 */
public final class Options {
  /** A call has to return a result, so it holds back no network for the links that it has lost. */
  private static final Options DEFAULTS =
      new Options(
          Settings.DEFAULT.with(Option.MAX_LINK_LOSS, 1.0),
          Runtime.getRuntime().availableProcessors(),
          null);

  final Settings settings;
  private final int threads;
  private final @Nullable Duration timeLimit;

  private Options(Settings settings, int threads, @Nullable Duration timeLimit) {
    this.settings = settings;
    this.threads = threads;
    this.timeLimit = timeLimit;
  }

  /** The command line's defaults, on one thread. No network is held back for losing links. */
  public static Options defaults() {
    return DEFAULTS;
  }

  /** Members must reach each other through members, wherever allowed nodes can join them. */
  public Options withConnected(boolean connected) {
    return with(Option.CONNECTED, connected);
  }

  /** Every node needs this many members in reach, itself included, or as many as it can have. */
  public Options withRedundancy(int redundancy) {
    return with(Option.REDUNDANCY, redundancy);
  }

  /**
   * How much more than the best set found a steadier set may cost, from 0 to 1; 0.05 by default.
   */
  public Options withSlack(double slack) {
    return with(Option.SLACK, slack);
  }

  /** Links of a lower quality do not count. */
  public Options withMinQuality(double minQuality) {
    return with(Option.MIN_QUALITY, minQuality);
  }

  /** A link that counted last time keeps counting down to this far below the minimum quality. */
  public Options withQualityMargin(double qualityMargin) {
    return with(Option.QUALITY_MARGIN, qualityMargin);
  }

  /** Fills {@link Result#assignments}. */
  public Options withAssignments(boolean assignments) {
    return with(Option.ASSIGNMENTS, assignments);
  }

  /** Every node that can reach a {@linkplain Role#GATEWAY gateway} does so through members. */
  public Options withToGateway(boolean toGateway) {
    return with(Option.TO_GATEWAY, toGateway);
  }

  /** Every node that can reach a gateway within this many links does so through members. */
  public Options withMaxHops(int maxHops) {
    return with(Option.MAX_HOPS, maxHops);
  }

  /** The set is connected, and no one failure cuts off a node that the network could keep. */
  public Options withSurvivable(boolean survivable) {
    return with(Option.SURVIVABLE, survivable);
  }

  /** At most this many members. If they cannot serve all nodes, they serve as many as they can. */
  public Options withMaxMembers(int maxMembers) {
    return with(Option.MAX_MEMBERS, maxMembers);
  }

  /**
   * A member serves at most this many nodes that are not members, unless it has {@linkplain
   * Network.Builder#capacity a capacity of its own}. It fills {@link Result#assignments}.
   */
  public Options withCapacity(int capacity) {
    return with(Option.CAPACITY, capacity);
  }

  /**
   * Rotates duty by each node's {@linkplain Network.Builder#battery battery}, as long as each solve
   * is given the last result. It fills {@link Result#costs}.
   */
  public Options withSpareBatteries(boolean spareBatteries) {
    return with(Option.SPARE_BATTERIES, spareBatteries);
  }

  /** How much work to do. */
  public Options withEffort(Effort effort) {
    return with(Option.EFFORT, EffortLevel.valueOf(effort.name()));
  }

  /** Which method to use. */
  public Options withPipeline(Pipeline pipeline) {
    return with(Option.PIPELINE, PipelineKind.valueOf(pipeline.name()));
  }

  /** Sets the factor 1 + epsilon of Baker's scheme: above 0 and at most 1, the default. */
  public Options withEpsilon(double epsilon) {
    return with(Option.EPSILON, epsilon);
  }

  /** Seeds the search. The same networks, options and seed give the same results. */
  public Options withSeed(long seed) {
    return with(Option.SEED, seed);
  }

  /**
   * How many threads one solve may use: by default, one for each core. The result does not depend
   * on it.
   */
  public Options withThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    return new Options(settings, threads, timeLimit);
  }

  /**
   * Searches for this long, or until the set is proved optimal, whatever the effort. Certifying
   * takes a little longer. This is the one option that makes results unrepeatable.
   */
  public Options withTimeLimit(Duration timeLimit) {
    if (timeLimit.isNegative() || timeLimit.isZero()) {
      throw new IllegalArgumentException("time-limit must be above 0, not " + timeLimit);
    }
    return new Options(settings, threads, timeLimit);
  }

  /** Starts the clock, if there is a time limit. */
  Control control() {
    Duration limit = timeLimit;
    if (limit == null) {
      return Control.repeatable(threads);
    }
    long began = System.nanoTime();
    return new Control(
        threads,
        Control.Goal.SMALLEST,
        () -> Duration.ofNanos(System.nanoTime() - began).compareTo(limit) >= 0,
        stage -> {},
        progress -> {});
  }

  private <T> Options with(Option<T> option, T value) {
    return new Options(settings.with(option, value), threads, timeLimit);
  }
}
