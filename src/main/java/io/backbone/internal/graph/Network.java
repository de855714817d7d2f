package io.backbone.internal.graph;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A graph with its node IDs, costs, roles and link qualities. Immutable.
 *
 * <p>Nodes are numbered in {@link #ID_ORDER}, so nothing computed from a network depends on the
 * order in which its nodes and links were listed.
 */
public final class Network {
  /** Shorter IDs first, then by UTF-16 code unit: "9" comes before "10". */
  public static final Comparator<String> ID_ORDER =
      (a, b) -> a.length() != b.length() ? a.length() - b.length() : a.compareTo(b);

  /** Above this, costs and prices would no longer be exact in a JSON number. */
  public static final double MAX_COST = 1e9;

  /** Decides whether a link is kept. Its quality is NaN when unknown. */
  public interface LinkFilter {
    boolean keeps(int source, int target, double quality);
  }

  /** What is known of each node. A null column holds the default for all. */
  record Nodes(
      String[] ids,
      double @Nullable [] costs,
      Role @Nullable [] roles,
      @Nullable String @Nullable [] names,
      double @Nullable [] xs,
      double @Nullable [] ys,
      @Nullable BitSet gatewayMarks) {}

  private final Nodes nodes;
  private final Graph graph;
  private final double @Nullable [] arcQuality;

  /** Threads that race to work it out come to the same. */
  private @Nullable String digest;

  Network(Nodes nodes, Graph graph, double @Nullable [] arcQuality) {
    this.nodes = nodes;
    this.graph = graph;
    this.arcQuality = arcQuality;
  }

  public Graph graph() {
    return graph;
  }

  /** The {@link GraphDigest}, in lower-case hexadecimal. */
  public String digest() {
    String known = digest;
    if (known == null) {
      known = GraphDigest.of(this);
      digest = known;
    }
    return known;
  }

  public int nodeCount() {
    return graph.nodeCount();
  }

  public int linkCount() {
    return graph.linkCount();
  }

  public String id(int node) {
    return nodes.ids()[node];
  }

  /** The node with this ID, or a negative number if there is none. */
  public int indexOf(String id) {
    return Arrays.binarySearch(nodes.ids(), id, ID_ORDER);
  }

  public double cost(int node) {
    double[] costs = nodes.costs();
    return costs == null ? 1 : costs[node];
  }

  public Role role(int node) {
    Role[] roles = nodes.roles();
    return roles == null ? Role.CANDIDATE : roles[node];
  }

  /** Whether the input's format calls this node a gateway or its coordinator, whatever its role. */
  public boolean isMarkedGateway(int node) {
    BitSet marks = nodes.gatewayMarks();
    return marks != null && marks.get(node);
  }

  /** The same network, in which each marked node that is not excluded has the role of a gateway. */
  public Network withMarkedGateways() {
    BitSet marks = nodes.gatewayMarks();
    if (marks == null || marks.isEmpty()) {
      return this;
    }
    Role[] roles = new Role[nodeCount()];
    Arrays.setAll(roles, v -> marks.get(v) && role(v) != Role.EXCLUDED ? Role.GATEWAY : role(v));
    return new Network(
        new Nodes(nodes.ids(), nodes.costs(), roles, nodes.names(), nodes.xs(), nodes.ys(), marks),
        graph,
        arcQuality);
  }

  public @Nullable String name(int node) {
    @Nullable String[] names = nodes.names();
    return names == null ? null : names[node];
  }

  /** The node's first coordinate (longitude on a map), or NaN. */
  public double x(int node) {
    double[] xs = nodes.xs();
    return xs == null ? Double.NaN : xs[node];
  }

  /** The node's second coordinate (latitude on a map), or NaN. */
  public double y(int node) {
    double[] ys = nodes.ys();
    return ys == null ? Double.NaN : ys[node];
  }

  /** The quality of an arc's link, from 0 to 1, or NaN when none was given. */
  public double quality(int arc) {
    return arcQuality == null ? Double.NaN : arcQuality[arc];
  }

  public boolean hasNames() {
    return nodes.names() != null && Arrays.stream(nodes.names()).anyMatch(Objects::nonNull);
  }

  public boolean hasQualities() {
    return arcQuality != null;
  }

  /** The same nodes with some of the links. The filter sees each once, lower end first. */
  public Network withLinks(LinkFilter filter) {
    LinkList kept = new LinkList();
    for (int v = 0; v < nodeCount(); v++) {
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        if (v < graph.head(arc) && filter.keeps(v, graph.head(arc), quality(arc))) {
          kept.add(v, graph.head(arc), quality(arc));
        }
      }
    }
    return kept.size() == linkCount() ? this : kept.toNetwork(nodes);
  }

  public static <V> Map<String, V> inIdOrder(Map<String, V> byId) {
    Map<String, V> sorted = new TreeMap<>(ID_ORDER);
    sorted.putAll(byId);
    return sorted;
  }
}
