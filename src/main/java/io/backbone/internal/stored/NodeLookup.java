package io.backbone.internal.stored;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a network's nodes by ID, or else by the name that it or the stored settings give them. */
public final class NodeLookup {
  private final NetworkGraph network;
  private final StoredSettings stored;
  private @Nullable Map<String, Set<Integer>> byName;

  public NodeLookup(NetworkGraph network, StoredSettings stored) {
    this.network = network;
    this.stored = stored;
  }

  /** A name may be that of several nodes. */
  public List<Integer> find(String text) {
    int node = network.indexOf(text);
    return node >= 0 ? List.of(node) : List.copyOf(names().getOrDefault(text.strip(), Set.of()));
  }

  /** The ID or name that a text which finds nothing may have been meant as. */
  public Optional<String> closest(String text) {
    List<String> known = new ArrayList<>(names().keySet());
    IntStream.range(0, network.nodeCount()).mapToObj(network::id).forEach(known::add);
    return Spelling.closest(text, known);
  }

  private Map<String, Set<Integer>> names() {
    if (byName == null) {
      Map<String, Set<Integer>> names = new HashMap<>();
      for (int v = 0; v < network.nodeCount(); v++) {
        add(names, network.name(v), v);
      }
      stored
          .nodes()
          .forEach((id, said) -> add(names, said.get(Attribute.NAME), network.indexOf(id)));
      byName = names;
    }
    return byName;
  }

  private static void add(Map<String, Set<Integer>> names, @Nullable Object name, int node) {
    if (name != null && node >= 0) {
      names.computeIfAbsent(name.toString().strip(), none -> new TreeSet<>()).add(node);
    }
  }
}
