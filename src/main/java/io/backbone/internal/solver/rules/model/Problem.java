package io.backbone.internal.solver.rules.model;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A network under a list of rules. */
public final class Problem {
  public final Scope scope;
  public final Model model;
  public final Graph graph;
  public final Reach reach;
  public final List<Rule> rules;

  /** Those of all rules. */
  public final List<Row> rows = new ArrayList<>();

  /** A later rule completes a set without breaking an earlier one. */
  public Problem(Scope scope, List<Rule> rules) {
    this.scope = scope;
    this.model = scope.model();
    this.graph = model.graph();
    this.reach = scope.reach();
    this.rules = rules;
    rules.forEach(rule -> rows.addAll(rule.rows()));
  }

  public int nodeCount() {
    return graph.nodeCount();
  }

  /** The work of one pass. */
  public long size() {
    return graph.nodeCount() + 2L * graph.linkCount();
  }

  public boolean[] pinned() {
    return Indexed.marked(nodeCount(), model::pinned);
  }

  /** The pinned nodes, and the allowed ones among these. */
  public boolean[] adopt(boolean[] members) {
    return Indexed.marked(nodeCount(), v -> model.pinned(v) || (members[v] && model.allowed(v)));
  }

  /** The owed nodes for which every rule holds. */
  public boolean[] served(boolean[] members) {
    boolean[] served = scope.owed().clone();
    rules.forEach(rule -> rule.judge(members, served));
    return served;
  }

  public int unserved(boolean[] members) {
    return Indexed.count(scope.owed()) - Indexed.count(served(members));
  }

  /** No reading of the set, nor of any part of it, leaves out fewer of the certain nodes. */
  public int fewestUnserved(boolean[] members) {
    boolean[] served = scope.certain().clone();
    rules.forEach(rule -> rule.judgeLeniently(members, served));
    return Indexed.count(scope.certain()) - Indexed.count(served);
  }

  /** Whether the set may be published, if need be with nodes left out. */
  public boolean allows(boolean[] members) {
    return Indexed.count(members) <= scope.mostMembers()
        && rules.stream().allMatch(rule -> rule.allows(members));
  }

  public boolean isSolvedBy(boolean[] members) {
    boolean[] served = scope.owed().clone();
    for (Rule rule : rules) {
      rule.judge(members, served);
      if (!Arrays.equals(served, scope.owed())) {
        return false;
      }
    }
    return allows(members);
  }

  /** The set with what a search needs to start from it, and as much more as serves all. */
  public boolean[] completed(boolean[] members, long[] weight) {
    boolean[] completed = adopt(members);
    RowGreedy.complete(this, completed, weight);
    rules.forEach(rule -> rule.complete(completed, weight));
    return completed;
  }

  /** The set, changed as little as a search under a cap needs to start from it. */
  public boolean[] linked(boolean[] members, long[] weight) {
    boolean[] linked = adopt(members);
    rules.forEach(rule -> rule.link(linked, weight));
    return linked;
  }

  public Rooting rooting() {
    Rooting rooting = Rooting.NONE;
    for (Rule rule : rules) {
      rooting = rule.rooting(rooting);
    }
    return rooting;
  }

  public boolean growsNodeByNode() {
    return rules.stream().allMatch(Rule::growsNodeByNode);
  }

  public double difficulty() {
    return rules.stream().mapToDouble(Rule::difficulty).max().orElse(1);
  }
}
