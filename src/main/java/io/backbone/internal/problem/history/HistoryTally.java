package io.backbone.internal.problem.history;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.history.History.Neighbourhood;
import java.math.BigInteger;
import java.nio.IntBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes one network's snapshots, in any order, and keeps none of them: its memory grows only with
 * the distinct neighbourhoods.
 */
public final class HistoryTally {
  private static final List<Attribute<?>> DESCRIBED =
      List.of(Attribute.COST, Attribute.ROLE, Attribute.NAME, Attribute.X, Attribute.Y);
  private static final BigInteger DIGESTS = BigInteger.ONE.shiftLeft(256);

  private static final class Seen {
    final int handle;
    final String id;
    final @Nullable Object[] attributes = new Object[DESCRIBED.size()];

    /** Snapshots by the handles of the neighbours, which a buffer compares by content. */
    final Map<IntBuffer, Integer> neighbours = new HashMap<>();

    Instant described = Instant.MIN;

    Seen(int handle, String id) {
      this.handle = handle;
      this.id = id;
    }
  }

  private final String networkId;
  private final Settings base;
  private final Map<String, Seen> byId = new HashMap<>();
  private final List<Seen> nodes = new ArrayList<>();
  private Settings settings;
  private Provenance provenance = Provenance.NONE;
  private BigInteger digest = BigInteger.ZERO;
  private int snapshots;
  private @Nullable Instant from;
  private @Nullable Instant to;

  /** Throws an {@link InputException} that names any option that cannot be kept. */
  public HistoryTally(String networkId, Settings base) {
    this.networkId = networkId;
    this.base = AcrossRules.checked(base);
    this.settings = this.base;
  }

  public int snapshots() {
    return snapshots;
  }

  /**
   * Counts a snapshot.
   *
   * @throws InputException if it has no nodes, or asks for what cannot be kept; it is not counted
   */
  public void add(Snapshot snapshot) {
    NetworkGraph asSent = snapshot.network();
    if (asSent.nodeCount() == 0) {
      throw InputException.impossible(Snapshot.NO_NODES);
    }
    settings = settingsFor(snapshot);
    double least = settings.minQuality();
    NetworkGraph network =
        least == 0 ? asSent : asSent.withLinks((a, b, quality) -> !(quality < least));
    Instant time = snapshot.timestamp();
    if (time != null) {
      time = time.truncatedTo(ChronoUnit.MILLIS); // as the topics keep it
      from = from == null || time.isBefore(from) ? time : from;
      to = to == null || time.isAfter(to) ? time : to;
    }
    count(network, time != null ? time : to != null ? to : Instant.MIN);
    snapshots++;
    digest = digest.add(new BigInteger(network.digest(), 16)).mod(DIGESTS);
    provenance =
        asSent
            .provenance()
            .omitting(provenance.omitted())
            .omitting(Provenance.WEAK_LINKS, asSent.linkCount() - network.linkCount());
  }

  private Settings settingsFor(Snapshot snapshot) {
    Settings own = AcrossRules.checked(snapshot.overrides().applyTo(base));
    NetworkGraph network = snapshot.network();
    for (int v = 0; network.has(Attribute.CAPACITY) && v < network.nodeCount(); v++) {
      if (network.capacity(v) >= 0) {
        throw AcrossRules.refusal("the capacity of node " + UserText.quote(network.id(v)));
      }
    }
    for (Option<?> rule : Option.having(Option.Trait.RULE)) {
      if (snapshots > 0 && !own.get(rule).equals(settings.get(rule))) {
        throw InputException.impossible(
            "across needs the same rules throughout, but %s follows %s; give the flag, with --override-options"
                .formatted(own.describe(rule), settings.describe(rule)));
      }
    }
    return own;
  }

  private void count(NetworkGraph network, Instant time) {
    Seen[] seen = new Seen[network.nodeCount()];
    Arrays.setAll(seen, v -> byId.computeIfAbsent(network.id(v), this::declare));
    Graph graph = network.graph();
    for (int v = 0; v < seen.length; v++) {
      int[] handles = new int[graph.degree(v)];
      for (int i = 0; i < handles.length; i++) {
        handles[i] = seen[graph.head(graph.firstArc(v) + i)].handle;
      }
      seen[v].neighbours.merge(IntBuffer.wrap(handles), 1, Integer::sum);
      if (!time.isBefore(seen[v].described)) {
        seen[v].described = time;
        for (int i = 0; i < DESCRIBED.size(); i++) {
          Object value = network.get(DESCRIBED.get(i), v);
          seen[v].attributes[i] = value != null ? value : seen[v].attributes[i];
        }
      }
    }
  }

  private Seen declare(String id) {
    Seen node = new Seen(nodes.size(), id);
    nodes.add(node);
    return node;
  }

  /** The snapshots so far. Throws an {@link InputException} if there are none. */
  public History history() {
    if (snapshots == 0) {
      throw InputException.impossible("the history has no snapshots");
    }
    // What was deployed has no say in the set, so no report may plan from it.
    List<String> options =
        provenance.inputOptions().stream().filter(each -> !each.startsWith("--current ")).toList();
    NetworkGraph network = union().with(provenance.readUnder(options));
    int[] place = nodes.stream().mapToInt(node -> network.indexOf(node.id)).toArray();
    List<List<Neighbourhood>> byNode =
        nodes.stream()
            .sorted(Comparator.comparingInt(node -> place[node.handle]))
            .map(node -> neighbourhoods(node, place))
            .toList();
    return new History(
        networkId, network, settings, snapshots, from, to, "%064x".formatted(digest), byNode);
  }

  private NetworkGraph union() {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    nodes.forEach(node -> builder.node(node.id));
    int[] linkedTo = new int[nodes.size()];
    Arrays.fill(linkedTo, -1);
    for (Seen node : nodes) {
      builder.describe(
          node.handle,
          attribute ->
              DESCRIBED.contains(attribute) ? node.attributes[DESCRIBED.indexOf(attribute)] : null);
      for (IntBuffer handles : node.neighbours.keySet()) {
        for (int other : handles.array()) {
          if (other > node.handle && linkedTo[other] != node.handle) {
            linkedTo[other] = node.handle;
            builder.link(node.handle, other);
          }
        }
      }
    }
    return builder.build();
  }

  private static List<Neighbourhood> neighbourhoods(Seen node, int[] place) {
    List<Neighbourhood> all = new ArrayList<>();
    node.neighbours.forEach(
        (handles, count) -> {
          int[] closed = new int[handles.capacity() + 1];
          Arrays.setAll(closed, i -> place[i == 0 ? node.handle : handles.get(i - 1)]);
          Arrays.sort(closed);
          all.add(new Neighbourhood(closed, count));
        });
    all.sort((a, b) -> Arrays.compare(a.nodes(), b.nodes()));
    return all;
  }
}
