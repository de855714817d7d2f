package io.backbone;

import static java.util.Collections.unmodifiableList;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.result.SolveResult;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * A checked backbone, and what the network's next solve starts from. Lists hold node IDs, shorter
 * ones first and then in UTF-16 order.
 */
public final class Result {
  final SolveResult inner;
  final Memory memory;

  Result(CheckedResult outcome) {
    this.inner = outcome.result();
    this.memory = outcome.memory();
  }

  /** The dominating set. */
  public List<String> members() {
    return unmodifiableList(inner.dominatingSet());
  }

  /** What is proved about the members. */
  public Certificate certificate() {
    return new Certificate(inner.certification());
  }

  /**
   * Members that the previous result lacked or, if there was none, that were not current members.
   */
  public List<String> added() {
    return unmodifiableList(inner.added());
  }

  /** Previous or current members that are members no longer, or have left the network. */
  public List<String> removed() {
    return unmodifiableList(inner.removed());
  }

  /** The number of nodes in both this snapshot and the previous one that changed membership. */
  public int churn() {
    return inner.churn();
  }

  /** Nodes that no allowed choice can cover. */
  public List<String> uncovered() {
    return unmodifiableList(inner.uncovered());
  }

  /** Nodes that can have some members in reach, but fewer than the redundancy asks for. */
  public List<String> belowRedundancy() {
    return unmodifiableList(inner.belowRedundancy());
  }

  /** Nodes that could be served, but not within the budget of members or the capacities. */
  public List<String> leftOut() {
    return unmodifiableList(inner.leftOut());
  }

  /** The nodes whose failure no choice could make up for; empty unless the set must survive one. */
  public List<String> singlePointsOfFailure() {
    return unmodifiableList(inner.singlePointsOfFailure());
  }

  /** The number of connected parts of the set; empty unless a connected set was asked for. */
  public OptionalInt parts() {
    Integer parts = inner.parts();
    return parts == null ? OptionalInt.empty() : OptionalInt.of(parts);
  }

  /**
   * The member that serves each covered node; empty unless assignments were asked for or a node has
   * a capacity.
   */
  public Map<String, String> assignments() {
    Map<String, String> assignments = inner.assignments();
    return assignments == null ? Map.of() : Collections.unmodifiableMap(assignments);
  }

  /**
   * Each node's further members, best first; empty unless there are {@link #assignments} and the
   * redundancy is above 1.
   */
  public Map<String, List<String>> backups() {
    Map<String, List<String>> copy = new LinkedHashMap<>();
    Map<String, List<String>> backups = inner.backups();
    if (backups != null) {
      backups.forEach((node, members) -> copy.put(node, List.copyOf(members)));
    }
    return Collections.unmodifiableMap(copy);
  }

  /**
   * The cost that each node was solved with, which the {@link #certificate} is about; empty unless
   * batteries were spared.
   */
  public Map<String, Double> costs() {
    Map<String, Double> costs = inner.costs();
    return costs == null ? Map.of() : Collections.unmodifiableMap(costs);
  }

  /** Members that have no link that counts, and so serve only themselves. */
  public List<String> isolatedMembers() {
    return unmodifiableList(inner.isolatedMembers());
  }

  /** How many links did not count, by cause, such as {@code dead links} for those of quality 0. */
  public Map<String, Long> omitted() {
    return inner.provenance().omitted();
  }

  /**
   * What the network's next solve needs of this result, to keep across a restart and hand to {@link
   * Backbone#resume}. Later releases read it too.
   */
  public byte[] save() {
    return SavedResult.write(memory);
  }

  @Override
  public String toString() {
    return "Result(" + members().size() + " members, " + certificate() + ")";
  }
}
