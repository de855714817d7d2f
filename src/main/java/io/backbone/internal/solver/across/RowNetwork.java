package io.backbone.internal.solver.across;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.result.Across;
import io.backbone.internal.solver.cover.Model;
import java.util.Arrays;
import java.util.List;

/**
 * Rows as a network, so that the solver of plain covers takes them as they are. Each row is a node
 * that needs cover and may not be chosen. The history's nodes may be chosen, and need none.
 */
public final class RowNetwork {
  private final NetworkGraph history;
  private final List<BlockingRows.Found> rows;
  private final String prefix;
  private final Model model;

  /** By node of the history, its node here. */
  private final int[] place;

  RowNetwork(Contacts contacts, List<BlockingRows.Found> rows) {
    this.history = contacts.model.network();
    this.rows = rows;
    prefix = unusedPrefix(history);
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int v = 0; v < history.nodeCount(); v++) {
      NodeRole role = history.role(v);
      builder.cost(builder.node(history.id(v)), history.cost(v));
      builder.role(v, role == NodeRole.CANDIDATE ? NodeRole.SITE : role);
    }
    for (int i = 0; i < rows.size(); i++) {
      int row = builder.node(prefix + i);
      builder.role(row, NodeRole.EXCLUDED);
      builder.cost(row, 0);
      for (int v : rows.get(i).nodes()) {
        builder.link(row, v);
      }
    }
    NetworkGraph network = builder.build();
    model = new Model(network, contacts.redundancy);
    place = new int[history.nodeCount()];
    Arrays.setAll(place, v -> network.indexOf(history.id(v)));
  }

  private static String unusedPrefix(NetworkGraph network) {
    String prefix = "#";
    for (int v = 0; v < network.nodeCount(); v++) {
      while (network.id(v).startsWith(prefix)) {
        prefix += "#";
      }
    }
    return prefix;
  }

  public Model model() {
    return model;
  }

  public boolean isRow(String id) {
    return id.startsWith(prefix);
  }

  public Across.Blocker row(String id) {
    BlockingRows.Found row = rows.get(Integer.parseInt(id.substring(prefix.length())));
    return new Across.Blocker(
        history.id(row.owner()), Arrays.stream(row.nodes()).mapToObj(history::id).toList());
  }

  boolean[] toHistory(boolean[] members) {
    boolean[] there = new boolean[place.length];
    for (int v = 0; v < place.length; v++) {
      there[v] = members[place[v]];
    }
    return there;
  }

  public boolean[] fromHistory(boolean[] members) {
    boolean[] here = new boolean[model.nodeCount()];
    for (int v = 0; v < place.length; v++) {
      here[place[v]] = members[v];
    }
    return here;
  }
}
