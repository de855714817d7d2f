package io.backbone.internal.solver.rules.model;

import io.backbone.internal.solver.cover.Rng;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A condition on a set: the weights of its members among {@code nodes} add up to {@code least}.
 *
 * @param owners the nodes that it is for; each one that is left out takes its even part of {@code
 *     least} away
 * @param weights null if all are 1
 */
public record Row(
    int[] owners,
    int[] nodes,
    long @Nullable [] weights,
    long least,
    Reason reason,
    Counted counted) {

  /** Why a row must be met. */
  public enum Reason {
    /** It is the owner's row in any cover. */
    COVER,
    /** The owner's paths pass these nodes. */
    SEPARATOR,
    /** The owners need room among these members. */
    CROWD,
    /** A recipe derives it from covering rows. */
    CUT,
    /** The checker knows for itself that the one node is a member. */
    FORCED,
    /** The rule demands it, on the solver's word. */
    RULE,
    /** It bounds the members' number or cost. */
    LIMIT,
    /** In a few corners the search asks for more than the rule. No bound may rest on this. */
    CAUTION
  }

  /** The members that the search counts in a row. A relaxation counts them all. */
  public enum Counted {
    MEMBERS,
    /** Those that can pass traffic on. */
    RELAYS,
    /** The one that a tracker has assigned to the owner. */
    SERVER
  }

  public static Row of(int owner, int[] nodes, int demand, Reason reason) {
    return new Row(new int[] {owner}, nodes, null, demand, reason, Counted.MEMBERS);
  }

  /** The node is a member of every set that serves all. */
  public static Row member(int node, Reason reason) {
    return of(node, new int[] {node}, 1, reason);
  }

  /** With a weight for each node. */
  public static Row limit(long[] weights, long least) {
    int[] all = IntStream.range(0, weights.length).toArray();
    return new Row(new int[0], all, weights, least, Reason.LIMIT, Counted.MEMBERS);
  }

  /** A node's further rows lie within its reach, and may so stand for its covering row. */
  public static List<Row> withoutImplied(List<Row> all, int nodeCount) {
    long[] demanded = new long[nodeCount];
    for (Row row : all) {
      if (row.reason != Reason.COVER && row.counted != Counted.SERVER) {
        demanded[row.owner()] = Math.max(demanded[row.owner()], row.least);
      }
    }
    return all.stream()
        .filter(row -> row.reason != Reason.COVER || row.least > demanded[row.owner()])
        .toList();
  }

  /** A row that always holds, to keep the place of this one. */
  public Row emptied() {
    return new Row(new int[0], new int[0], null, 0, reason, counted);
  }

  /** What each owner that is left out takes away. */
  public long relief() {
    return owners.length == 0 ? 0 : least / owners.length;
  }

  public Row counting(Counted which) {
    return new Row(owners, nodes, weights, least, reason, which);
  }

  public int owner() {
    return owners[0];
  }

  public long weight(int index) {
    return weights == null ? 1 : weights[index];
  }

  /** The largest size of a weight, and at least 1. */
  public long largest() {
    long largest = 1;
    for (int i = 0; weights != null && i < weights.length; i++) {
      largest = Math.max(largest, Math.abs(weights[i]));
    }
    return largest;
  }

  public double sum(double[] shares) {
    double sum = 0;
    if (weights == null) {
      for (int v : nodes) {
        sum += shares[v];
      }
    } else {
      for (int i = 0; i < nodes.length; i++) {
        sum += (double) weights[i] * shares[nodes[i]];
      }
    }
    return sum;
  }

  /** Adds what a price on this row puts on each node. */
  public void spread(double price, double[] load) {
    if (weights == null) {
      for (int v : nodes) {
        load[v] += price;
      }
    } else {
      for (int i = 0; i < nodes.length; i++) {
        load[nodes[i]] += price * (double) weights[i];
      }
    }
  }

  public boolean isMetBy(boolean[] members) {
    long sum = 0;
    for (int i = 0; i < nodes.length; i++) {
      sum += members[nodes[i]] ? weight(i) : 0;
    }
    return sum >= least;
  }

  /** Tells rows that say other things apart, all but surely. */
  public long digest() {
    long digest = least;
    for (int i = 0; i < nodes.length; i++) {
      digest += weight(i) * Rng.mix(nodes[i] + 1L);
    }
    return digest;
  }
}
