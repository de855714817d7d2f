package io.backbone.internal.solver.rules.path;

import io.backbone.internal.solver.cover.IntList;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;

/**
 * Keeps each member's hops from a gateway. A member relays while it is nearer than the limit, and
 * may not leave if that would push another beyond it.
 */
final class HopCounts implements Tracker {
  /** A member that is too far from a gateway to serve anyone. */
  private static final int IDLE = Reach.FAR;

  private final Selection set;
  private final int hopLimit;
  private final boolean idleMembersHelp;
  private final int[] level;
  private final Refusals refusals;
  private final IntList queue = new IntList();
  private final IntList orphans = new IntList();
  private final boolean[] orphaned;

  /** An orphan's hops by the best new path that has been found. */
  private final int[] rerouted;

  /** The member whose orphans have just been rerouted, or -1. */
  private int prepared = -1;

  private int sight = Integer.MAX_VALUE;

  HopCounts(Selection set, boolean idleMembersHelp) {
    this.set = set;
    this.idleMembersHelp = idleMembersHelp;
    hopLimit = set.problem.reach.hopLimit();
    level = set.problem.reach.hops(set.toArray());
    refusals = new Refusals(set);
    orphaned = new boolean[level.length];
    rerouted = new int[level.length];
    for (int v = 0; v < level.length; v++) {
      setLevel(v, set.has(v) ? levelAt(level[v]) : IDLE);
    }
  }

  @Override
  public void focus(int[] cell, int members) {
    sight = members;
    refusals.clear();
  }

  @Override
  public boolean mayJoin(int node) {
    return idleMembersHelp || levelAt(nearestParent(node) + 1) < IDLE;
  }

  @Override
  public void joined(int node) {
    prepared = -1;
    refusals.joined(node);
    level[node] = levelAt(nearestParent(node) + 1);
    queue.clear();
    queue.add(node);
    for (int head = 0; head < queue.size(); head++) {
      int v = queue.get(head);
      int onward = levelAt(level[v] + 1);
      for (int i = 0; i < set.nearCount(v); i++) {
        int next = set.near(v, i);
        if (onward < level[next]) {
          setLevel(next, onward);
          queue.add(next);
        }
      }
      set.spend(set.nearCount(v));
    }
  }

  @Override
  public boolean letsRelay(int node) {
    return level[node] < IDLE;
  }

  @Override
  public boolean holds(int member) {
    for (int i = 0; i < set.nearCount(member); i++) {
      int next = set.near(member, i);
      if (set.nearCount(next) == 1 && level[next] == level[member] + 1) {
        return true;
      }
    }
    return refusals.has(member);
  }

  @Override
  public boolean mayLeave(int member) {
    boolean may = prepare(member, sight);
    // With all in sight, the rows are left to tell what is lost.
    int spared = sight == Integer.MAX_VALUE ? sight : idleMembersHelp ? 1 : 0;
    for (int i = 1; may && i < orphans.size(); i++) {
      int v = orphans.get(i);
      may = rerouted[v] < IDLE || set.problem.model.pinned(v) || spared-- > 0;
    }
    if (!may) {
      refusals.add(member);
    }
    return may;
  }

  @Override
  public void left(int member) {
    if (prepared != member) {
      prepare(member, Integer.MAX_VALUE);
    }
    prepared = -1;
    level[member] = IDLE;
    for (int i = 1; i < orphans.size(); i++) {
      setLevel(orphans.get(i), rerouted[orphans.get(i)]);
    }
  }

  private void setLevel(int node, int hops) {
    level[node] = hops;
    set.setRelaying(node, hops < IDLE);
  }

  /** Finds new paths for those that lose theirs, unless they are more than {@code most}. */
  private boolean prepare(int member, int most) {
    findOrphans(member, most);
    boolean few = orphans.size() <= most;
    if (few) {
      reroute();
    }
    for (int i = 0; i < orphans.size(); i++) {
      orphaned[orphans.get(i)] = false;
    }
    prepared = few ? member : -1;
    return few;
  }

  /** Lists the member and those whose every shortest path leads through it, nearest first. */
  private void findOrphans(int member, int most) {
    orphans.clear();
    orphans.add(member);
    orphaned[member] = true;
    for (int head = 0; head < orphans.size() && orphans.size() <= most; head++) {
      int v = orphans.get(head);
      for (int i = 0; i < set.nearCount(v); i++) {
        int next = set.near(v, i);
        if (!orphaned[next] && level[next] == level[v] + 1 && nearestParent(next) > level[v]) {
          orphaned[next] = true;
          orphans.add(next);
        }
      }
      set.spend(2L + set.nearCount(v));
    }
  }

  private int nearestParent(int node) {
    if (set.problem.reach.isGateway(node)) {
      return -1;
    }
    int nearest = IDLE;
    for (int i = 0; i < set.nearCount(node); i++) {
      int next = set.near(node, i);
      nearest = orphaned[next] ? nearest : Math.min(nearest, level[next]);
    }
    set.spend(2L + set.nearCount(node));
    return nearest;
  }

  private void reroute() {
    queue.clear();
    rerouted[orphans.get(0)] = 0;
    for (int i = 1; i < orphans.size(); i++) {
      int v = orphans.get(i);
      rerouted[v] = levelAt(nearestParent(v) + 1);
      queue.addIf(rerouted[v] < IDLE, v);
    }
    for (int head = 0; head < queue.size(); head++) {
      int v = queue.get(head);
      int onward = levelAt(rerouted[v] + 1);
      for (int i = 0; i < set.nearCount(v); i++) {
        int next = set.near(v, i);
        if (orphaned[next] && onward < rerouted[next]) {
          rerouted[next] = onward;
          queue.add(next);
        }
      }
      set.spend(2L + set.nearCount(v));
    }
  }

  private int levelAt(int hops) {
    return hops < hopLimit ? hops : IDLE;
  }
}
