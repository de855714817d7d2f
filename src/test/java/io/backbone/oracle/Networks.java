package io.backbone.oracle;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** Small networks for tests: written out, or random from a seed. */
public final class Networks {
  /** The kinds of cost that stress different arithmetic. */
  public enum Costs {
    UNIT,
    WHOLE,
    WITH_ZEROS,
    TENTHS,
    ANY_DOUBLE,
    HUGE,
    FAR_APART;

    public double draw(Random random) {
      return switch (this) {
        case UNIT -> 1;
        case WHOLE -> 1 + random.nextInt(10);
        case WITH_ZEROS -> random.nextInt(3);
        case TENTHS -> (1 + random.nextInt(30)) / 10.0;
        case ANY_DOUBLE -> 5 * random.nextDouble();
        case HUGE -> 1e9 - random.nextInt(3);
        case FAR_APART -> Math.pow(10, random.nextInt(22) - 12);
      };
    }
  }

  private Networks() {}

  /**
   * Reads words such as {@code a-b}, {@code a-b@0.7}, {@code a=2.5}, {@code a:pinned}, {@code a#3}
   * (a capacity) and {@code a}.
   */
  public static NetworkGraph of(String text) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (String word : text.isBlank() ? new String[0] : text.strip().split("\\s+")) {
      String[] parts = word.split("[-@=:#]");
      int node = builder.node(parts[0]);
      if (word.contains("=")) {
        builder.cost(node, Double.parseDouble(parts[1]));
      } else if (word.contains("#")) {
        builder.set(Attribute.CAPACITY, node, Integer.parseInt(parts[1]));
      } else if (word.contains(":")) {
        builder.role(node, NodeRole.parse(parts[1], parts[0]));
      } else if (word.contains("@")) {
        builder.link(node, builder.node(parts[1]), Double.parseDouble(parts[2]));
      } else if (word.contains("-")) {
        builder.link(node, builder.node(parts[1]));
      }
    }
    return builder.build();
  }

  /** From one node up to {@code mostNodes}, of any density, kind of cost and mix of roles. */
  public static NetworkGraph random(Random random, int mostNodes) {
    int count = random.nextBoolean() ? mostNodes : Math.max(1, random.nextInt(mostNodes + 1));
    double degree = 1 + 5 * random.nextDouble() * random.nextDouble();
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int v = 0; v < count; v++) {
      builder.node("n" + v);
      for (int u = 0; u < v; u++) {
        if (random.nextDouble() * count < degree || (u == v - 1 && random.nextBoolean())) {
          builder.link(u, v, (2 + random.nextInt(9)) / 10.0);
        }
      }
    }
    Costs costs = Costs.values()[random.nextInt(Costs.values().length)];
    return varied(builder.build(), random, costs, random.nextInt(3) * 0.15);
  }

  /**
   * The same links with random costs, and this share of nodes excluded and a quarter of it pinned.
   */
  public static NetworkGraph varied(
      NetworkGraph network, Random random, Costs costs, double excluded) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int v = 0; v < network.nodeCount(); v++) {
      int node = builder.node(network.id(v));
      double draw = random.nextDouble();
      builder.cost(node, costs.draw(random));
      builder.role(
          node,
          draw < excluded
              ? NodeRole.EXCLUDED
              : draw < 1.25 * excluded ? NodeRole.PINNED : NodeRole.CANDIDATE);
    }
    links(network).forEach(link -> link.addTo(builder));
    return builder.build();
  }

  /** The same network, in which these nodes are gateways. */
  public static NetworkGraph withGateways(NetworkGraph network, int... gateways) {
    Set<Integer> wanted = Arrays.stream(gateways).boxed().collect(Collectors.toSet());
    return edited(
        network, Attribute.ROLE, v -> wanted.contains(v) ? NodeRole.GATEWAY : network.role(v));
  }

  /** A copy with other values of one attribute; null stands for none. */
  public static NetworkGraph edited(
      NetworkGraph network, Attribute<?> edited, IntFunction<Object> values) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int v = 0; v < network.nodeCount(); v++) {
      int node = v;
      builder.describe(
          builder.node(network.id(v)),
          attribute -> attribute == edited ? values.apply(node) : network.get(attribute, node));
    }
    links(network).forEach(link -> link.addTo(builder));
    return builder.build();
  }

  /** As {@link #of} reads it, less the qualities. */
  public static String text(NetworkGraph network) {
    StringBuilder text = new StringBuilder();
    for (int v = 0; v < network.nodeCount(); v++) {
      String id = network.id(v);
      text.append(network.role(v) == NodeRole.CANDIDATE ? id : id + ":" + network.role(v).label())
          .append(' ');
      text.append(network.cost(v) == 1 ? "" : id + "=" + network.cost(v) + " ");
      text.append(network.capacity(v) < 0 ? "" : id + "#" + network.capacity(v) + " ");
    }
    links(network).forEach(link -> text.append(link.a()).append('-').append(link.b()).append(' '));
    return text.toString().strip();
  }

  /** The same network, listed in another order and with links turned round. */
  public static NetworkGraph shuffled(NetworkGraph network, Random random) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    List<Edge> links = links(network);
    Collections.shuffle(links, random);
    for (Edge link : links) {
      (random.nextBoolean() ? link : new Edge(link.b(), link.a(), link.quality())).addTo(builder);
    }
    for (int v = network.nodeCount() - 1; v >= 0; v--) {
      copyNode(network, v, builder);
    }
    return builder.build();
  }

  /**
   * The network a moment later: a few links change, and a node may leave, join or change its role.
   */
  public static NetworkGraph disturbed(NetworkGraph network, Random random) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    int count = network.nodeCount();
    int leaving = random.nextInt(3 * count + 1);
    int changing = random.nextInt(3 * count + 1);
    List<String> ids = new ArrayList<>();
    for (int v = 0; v < count; v++) {
      if (v == leaving) {
        continue;
      }
      ids.add(network.id(v));
      if (v == changing) {
        builder.role(builder.node(network.id(v)), NodeRole.values()[random.nextInt(3)]);
      } else {
        copyNode(network, v, builder);
      }
    }
    for (Edge link : links(network)) {
      if (builder.has(link.a()) && builder.has(link.b()) && random.nextInt(2 * count) > 1) {
        double quality = random.nextInt(8) == 0 ? random.nextInt(11) / 10.0 : link.quality();
        new Edge(link.a(), link.b(), quality).addTo(builder);
      }
    }
    if (ids.isEmpty() || random.nextInt(4) == 0) {
      ids.add("new" + random.nextInt(3));
    }
    for (int i = 0; i < 2; i++) {
      String a = ids.get(i == 0 ? ids.size() - 1 : random.nextInt(ids.size()));
      new Edge(a, ids.get(random.nextInt(ids.size())), 1).addTo(builder);
    }
    return builder.build();
  }

  private static void copyNode(NetworkGraph network, int v, NetworkBuilder builder) {
    builder.describe(builder.node(network.id(v)), attribute -> network.get(attribute, v));
  }

  private static List<Edge> links(NetworkGraph network) {
    Graph graph = network.graph();
    List<Edge> links = new ArrayList<>();
    for (int v = 0; v < graph.nodeCount(); v++) {
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        if (v < graph.head(arc)) {
          links.add(new Edge(network.id(v), network.id(graph.head(arc)), network.quality(arc)));
        }
      }
    }
    return links;
  }

  private record Edge(String a, String b, double quality) {
    void addTo(NetworkBuilder builder) {
      if (Double.isNaN(quality)) {
        builder.link(builder.node(a), builder.node(b));
      } else {
        builder.link(builder.node(a), builder.node(b), quality);
      }
    }
  }

  /** The same network with these current members. */
  public static NetworkGraph withCurrent(NetworkGraph network, IntPredicate current) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    Graph graph = network.graph();
    for (int v = 0; v < network.nodeCount(); v++) {
      int node = builder.node(network.id(v));
      builder.describe(node, attribute -> network.get(attribute, node));
      builder.set(Attribute.CURRENT_MEMBER, node, current.test(v));
      for (int arc = graph.firstArc(v); arc < graph.endArc(v) && graph.head(arc) < v; arc++) {
        builder.linkOfAnyQuality(v, graph.head(arc), network.quality(arc));
      }
    }
    return builder.build();
  }
}
