package io.backbone.internal.graph;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A graph with its node IDs, {@link Attribute}s and link qualities. Immutable.
 *
 * <p>Nodes are numbered in {@link #ID_ORDER}, so nothing computed from a network depends on the
 * order in which its nodes and links were listed.
 */
public final class NetworkGraph {
  /** Shorter IDs first, then by UTF-16 code unit: "9" comes before "10". */
  public static final Comparator<String> ID_ORDER = NetworkGraph::compareIds;

  /** Above this, costs and prices would no longer be exact in a JSON number. */
  public static final double MAX_COST = 1e9;

  /** Decides whether a link is kept. Its quality is NaN when unknown. */
  public interface LinkFilter {
    boolean keeps(int source, int target, double quality);
  }

  /** In the order of their numbers. */
  record Nodes(String[] ids, AttributeColumns columns) {}

  private final Nodes nodes;
  private final Graph graph;
  private final double @Nullable [] arcQuality;
  private final Provenance provenance;

  /** Threads that race to work it out come to the same. */
  private @Nullable String digest;

  NetworkGraph(Nodes nodes, Graph graph, double @Nullable [] arcQuality, Provenance provenance) {
    this.nodes = nodes;
    this.graph = graph;
    this.arcQuality = arcQuality;
    this.provenance = provenance;
  }

  /** In {@link #ID_ORDER}. Most that are compared are one and the same, which is quick to see. */
  public static int compareIds(String a, String b) {
    return a.equals(b) ? 0 : a.length() != b.length() ? a.length() - b.length() : a.compareTo(b);
  }

  /** What was left out of its input, and under which options. It is no part of the digest. */
  public Provenance provenance() {
    return provenance;
  }

  public NetworkGraph with(Provenance other) {
    return new NetworkGraph(nodes, graph, arcQuality, other);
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

  /** The node's value, or else the attribute's default, which may be null. */
  public <T> @Nullable T get(Attribute<T> attribute, int node) {
    T said = nodes.columns().get(attribute, node);
    return said == null ? attribute.defaultValue() : said;
  }

  /** Whether the input gave any node this attribute. */
  public boolean has(Attribute<?> attribute) {
    return nodes.columns().has(attribute);
  }

  public double cost(int node) {
    double cost = nodes.columns().number(Attribute.COST, node);
    return Double.isNaN(cost) ? 1 : cost;
  }

  public NodeRole role(int node) {
    NodeRole role = nodes.columns().role(node);
    return role == null ? NodeRole.CANDIDATE : role;
  }

  /** The node's own capacity, or a negative number if it has none. */
  public int capacity(int node) {
    double capacity = nodes.columns().number(Attribute.CAPACITY, node);
    return Double.isNaN(capacity) ? -1 : (int) capacity;
  }

  /** Whether the input's format calls this node a gateway or its coordinator, whatever its role. */
  public boolean isMarkedGateway(int node) {
    return Boolean.TRUE.equals(nodes.columns().get(Attribute.MARKED_GATEWAY, node));
  }

  /** The same network, in which each marked node that is not excluded has the role of a gateway. */
  public NetworkGraph withMarkedGateways() {
    if (!has(Attribute.MARKED_GATEWAY)) {
      return this;
    }
    return withRoles(
        v -> isMarkedGateway(v) && role(v) != NodeRole.EXCLUDED ? NodeRole.GATEWAY : role(v));
  }

  public boolean isCurrentMember(int node) {
    return Boolean.TRUE.equals(nodes.columns().get(Attribute.CURRENT_MEMBER, node));
  }

  /** The same network, in which the candidates and sites among these nodes are pinned. */
  public NetworkGraph withPinned(IntPredicate kept) {
    return withRoles(
        v ->
            kept.test(v) && (role(v) == NodeRole.CANDIDATE || role(v) == NodeRole.SITE)
                ? NodeRole.PINNED
                : role(v));
  }

  private NetworkGraph withRoles(IntFunction<NodeRole> roleOf) {
    NodeRole[] roles = new NodeRole[nodeCount()];
    Arrays.setAll(roles, roleOf);
    return new NetworkGraph(
        new Nodes(nodes.ids(), nodes.columns().withRoles(roles)), graph, arcQuality, provenance);
  }

  /** The same network with these costs, by node. */
  public NetworkGraph withCosts(double[] costs) {
    return new NetworkGraph(
        new Nodes(nodes.ids(), nodes.columns().withCosts(costs)), graph, arcQuality, provenance);
  }

  /** The same network with other values, by node. They must have been checked. */
  public NetworkGraph withValues(Map<Integer, Map<Attribute<?>, Object>> values) {
    return new NetworkGraph(
        new Nodes(nodes.ids(), nodes.columns().withValues(values)), graph, arcQuality, provenance);
  }

  public @Nullable String name(int node) {
    return get(Attribute.NAME, node);
  }

  /** The node's first coordinate (longitude on a map), or NaN. */
  public double x(int node) {
    return nodes.columns().number(Attribute.X, node);
  }

  /** The node's second coordinate (latitude on a map), or NaN. */
  public double y(int node) {
    return nodes.columns().number(Attribute.Y, node);
  }

  /** The quality of an arc's link, from 0 to 1, or NaN when none was given. */
  public double quality(int arc) {
    return arcQuality == null ? Double.NaN : arcQuality[arc];
  }

  public boolean hasNames() {
    return has(Attribute.NAME);
  }

  public boolean hasQualities() {
    return arcQuality != null;
  }

  /** The same nodes with some of the links. The filter sees each once, lower end first. */
  public NetworkGraph withLinks(LinkFilter filter) {
    LinkList kept = new LinkList();
    for (int v = 0; v < nodeCount(); v++) {
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        if (v < graph.head(arc) && filter.keeps(v, graph.head(arc), quality(arc))) {
          kept.add(v, graph.head(arc), quality(arc));
        }
      }
    }
    return kept.size() == linkCount() ? this : kept.toNetwork(nodes, provenance);
  }

  /** How many of its links the other lacks, with nodes matched by ID. */
  public int linksMissingFrom(NetworkGraph other) {
    int[] there = Arrays.stream(nodes.ids()).mapToInt(other::indexOf).toArray();
    return withLinks(
            (a, b, quality) ->
                Math.min(there[a], there[b]) < 0 || other.graph.arc(there[a], there[b]) < 0)
        .linkCount();
  }

  public static <V> Map<String, V> inIdOrder(Map<String, V> byId) {
    Map<String, V> sorted = new TreeMap<>(ID_ORDER);
    sorted.putAll(byId);
    return sorted;
  }
}
