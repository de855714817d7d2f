package io.backbone.internal.solver.across;

import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.IndexSet;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.cover.Rng;
import java.util.Arrays;

/**
 * Local search for a set that serves each node often enough. It swaps members while staying below
 * the best cost, and a node that stays short weighs ever more.
 */
final class ShareSearch {
  private static final int SAMPLED_MEMBERS = 50;
  private static final int FIRST_WEIGHT = 40;

  /** The penalty for falling short at all, and on top of it for having no service. */
  private static final int SHORT_PENALTY = 128;

  private static final int UNSERVED_PENALTY = 128;

  private final Contacts contacts;
  private final Model model;
  private final Cover cover;
  private final Rng random;
  private final boolean[] given;
  private final boolean[] members;
  private final IndexSet removable;
  private final IndexSet shortNodes;

  /** By node, the contacts in which it is the one in reach. */
  private final int[][] reaches;

  /** By neighbourhood, its members. */
  private final int[] have;

  /** By contact, the snapshots that its owner wins or loses if the node in reach changes sides. */
  private final int[] swing;

  /** By contact, its part of the score. */
  private final long[] stake;

  /** By node, the penalty that its joining saves or its leaving costs. */
  private final long[] score;

  private final int[] served;
  private final long[] weight;
  private final long[] lastMoved;
  private long moves;
  private long cost;
  private long work;

  /** Starts from any allowed set. */
  ShareSearch(Contacts contacts, boolean[] start, long seed) {
    this.contacts = contacts;
    model = contacts.model;
    cover = contacts.cover;
    random = new Rng(seed);
    int count = contacts.nodeCount();
    given = model.given();
    members = new boolean[count];
    removable = new IndexSet(count);
    shortNodes = new IndexSet(count);
    reaches = reaches(cover, count);
    have = new int[cover.elements];
    swing = new int[cover.candidates];
    stake = new long[cover.candidates];
    score = new long[count];
    served = new int[count];
    weight = new long[count];
    lastMoved = new long[count];
    Arrays.fill(weight, FIRST_WEIGHT);
    for (int e = 0; e < cover.elements; e++) {
      for (int i = cover.coverersStart[e]; i < cover.coverersStart[e + 1]; i++) {
        swing[cover.coverers[i]] += cover.demand[e] == 1 ? contacts.snapshots[e] : 0;
      }
    }
    for (int v = 0; v < count; v++) {
      if (isShort(v)) {
        shortNodes.add(v);
      }
      rescore(v);
    }
    for (int v = 0; v < count; v++) {
      if (start[v] || given[v]) {
        flip(v);
      }
    }
  }

  private static int[][] reaches(Cover cover, int count) {
    int[] left = new int[count];
    for (int node : cover.candidateNode) {
      left[node]++;
    }
    int[][] reaches = new int[count][];
    Arrays.setAll(reaches, v -> new int[left[v]]);
    for (int contact = 0; contact < cover.candidates; contact++) {
      int node = cover.candidateNode[contact];
      reaches[node][--left[node]] = contact;
    }
    return reaches;
  }

  /**
   * The cheapest valid set found, in which every member that is not pinned is needed. Call once.
   */
  boolean[] cheapest(long lowerBound, Budget budget) {
    while (shortNodes.size() > 0) {
      flip(bestToJoin(-1));
    }
    prune(given);
    boolean[] best = members.clone();
    long bestCost = cost;
    int left = -1;
    work = 0;
    while (bestCost > lowerBound && !budget.isOver()) {
      int joined = -1;
      if (shortNodes.size() > 0) {
        joined = bestToJoin(left);
        flip(joined);
      }
      while (removable.size() > 0 && (cost >= bestCost || shortNodes.size() == 0)) {
        if (cost < bestCost) {
          best = members.clone();
          bestCost = cost;
        }
        left = bestToLeave(joined);
        flip(left);
      }
      if (shortNodes.size() == 0) {
        best = members.clone(); // The given nodes are enough.
        break;
      }
      for (int i = 0; i < shortNodes.size(); i++) {
        weight[shortNodes.at(i)]++;
        rescore(shortNodes.at(i));
      }
      budget.spend(work);
      work = 0;
    }
    return withoutSpares(best);
  }

  private boolean[] withoutSpares(boolean[] set) {
    boolean[] pinned = new boolean[set.length];
    for (int v = 0; v < set.length; v++) {
      pinned[v] = model.pinned(v);
      if (members[v] != set[v]) {
        flip(v);
      }
    }
    prune(given);
    prune(pinned);
    return members;
  }

  /** In a valid set, a member with no score is not needed. */
  private void prune(boolean[] kept) {
    for (int v = 0; v < members.length; v++) {
      if (members[v] && !kept[v] && score[v] == 0) {
        flip(v);
      }
    }
  }

  /** For any node that is short. The one that has just left joins only if no other can. */
  private int bestToJoin(int justLeft) {
    int node = shortNodes.at(random.below(shortNodes.size()));
    int best = -1;
    for (int c = contacts.firstContact[node]; c < contacts.firstContact[node + 1]; c++) {
      int v = cover.candidateNode[c];
      boolean helps = swing[c] > 0 || contacts.redundancy > 1;
      if (!members[v] && helps && v != justLeft && (best < 0 || outranks(v, best, 1))) {
        best = v;
      }
    }
    return best < 0 ? justLeft : best;
  }

  /** The one that has just joined leaves only if no other is found. */
  private int bestToLeave(int justJoined) {
    boolean sampled = removable.size() > SAMPLED_MEMBERS;
    int best = -1;
    for (int i = 0; i < Math.min(SAMPLED_MEMBERS, removable.size()); i++) {
      int v = removable.at(sampled ? random.below(removable.size()) : i);
      if (v != justJoined && (best < 0 || outranks(v, best, -1))) {
        best = v;
      }
    }
    work += SAMPLED_MEMBERS;
    return best < 0 ? justJoined : best;
  }

  /** By score for a unit of cost, higher or lower as the sign says, and then by age. */
  private boolean outranks(int node, int other, int sign) {
    double own = (double) score[node] * (double) model.cost(other);
    double rival = (double) score[other] * (double) model.cost(node);
    return own == rival ? lastMoved[node] < lastMoved[other] : (own > rival) == (sign > 0);
  }

  private void flip(int node) {
    boolean joins = !members[node];
    members[node] = joins;
    lastMoved[node] = ++moves;
    cost += joins ? model.cost(node) : -model.cost(node);
    if (!given[node] && joins) {
      removable.add(node);
    } else if (!given[node]) {
      removable.remove(node);
    }
    for (int contact : reaches[node]) {
      int owner = contacts.owner[contact];
      boolean wasShort = isShort(owner);
      served[owner] += joins ? swing[contact] : -swing[contact];
      for (int i = cover.coversStart[contact]; i < cover.coversStart[contact + 1]; i++) {
        recount(cover.covers[i], contact, joins);
      }
      work += cover.coverCount(contact);
      if (wasShort && !isShort(owner)) {
        shortNodes.remove(owner);
      } else if (!wasShort && isShort(owner)) {
        shortNodes.add(owner);
      }
      rescore(owner);
    }
  }

  /** A member swings a neighbourhood that has just enough; any other node, one that lacks one. */
  private void recount(int neighbourhood, int moved, boolean joins) {
    int lower = joins ? have[neighbourhood]++ : --have[neighbourhood];
    int lacking = cover.demand[neighbourhood] - lower;
    if (lacking < 0 || lacking > 2) {
      return;
    }
    int change = joins ? contacts.snapshots[neighbourhood] : -contacts.snapshots[neighbourhood];
    int ofMember = lacking == 1 ? change : lacking == 0 ? -change : 0;
    int ofOther = lacking == 2 ? change : lacking == 1 ? -change : 0;
    int end = cover.coverersStart[neighbourhood + 1];
    for (int i = cover.coverersStart[neighbourhood]; i < end; i++) {
      int contact = cover.coverers[i];
      if (contact != moved) {
        swing[contact] += members[cover.candidateNode[contact]] ? ofMember : ofOther;
      }
    }
    work += cover.covererCount(neighbourhood);
  }

  private void rescore(int owner) {
    int needed = contacts.needed[owner];
    int lacking = needed - served[owner];
    long now = penalty(lacking, needed);
    for (int c = contacts.firstContact[owner]; c < contacts.firstContact[owner + 1]; c++) {
      int v = cover.candidateNode[c];
      long then = penalty(members[v] ? lacking + swing[c] : lacking - swing[c], needed);
      long staked = weight[owner] * Math.abs(then - now);
      score[v] += staked - stake[c];
      stake[c] = staked;
    }
    work += 1 + contacts.firstContact[owner + 1] - contacts.firstContact[owner];
  }

  private static long penalty(int lacking, int needed) {
    return lacking <= 0 ? 0 : SHORT_PENALTY + (long) UNSERVED_PENALTY * lacking / needed;
  }

  private boolean isShort(int node) {
    return served[node] < contacts.needed[node];
  }
}
