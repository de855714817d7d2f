package io.backbone.oracle;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Network;
import io.backbone.internal.graph.Role;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The definition of a valid set, tried on every subset of a tiny network. Sets are bit masks. */
public final class BruteForce {
  private final Network network;
  private final int redundancy;
  private final boolean connected;
  private final int[] reach;
  private int allowed;
  private int pinned;

  public BruteForce(Network network, int redundancy, boolean connected) {
    this.network = network;
    this.redundancy = redundancy;
    this.connected = connected;
    this.reach = new int[network.nodeCount()];
    Graph graph = network.graph();
    for (int v = 0; v < reach.length; v++) {
      reach[v] = 1 << v;
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        reach[v] |= 1 << graph.head(arc);
      }
      allowed |= network.role(v) == Role.EXCLUDED ? 0 : 1 << v;
      pinned |= network.role(v) == Role.PINNED ? 1 << v : 0;
    }
  }

  public static int mask(boolean[] members) {
    return IntStream.range(0, members.length).map(v -> members[v] ? 1 << v : 0).sum();
  }

  /** The mask of those IDs that the network has. */
  public int mask(Collection<String> ids) {
    return ids.stream().mapToInt(network::indexOf).filter(v -> v >= 0).map(v -> 1 << v).sum();
  }

  public boolean isValid(int set) {
    if ((set & ~allowed) != 0 || (pinned & ~set) != 0) {
      return false;
    }
    for (int near : reach) {
      if (Integer.bitCount(near & set) < Math.min(redundancy, Integer.bitCount(near & allowed))) {
        return false;
      }
    }
    for (int left = connected ? set : 0; left != 0; ) {
      int start = Integer.lowestOneBit(left);
      int part = spread(start, set);
      if (part != (spread(start, allowed) & set)) {
        return false;
      }
      left &= ~part;
    }
    return true;
  }

  public IntStream validSets() {
    return IntStream.range(0, 1 << reach.length).filter(this::isValid);
  }

  public BigDecimal cost(int set) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int left = set; left != 0; left &= left - 1) {
      sum = sum.add(BigDecimal.valueOf(network.cost(Integer.numberOfTrailingZeros(left))));
    }
    return sum;
  }

  public BigDecimal optimum() {
    return validSets().mapToObj(this::cost).min(Comparator.naturalOrder()).orElseThrow();
  }

  /** The fewest role changes, among the nodes that existed, of any valid set within the cap. */
  public int fewestChanges(int last, int existed, BigDecimal cap) {
    return validSets()
        .filter(set -> cost(set).compareTo(cap) <= 0)
        .map(set -> Integer.bitCount((set ^ last) & existed))
        .min()
        .orElseThrow();
  }

  private int spread(int start, int within) {
    int reached = start;
    for (int fresh = start; fresh != 0; ) {
      int more = reach[Integer.numberOfTrailingZeros(fresh)] & within & ~reached;
      reached |= more;
      fresh = (fresh & (fresh - 1)) | more;
    }
    return reached;
  }
}
