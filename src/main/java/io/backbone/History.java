package io.backbone;

import io.backbone.internal.check.HistoryCheck;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.engine.HistoryEngine;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.history.AcrossRules;
import io.backbone.internal.problem.history.HistoryTally;
import java.util.Collection;
import java.util.List;

/**
 * The snapshots of one network, for which one set is wanted. It keeps only how often each node had
 * each neighbourhood. A node's cost and role are those of the last snapshot that has it. Not
 * thread-safe.
 */
public final class History {
  private final Options options;
  private final HistoryTally tally;

  private History(Options options) {
    this.options = options;
    this.tally = new HistoryTally("network", options.settings);
  }

  /**
   * Starts an empty history.
   *
   * @throws IllegalArgumentException that names any rule but redundancy and the minimum quality
   */
  public static History under(Options options) {
    return new History(options);
  }

  /**
   * Counts one more snapshot.
   *
   * @throws IllegalArgumentException if it has no nodes, or a node has a capacity
   */
  public History add(Network snapshot) {
    tally.add(new Snapshot("network", null, snapshot.inner, Overrides.NONE));
    return this;
  }

  /**
   * Finds a cheap set under which each node has a member in reach in at least this share of the
   * snapshots that have it. It is checked before it is returned, and more snapshots may follow.
   *
   * @throws IllegalArgumentException if there are no snapshots, or the share is not above 0 and at
   *     most 1
   */
  public HistoryResult solveAcross(double share) {
    return new HistoryResult(HistoryEngine.solve(tally.history(), share, options.control()));
  }

  /** Checks a result and its bound. Returns a sentence for each kind of fault. */
  public List<String> verify(HistoryResult result) {
    return Fault.sentences(HistoryCheck.faults(tally.history(), result.inner, result.across));
  }

  /** Checks that a set from anywhere serves each node in this share of its snapshots. */
  public List<String> verify(double share, Collection<String> members) {
    return Fault.sentences(
        HistoryCheck.setFaults(tally.history(), AcrossRules.checkedShare(share), members));
  }
}
