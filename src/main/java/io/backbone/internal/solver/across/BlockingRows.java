package io.backbone.internal.solver.across;

import io.backbone.internal.solver.bound.LpRelaxation;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Rng;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Rows that every valid set covers. If more of a node's snapshots than it can spare have their
 * neighbourhood within some nodes, those nodes hold a member. At share 1 the rows are the
 * neighbourhoods. Below it there are too many, so those are sought that a relaxed set misses.
 */
final class BlockingRows {
  /** {@code nodes} are in ascending order. */
  record Found(int owner, int[] nodes) {}

  /** A row is worth adding if the shares in it fall short of this much of its demand. */
  private static final double MISSED = 0.9;

  /** Orders the nodes that have no share among themselves. */
  private static final double FAINT_SHARE = 0.01;

  /** Keeps the work linear in a node's neighbourhoods. The reductions drop what this misses. */
  private static final int MOST_COMPARED = 200;

  private static final int RELAXATION_ROUNDS = 25;
  private static final double TOLERANCE = 0.002;

  private final Contacts contacts;
  private final Cover cover;
  private final Rng random;
  private final List<Found> rows = new ArrayList<>();
  private final Set<IntBuffer> known = new HashSet<>();

  /** By neighbourhood: it is not within the row that is being built. */
  private final boolean[] outside;

  private long size;

  /** Starts with the neighbourhoods that are too frequent to spare. */
  BlockingRows(Contacts contacts, long seed) {
    this.contacts = contacts;
    this.cover = contacts.cover;
    this.random = new Rng(seed);
    outside = new boolean[cover.elements];
    for (int v = 0; v < contacts.nodeCount(); v++) {
      addFrequent(v);
    }
  }

  List<Found> list() {
    return List.copyOf(rows);
  }

  /** The nodes of all rows together. */
  long size() {
    return size;
  }

  /** Leaves out each that holds a smaller one which asks for as many members. */
  private void addFrequent(int node) {
    int[] bySize =
        IntStream.range(contacts.firstNeighbourhood[node], contacts.firstNeighbourhood[node + 1])
            .filter(e -> contacts.snapshots[e] > contacts.spare[node])
            .boxed()
            .sorted(Comparator.comparingInt(cover::covererCount))
            .mapToInt(e -> e)
            .toArray();
    IntList kept = new IntList();
    for (int e : bySize) {
      boolean implied = false;
      for (int i = 0; i < Math.min(kept.size(), MOST_COMPARED) && !implied; i++) {
        implied = cover.demand[kept.get(i)] == cover.demand[e] && holds(e, kept.get(i));
      }
      if (!implied) {
        kept.add(e);
        add(
            node,
            Arrays.copyOfRange(cover.coverers, cover.coverersStart[e], cover.coverersStart[e + 1]));
      }
    }
  }

  private boolean holds(int larger, int smaller) {
    int from = cover.coverersStart[larger];
    for (int i = cover.coverersStart[smaller]; i < cover.coverersStart[smaller + 1]; i++) {
      if (Arrays.binarySearch(
              cover.coverers, from, cover.coverersStart[larger + 1], cover.coverers[i])
          < 0) {
        return false;
      }
    }
    return true;
  }

  private boolean add(int owner, int[] rowContacts) {
    int[] nodes = new int[rowContacts.length];
    Arrays.setAll(nodes, i -> cover.candidateNode[rowContacts[i]]);
    Arrays.sort(nodes);
    if (!known.add(IntBuffer.wrap(nodes))) {
      return false;
    }
    size += nodes.length;
    return rows.add(new Found(owner, nodes));
  }

  /** Adds the rows that the linear relaxation misses, in at most so many rounds. */
  void tighten(int rounds, Budget budget) {
    boolean[] given = contacts.model.given();
    double[] shares = new double[given.length];
    double[] prices = new double[0];
    for (int round = 0; round < rounds && !budget.isStopped(); round++) {
      double[] withGiven = shares.clone();
      Arrays.setAll(withGiven, v -> given[v] ? 1 : withGiven[v]);
      if (addMissed(withGiven) == 0 && round > 0) {
        return;
      }
      Cover relaxed = remainder(given);
      if (relaxed.elements == 0 || round + 1 == rounds) {
        return;
      }
      LpRelaxation relaxation =
          new LpRelaxation(relaxed, shares, Arrays.copyOf(prices, relaxed.elements));
      long work = RELAXATION_ROUNDS * LpRelaxation.workPerRound(relaxed);
      relaxation.improve(Long.MAX_VALUE, TOLERANCE, budget.another(work));
      shares = relaxation.shares();
      prices = relaxation.prices();
    }
  }

  /** What the given nodes leave of the rows, with a candidate for every node. */
  private Cover remainder(boolean[] given) {
    IntList demands = new IntList();
    IntList starts = new IntList();
    IntList coverers = new IntList();
    starts.add(0);
    for (Found row : rows) {
      int demand = Math.min(contacts.redundancy, row.nodes().length);
      for (int v : row.nodes()) {
        demand -= given[v] ? 1 : 0;
      }
      if (demand > 0) {
        for (int v : row.nodes()) {
          coverers.addIf(!given[v], v);
        }
        demands.add(demand);
        starts.add(coverers.size());
      }
    }
    long[] cost = new long[given.length];
    Arrays.setAll(cost, v -> Math.max(1, contacts.model.cost(v)));
    int[] nodes = IntStream.range(0, cost.length).toArray();
    return new Cover(
        cost,
        demands.toArray(),
        starts.toArray(),
        coverers.toArray(),
        nodes,
        new int[demands.size()]);
  }

  /** Adds rows that a set misses, and says how many. With single demands an invalid set has one. */
  int addMissed(boolean[] members) {
    int[] served = contacts.served(members);
    int added = 0;
    for (int v = 0; v < served.length; v++) {
      if (served[v] < contacts.needed[v]) {
        // A member outranks any other node, however seldom that is in reach.
        added += addMissed(v, u -> members[u] ? Integer.MAX_VALUE : 0) ? 1 : 0;
      }
    }
    return added;
  }

  private int addMissed(double[] shares) {
    int added = 0;
    for (int v = 0; v < shares.length; v++) {
      added += contacts.spare[v] > 0 && addMissed(v, u -> shares[u]) ? 1 : 0;
    }
    return added;
  }

  /** Drops contacts while the rest still blocks: first those with most share for a snapshot. */
  private boolean addMissed(int node, IntToDoubleFunction share) {
    int blocked = 0;
    for (int e = contacts.firstNeighbourhood[node];
        e < contacts.firstNeighbourhood[node + 1];
        e++) {
      outside[e] = cover.demand[e] < contacts.redundancy;
      blocked += outside[e] ? 0 : contacts.snapshots[e];
    }
    if (blocked <= contacts.spare[node]) {
      return false;
    }
    int first = contacts.firstContact[node];
    long[] order = new long[contacts.firstContact[node + 1] - first];
    for (int i = 0; i < order.length; i++) {
      double faint = FAINT_SHARE * (1 + random.below(100) / 100.0);
      double worth = Math.max(0, share.applyAsDouble(cover.candidateNode[first + i])) + faint;
      float rank = (float) (Math.max(1, snapshotsWithin(first + i)) / worth);
      order[i] = (long) Float.floatToIntBits(rank) << 32 | (first + i);
    }
    Arrays.sort(order);
    IntList row = new IntList();
    double held = 0;
    for (long ranked : order) {
      int contact = (int) ranked;
      int lost = snapshotsWithin(contact);
      if (blocked - lost > contacts.spare[node]) {
        blocked -= lost;
        for (int i = cover.coversStart[contact]; i < cover.coversStart[contact + 1]; i++) {
          outside[cover.covers[i]] = true;
        }
      } else {
        row.add(contact);
        held += Math.min(1, share.applyAsDouble(cover.candidateNode[contact]));
      }
    }
    return held < MISSED * contacts.redundancy && add(node, row.toArray());
  }

  private int snapshotsWithin(int contact) {
    int snapshots = 0;
    for (int i = cover.coversStart[contact]; i < cover.coversStart[contact + 1]; i++) {
      snapshots += outside[cover.covers[i]] ? 0 : contacts.snapshots[cover.covers[i]];
    }
    return snapshots;
  }
}
