package io.backbone;

import static java.util.Collections.unmodifiableList;

import io.backbone.internal.engine.CheckedHistory;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.SolveResult;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One checked set for a whole {@link History}. Lists hold node IDs, as those of a {@link Result}.
 */
public final class HistoryResult {
  final SolveResult inner;
  final Across across;

  HistoryResult(CheckedHistory solved) {
    this.inner = solved.result();
    this.across = solved.across();
  }

  /** The set. A member that is absent from a snapshot serves nobody in it. */
  public List<String> members() {
    return unmodifiableList(inner.dominatingSet());
  }

  /** What is proved about the members. Its prices are on rows, which {@link #rows} lists. */
  public Certificate certificate() {
    return new Certificate(inner.certification());
  }

  /** How many snapshots the history had. */
  public int snapshots() {
    return across.snapshots();
  }

  /** For each node that is not always served, the share of its snapshots in which it is. */
  public Map<String, Double> sometimesUnserved() {
    Map<String, Double> shares = new LinkedHashMap<>();
    across
        .sometimesUnserved()
        .forEach((id, at) -> shares.put(id, (double) at.served() / at.present()));
    return Collections.unmodifiableMap(shares);
  }

  /** Nodes that no allowed choice serves often enough. They are served whenever they can be. */
  public List<String> uncovered() {
    return unmodifiableList(inner.uncovered());
  }

  /** Other nodes that too seldom have as many to choose from as the redundancy asks for. */
  public List<String> belowRedundancy() {
    return unmodifiableList(inner.belowRedundancy());
  }

  /** By the names that the prices use, groups of nodes in which every valid set has members. */
  public Map<String, List<String>> rows() {
    Map<String, List<String>> rows = new LinkedHashMap<>();
    across.rows().forEach((name, row) -> rows.put(name, row.nodes()));
    return Collections.unmodifiableMap(rows);
  }

  @Override
  public String toString() {
    return "HistoryResult(" + members().size() + " members, " + certificate() + ")";
  }
}
