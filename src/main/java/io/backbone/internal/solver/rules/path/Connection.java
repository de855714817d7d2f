package io.backbone.internal.solver.rules.path;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Rooting;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.Rule;
import io.backbone.internal.solver.rules.model.Scope;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** The members of each region, a component of the nodes that may be chosen, reach each other. */
public final class Connection implements Rule {
  private final Scope scope;
  private final Reach reach;
  private final BlockForest regions;
  private final boolean joinsNodes;

  /**
   * @param joinsNodes any two nodes that can reach each other do so through members, too. Covering
   *     sees to that, unless a node is not to be covered or hears two regions.
   */
  public Connection(Scope scope, boolean joinsNodes) {
    this.scope = scope;
    this.reach = scope.reach();
    this.joinsNodes = joinsNodes;
    regions = new BlockForest(reach.graph(), reach::allowed, null);
  }

  /** The number of connected parts of a set. */
  public static int parts(Graph graph, boolean[] members) {
    return new Blocks(graph).analyse(members, null, v -> true);
  }

  /** The owed nodes that must have a member in reach, since they can reach one that is not. */
  public static boolean[] farSighted(Reach reach, boolean[] owed) {
    BlockForest regions = new BlockForest(reach.graph(), reach::allowed, null);
    boolean[] found = new boolean[owed.length];
    forEachRegionHeard(reach, regions, owed, (v, relays, needed) -> found[v] |= needed);
    return found;
  }

  private interface Hearing {
    void accept(int node, int[] relays, boolean needed);
  }

  private static void forEachRegionHeard(
      Reach reach, BlockForest regions, boolean[] owed, Hearing hearing) {
    int[] owedIn = new int[owed.length];
    Arrays.stream(regions.order()).forEach(v -> owedIn[regions.region(v)] += owed[v] ? 1 : 0);
    for (int v = 0; v < owed.length; v++) {
      int[] inReach = owed[v] ? reach.inReach(v, reach::allowed) : new int[0];
      for (int[] relays : Indexed.grouped(inReach, regions::region)) {
        long heard = Arrays.stream(relays).filter(u -> owed[u]).count();
        hearing.accept(v, relays, heard < owedIn[regions.region(relays[0])]);
      }
    }
  }

  @Override
  public void judge(boolean[] members, boolean[] served) {
    if (scope.isCapped()) {
      return;
    }
    if (joinsNodes) {
      Sides.separate(scope.reach(), members, served, false);
    } else {
      clearStrays(members, served, v -> scope.model().demand(v) > 0);
    }
  }

  @Override
  public boolean allows(boolean[] members) {
    boolean[] joined = members.clone();
    clearStrays(members, joined, v -> true);
    return Arrays.equals(joined, members);
  }

  /** Clears the members that count and lie apart from the first such one of their region. */
  private void clearStrays(boolean[] members, boolean[] marks, IntPredicate counts) {
    BlockForest own = new BlockForest(reach.graph(), v -> members[v], null);
    int[] firstPart = new int[members.length];
    for (int v : own.order()) {
      if (counts.test(v)) {
        int region = regions.region(v);
        firstPart[region] = firstPart[region] == 0 ? own.region(v) + 1 : firstPart[region];
        marks[v] &= firstPart[region] == own.region(v) + 1;
      }
    }
  }

  @Override
  public List<Row> rows() {
    List<Row> rows = scope.isCapped() ? new ArrayList<>() : regions.cutRows(scope.model());
    if (joinsNodes && !scope.isCapped()) {
      forEachRegionHeard(
          reach,
          regions,
          scope.owed(),
          (v, relays, needed) -> {
            if (!reach.allowed(v) || scope.model().demand(v) == 0) {
              rows.add(Row.of(v, relays, 1, needed ? Row.Reason.RULE : Row.Reason.CAUTION));
            }
          });
    }
    return rows;
  }

  @Override
  public Tracker follow(Selection set) {
    return new CutMembers(set, regions);
  }

  @Override
  public void complete(boolean[] members, long[] weight) {
    SteinerPaths.join(reach, members, weight, false);
  }

  @Override
  public void link(boolean[] members, long[] weight) {
    complete(members, weight);
  }

  @Override
  public Rooting rooting(Rooting earlier) {
    return Rooting.REGIONS;
  }
}
