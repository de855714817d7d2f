package io.backbone.internal.solver.across;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.history.History;
import io.backbone.internal.problem.history.History.Neighbourhood;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.cover.Model;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;

/**
 * A history in flat arrays. A contact is a node together with another, or itself, that was ever in
 * its reach and may be chosen. Sites, and neighbourhoods in which none may be chosen, are left out.
 */
public final class Contacts {
  /** For the nodes' costs and roles. */
  final Model model;

  final int redundancy;

  /** Contacts as candidates, each standing for the node in reach; neighbourhoods as elements. */
  final Cover cover;

  /** By neighbourhood. */
  final int[] snapshots;

  /** By node, where its contacts and its neighbourhoods begin. */
  final int[] firstContact;

  final int[] firstNeighbourhood;

  /** By contact, the node that would be served. */
  final int[] owner;

  /** By node, the snapshots in which it must be served, and those it can further do without. */
  final int[] needed;

  final int[] spare;

  private final int[] present;
  private final int[] asked;

  public Contacts(History history, double share) {
    NetworkGraph network = history.network();
    int count = network.nodeCount();
    redundancy = history.settings().redundancy();
    model = new Model(network, redundancy);
    firstContact = new int[count + 1];
    firstNeighbourhood = new int[count + 1];
    present = new int[count];
    asked = new int[count];
    needed = new int[count];
    spare = new int[count];
    IntList reached = new IntList();
    IntList owners = new IntList();
    IntList coverers = new IntList();
    IntList starts = new IntList();
    IntList times = new IntList();
    IntList served = new IntList();
    int[] contactWith = new int[count];
    Arrays.fill(contactWith, -1);
    starts.add(0);
    for (int v = 0; v < count; v++) {
      int servable = 0;
      for (int i = 0;
          network.role(v) != NodeRole.SITE && i < history.neighbourhoods().get(v).size();
          i++) {
        Neighbourhood near = history.neighbourhoods().get(v).get(i);
        present[v] += near.snapshots();
        for (int u : near.nodes()) {
          if (contactWith[u] < firstContact[v] && model.allowed(u)) {
            contactWith[u] = reached.size();
            reached.add(u);
            owners.add(v);
          }
          coverers.addIf(contactWith[u] >= 0, contactWith[u]);
        }
        if (coverers.size() > starts.get(times.size())) {
          starts.add(coverers.size());
          times.add(near.snapshots());
          served.add(v);
          servable += near.snapshots();
        }
      }
      asked[v] = shareOf(present[v], share);
      needed[v] = Math.min(asked[v], servable);
      spare[v] = servable - needed[v];
      firstContact[v + 1] = reached.size();
      firstNeighbourhood[v + 1] = times.size();
    }
    snapshots = times.toArray();
    owner = owners.toArray();
    int[] demand = new int[snapshots.length];
    Arrays.setAll(demand, e -> Math.min(redundancy, starts.get(e + 1) - starts.get(e)));
    long[] cost = new long[owner.length];
    Arrays.fill(cost, 1);
    cover =
        new Cover(
            cost,
            demand,
            starts.toArray(),
            coverers.toArray(),
            reached.toArray(),
            served.toArray());
  }

  /** In decimals, so that 0.7 of 10 is 7. */
  private static int shareOf(int snapshots, double share) {
    return BigDecimal.valueOf(share)
        .multiply(BigDecimal.valueOf(snapshots))
        .setScale(0, RoundingMode.CEILING)
        .intValueExact();
  }

  int nodeCount() {
    return needed.length;
  }

  /** The snapshots in which a node wants service; 0 for a site. */
  public int present(int node) {
    return present[node];
  }

  /** Whether a node has so many to choose from in too few snapshots to meet the share. */
  public boolean lacksChoice(int node, int members) {
    int enough = 0;
    for (int e = firstNeighbourhood[node]; e < firstNeighbourhood[node + 1]; e++) {
      enough += cover.covererCount(e) >= members ? snapshots[e] : 0;
    }
    return enough < asked[node];
  }

  /** By node, the snapshots in which these members serve it. */
  public int[] served(boolean[] members) {
    int[] have = cover.coverage(cover.candidatesAmong(members));
    int[] served = new int[nodeCount()];
    for (int e = 0; e < have.length; e++) {
      served[cover.elementNode[e]] += have[e] >= cover.demand[e] ? snapshots[e] : 0;
    }
    return served;
  }
}
