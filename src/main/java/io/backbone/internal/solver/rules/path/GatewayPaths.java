package io.backbone.internal.solver.rules.path;

import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Rooting;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.RowFinder;
import io.backbone.internal.solver.rules.model.Rule;
import io.backbone.internal.solver.rules.model.Scope;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Each node reaches a gateway through members, within the hop limit if there is one. */
public final class GatewayPaths implements Rule {
  private final Scope scope;
  private final Reach reach;
  private final boolean linkedByOthers;
  private final boolean countsHops;
  private final boolean idleMembersHelp;

  /**
   * @param linkedByOthers another rule links the members, to the gateways too
   * @param idleMembersHelp another rule may want a member that is too far out to serve anyone
   */
  public GatewayPaths(Scope scope, boolean linkedByOthers, boolean idleMembersHelp) {
    this.scope = scope;
    this.reach = scope.reach();
    this.linkedByOthers = linkedByOthers;
    this.idleMembersHelp = idleMembersHelp;
    // Under a cap a pinned node may be left unlinked, which only counting hops tells.
    boolean hasStrays =
        scope.isCapped()
            && !linkedByOthers
            && IntStream.range(0, scope.nodeCount())
                .anyMatch(v -> scope.model().pinned(v) && !reach.isGateway(v));
    countsHops = reach.hasHopLimit() || hasStrays;
  }

  @Override
  public void judge(boolean[] members, boolean[] served) {
    int[] hops = reach.hops(members);
    for (int v = 0; v < served.length; v++) {
      served[v] &= hops[v] < Reach.FAR || !reach.isReachable(v);
    }
  }

  @Override
  public List<Row> rows() {
    List<Row> rows =
        countsHops || scope.isCapped() ? new ArrayList<>() : forest().cutRows(scope.model());
    for (int v = 0; v < scope.nodeCount(); v++) {
      // Where all members are linked, any that a relay hears will do.
      if (scope.owesService(v) && !reach.isGateway(v) && (countsHops || !reach.allowed(v))) {
        Row.Reason reason = scope.model().demand(v) > 0 ? Row.Reason.SEPARATOR : Row.Reason.CAUTION;
        rows.add(
            Row.of(v, reach.around(v, reach::canRelay), 1, reason).counting(Row.Counted.RELAYS));
      }
    }
    return rows;
  }

  private BlockForest forest() {
    return new BlockForest(reach.graph(), reach::canRelay, reach::isGateway);
  }

  @Override
  public @Nullable Tracker follow(Selection set) {
    if (countsHops) {
      return new HopCounts(set, idleMembersHelp);
    }
    return linkedByOthers ? null : new CutMembers(set, forest());
  }

  @Override
  public void complete(boolean[] members, long[] weight) {
    if (reach.hasHopLimit()) {
      ShortestPaths.add(scope, members, weight);
    } else {
      SteinerPaths.join(reach, members, weight, true);
    }
  }

  @Override
  public void link(boolean[] members, long[] weight) {
    if (!countsHops) {
      complete(members, weight);
    }
  }

  @Override
  public @Nullable RowFinder rowFinder(Rng rng) {
    return reach.hasHopLimit() ? new Moats(scope, new Shore(), rng) : null;
  }

  /** A moat holds only nodes on paths to a gateway that are short enough. */
  private final class Shore implements Moats.Terrain {
    @Override
    public int demand() {
      return 1;
    }

    @Override
    public int hop() {
      return 1;
    }

    @Override
    public boolean begin(int owner) {
      return scope.model().demand(owner) > 0 && reach.isReachable(owner) && !reach.isGateway(owner);
    }

    @Override
    public boolean isShore(int node) {
      return reach.isGateway(node);
    }

    @Override
    public boolean mayPass(int node, int hops) {
      return reach.canRelay(node) && hops + reach.fewestHops(node) <= reach.hopLimit();
    }
  }

  @Override
  public Rooting rooting(Rooting earlier) {
    return Rooting.GATEWAYS;
  }

  @Override
  public double difficulty() {
    return countsHops ? 2.2 : 1;
  }
}
