package io.backbone.internal.solver.rules.model;

import io.backbone.internal.solver.cover.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Each node has so many members in reach, itself included. */
public final class Covering implements Rule {
  private final Scope scope;
  private final int[] demand;

  /** Takes each node's demand, which the model has too unless the node may be left out. */
  public Covering(Scope scope, int[] demand) {
    this.scope = scope;
    this.demand = demand;
  }

  @Override
  public void judge(boolean[] members, boolean[] served) {
    int[] have = scope.model().coverage(members);
    for (int v = 0; v < served.length; v++) {
      served[v] &= have[v] >= demand[v];
    }
  }

  @Override
  public List<Row> rows() {
    List<Row> rows = new ArrayList<>(demand.length);
    Model model = scope.model();
    for (int v = 0; v < demand.length; v++) {
      if (scope.owed()[v] && demand[v] > 0) {
        Row.Reason reason = model.demand(v) > 0 ? Row.Reason.COVER : Row.Reason.CAUTION;
        rows.add(Row.of(v, scope.reach().inReach(v, model::allowed), demand[v], reason));
      }
    }
    return rows;
  }

  @Override
  public boolean keepsDominance() {
    return Arrays.stream(demand).allMatch(each -> each <= 1);
  }
}
