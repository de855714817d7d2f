package io.backbone.internal.solver.rules.model;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.cover.Cover;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A network under its rules, as rows to meet and a way in which the members must be linked. */
public final class Problem {
  public final Model model;
  public final Service service;
  public final boolean connected;
  public final boolean survivable;
  public final BlockForest blocks;

  /** Unless the set must survive a failure, one for each node that it has to serve. */
  public final List<Row> rows;

  public final Cover cover;

  /** The members of every valid set. */
  public final boolean[] fixed;

  /** The nodes about which there is a choice, with neighbours close together. */
  public final int[] open;

  public Problem(Model model, Service service, Settings settings) {
    this.model = model;
    this.service = service;
    connected = settings.connected();
    survivable = settings.survivable();
    blocks = new BlockForest(model, service);
    if (survivable) {
      SurvivalRows survival = new SurvivalRows(model, service, blocks);
      rows = survival.rows();
      fixed = survival.singlePoints();
    } else {
      rows = serviceRows(model, service);
      fixed = new boolean[model.nodeCount()];
    }
    cover = Row.cover(rows, model.units().byNode());
    for (int v = 0; v < fixed.length; v++) {
      fixed[v] |= model.pinned(v);
    }
    open = Arrays.stream(blocks.order()).filter(v -> !fixed[v]).toArray();
  }

  public boolean isOpen(int node) {
    return !fixed[node] && service.canRelay(node);
  }

  public boolean[] openNodes() {
    boolean[] marked = new boolean[fixed.length];
    for (int v : open) {
      marked[v] = true;
    }
    return marked;
  }

  /** The fixed nodes, and the open ones among these. */
  public boolean[] adopt(boolean[] members) {
    boolean[] adopted = fixed.clone();
    for (int v : open) {
      adopted[v] = members[v];
    }
    return adopted;
  }

  /** How many nodes some set can serve. */
  public int servable() {
    return (int) IntStream.range(0, fixed.length).filter(service::canServe).count();
  }

  public int leftOut(boolean[] members) {
    return servable() - Indexed.count(service.served(members));
  }

  /** The work of one pass. */
  public long size() {
    return model.nodeCount() + 2L * model.graph().linkCount();
  }

  /** Whether a set that holds the fixed nodes is as connected, or as biconnected, as it must be. */
  public boolean isLinked(boolean[] members) {
    if (!survivable && !connected) {
      return true;
    }
    BlockForest own = new BlockForest(model, service, v -> members[v] && service.canRelay(v));
    if (service.isRooted()) {
      return Arrays.stream(blocks.order())
          .allMatch(v -> !members[v] || (own.block(v) >= 0 && own.above(v) == blocks.above(v)));
    }
    Graph graph = model.graph();
    int[] partOfRegion = new int[members.length];
    int[] partOfBlock = new int[members.length];
    for (int v : own.order()) {
      if (!isOnly(partOfRegion, blocks.region(v), own.region(v))) {
        return false;
      }
      for (int arc = graph.firstArc(v); survivable && arc < graph.endArc(v); arc++) {
        int next = graph.head(arc);
        if (members[next]
            && !isOnly(partOfBlock, blocks.blockOfLink(v, next), own.blockOfLink(v, next))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isOnly(int[] firstPart, int whole, int part) {
    firstPart[whole] = firstPart[whole] == 0 ? part + 1 : firstPart[whole];
    return firstPart[whole] == part + 1;
  }

  /** On the way to a gateway a member too needs a neighbour; otherwise it serves itself. */
  private static List<Row> serviceRows(Model model, Service service) {
    List<Row> rows = new ArrayList<>();
    for (int v = 0; v < model.nodeCount(); v++) {
      if (service.canServe(v) && !service.isGateway(v)) {
        int[] nodes = Row.neighbours(model.graph(), v, service::canRelay);
        if (!service.isRooted() && model.allowed(v)) {
          nodes = Arrays.copyOf(nodes, nodes.length + 1);
          nodes[nodes.length - 1] = v;
        }
        rows.add(new Row(v, nodes, 1, service.isRooted() ? Row.Basis.SEPARATOR : Row.Basis.COVER));
      }
    }
    return rows;
  }
}
