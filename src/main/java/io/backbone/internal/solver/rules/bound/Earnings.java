package io.backbone.internal.solver.rules.bound;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.model.Problem;
import java.util.Arrays;

/**
 * The most that a capped set can earn from prices on the nodes that it serves. A member earns the
 * prices in its reach. If it must hang from a parent, it earns only those that are not in its
 * parent's reach too, from the parent that leaves it most.
 */
final class Earnings {
  /** On a link of a node with more neighbours, only the two ends count as in reach of both. */
  private static final int BUSY = 64;

  /** Sorting and the other work for a node in a pass. */
  private static final int NODE_WORK = 30;

  private final Problem problem;
  private final Graph graph;
  private final int mostMembers;
  private final boolean hangs;
  private final long[] load;
  private final long[] earned;
  private final int[] parent;
  private final int[] nextTo;

  /** By region: the node that is counted as its root, or -1. */
  private final int[] rootOf;

  private boolean[] in = new boolean[0];
  private boolean[] free = new boolean[0];
  private long threshold;
  private long work;

  Earnings(Problem problem, int mostMembers) {
    this.problem = problem;
    this.graph = problem.model.graph();
    this.mostMembers = mostMembers;
    hangs = problem.connected || problem.service.isRooted();
    load = new long[graph.nodeCount()];
    earned = new long[load.length];
    parent = new int[load.length];
    nextTo = new int[load.length];
    rootOf = new int[load.length];
    Arrays.fill(nextTo, -1);
  }

  /**
   * The most, of the sets that hold {@code members} and otherwise only {@code choices}.
   *
   * @param bonus what each node earns besides
   */
  long most(long[] prices, long[] bonus, boolean[] members, boolean[] choices) {
    in = members;
    free = choices;
    int[] relays = problem.blocks.order();
    for (int v : relays) {
      load[v] = prices[v];
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        load[v] += prices[graph.head(arc)];
      }
      rootOf[problem.blocks.region(v)] = -1;
    }
    for (int v = 0; problem.connected && v < load.length; v++) {
      offerAsRoot(v);
    }
    long total = 0;
    long[] offers = new long[2 * relays.length + 1];
    int size = 0;
    for (int v : relays) {
      parent[v] = -1;
      boolean root = !hangs || problem.service.isGateway(v) || (in[v] && isRoot(v));
      earned[v] = !in[v] && !free[v] ? 0 : bonus[v] + (root ? load[v] : asChild(v, prices));
      if (in[v]) {
        total += earned[v];
      } else if (free[v]) {
        offers[size++] = earned[v];
        offers[isRoot(v) ? size++ : size] = isRoot(v) ? load[v] : 0;
      }
    }
    Arrays.sort(offers, 0, size);
    int first = Math.max(0, size - (mostMembers - Indexed.count(in)));
    threshold = first == 0 || first == size ? 0 : (offers[first] + offers[first - 1]) / 2;
    work += 2 * problem.size() + (long) NODE_WORK * load.length;
    return total + Arrays.stream(offers, first, size).sum();
  }

  /** A region's root is its first sure member, or else takes the place of its best earner. */
  private void offerAsRoot(int node) {
    if (in[node] || free[node]) {
      int region = problem.blocks.region(node);
      int root = rootOf[region];
      if (root < 0 || (!in[root] && (in[node] || load[node] > load[root]))) {
        rootOf[region] = node;
      }
    }
  }

  private boolean isRoot(int node) {
    return rootOf[problem.blocks.region(node)] == node;
  }

  private long asChild(int node, long[] prices) {
    markAround(node);
    long most = 0;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      int other = graph.head(arc);
      if ((in[other] || free[other]) && problem.service.canBeParent(other)) {
        long left = load[node] - prices[node] - prices[other];
        for (int out = graph.firstArc(other), end = endOfShared(node, other); out < end; out++) {
          left -= nextTo[graph.head(out)] == node ? prices[graph.head(out)] : 0;
        }
        if (left > most || parent[node] < 0) {
          most = left;
          parent[node] = other;
        }
      }
    }
    return most;
  }

  private void markAround(int node) {
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      nextTo[graph.head(arc)] = node;
    }
    nextTo[node] = -1;
  }

  private int endOfShared(int node, int other) {
    boolean busy = graph.degree(node) > BUSY || graph.degree(other) > BUSY;
    work += busy ? 1 : graph.degree(other);
    return busy ? graph.firstArc(other) : graph.endArc(other);
  }

  /** The members of the last {@link #most}, with those near the threshold counted in part. */
  double[] softMembers(double blur) {
    double[] members = new double[load.length];
    for (int v : problem.blocks.order()) {
      members[v] = in[v] ? 1 : free[v] ? share(earned[v], blur) : 0;
    }
    return members;
  }

  private double share(long offer, double blur) {
    double lead = (double) (offer - threshold) / (1 + blur * (double) threshold);
    return Math.max(0, Math.min(1, 0.5 + lead));
  }

  /** How often such members earn each node's price. */
  double[] service(double[] members) {
    double[] service = new double[load.length];
    for (int v : problem.blocks.order()) {
      if (free[v] && isRoot(v) && load[v] >= threshold) {
        addAround(v, 1, service);
      }
      if (members[v] == 0 || (parent[v] < 0 && earned[v] < load[v])) {
        continue;
      }
      addAround(v, members[v], service);
      int other = parent[v];
      if (other >= 0) {
        markAround(v);
        service[v] -= members[v];
        service[other] -= members[v];
        for (int out = graph.firstArc(other), end = endOfShared(v, other); out < end; out++) {
          service[graph.head(out)] -= nextTo[graph.head(out)] == v ? members[v] : 0;
        }
      }
    }
    return service;
  }

  private void addAround(int node, double amount, double[] sums) {
    sums[node] += amount;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      sums[graph.head(arc)] += amount;
    }
  }

  long workOfPass() {
    long pairs = problem.size();
    long shared = hangs ? pairs * Math.min(BUSY, pairs / Math.max(1, load.length)) : 0;
    return 2 * pairs + shared + (long) NODE_WORK * load.length;
  }

  void spend(long done) {
    work += done;
  }

  /** The work done since the last call. */
  long takeWork() {
    long done = work;
    work = 0;
    return done;
  }
}
