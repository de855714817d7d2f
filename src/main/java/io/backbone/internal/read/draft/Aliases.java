package io.backbone.internal.read.draft;

import io.backbone.internal.graph.NetworkGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Other addresses of nodes, such as those of a router's further interfaces. */
final class Aliases {
  private static final int LONGEST_CHAIN = 16;

  private final Map<String, String> owners = new HashMap<>();
  private final Set<String> disputed = new HashSet<>();

  void add(String alias, String owner) {
    String earlier = alias.equals(owner) ? null : owners.putIfAbsent(alias, owner);
    if (earlier != null && !earlier.equals(owner)) {
      disputed.add(alias);
    }
  }

  /** Makes the address stand for itself, and says whether a node had claimed it. */
  boolean keepApart(String address) {
    return owners.remove(address) != null;
  }

  int size() {
    return owners.size();
  }

  /** Whether several nodes claim the address, so that it stands for none of them. */
  boolean isDisputed(String address) {
    return disputed.contains(address);
  }

  /** The node that an address stands for. Addresses that claim each other are the first of them. */
  String resolve(String address) {
    List<String> chain = new ArrayList<>(2);
    String id = address;
    while (owners.containsKey(id) && !isDisputed(id) && chain.size() < LONGEST_CHAIN) {
      chain.add(id);
      id = owners.get(id);
      if (chain.contains(id)) {
        return Collections.min(
            chain.subList(chain.indexOf(id), chain.size()), NetworkGraph.ID_ORDER);
      }
    }
    return id;
  }
}
