package io.backbone.oracle;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The {@link Definitions}, tried on every subset of a tiny network. Sets are bit masks. */
public final class BruteForce {
  private final NetworkGraph network;
  private final Definitions rules;
  private final int roomless;
  private int[] valid;

  public BruteForce(NetworkGraph network, Settings settings) {
    this.network = network;
    rules = new Definitions(network, settings);
    roomless = rules.roomless();
  }

  public static int mask(boolean[] members) {
    return IntStream.range(0, members.length).map(v -> members[v] ? 1 << v : 0).sum();
  }

  /** The mask of those IDs that the network has. */
  public int mask(Collection<String> ids) {
    return ids.stream().mapToInt(network::indexOf).filter(v -> v >= 0).map(v -> 1 << v).sum();
  }

  public List<String> ids(int set) {
    return bits(set).stream().filter(v -> v < network.nodeCount()).mapToObj(network::id).toList();
  }

  private static BitSet bits(int set) {
    return BitSet.valueOf(new long[] {set & 0xffffffffL});
  }

  private static int mask(BitSet set) {
    return set.isEmpty() ? 0 : (int) set.toLongArray()[0];
  }

  public int needy() {
    return mask(rules.needy);
  }

  public int servable() {
    return mask(rules.servable);
  }

  /** How many nodes no choice has room for. */
  public int roomless() {
    return roomless;
  }

  public int singlePoints() {
    return mask(rules.singlePoints());
  }

  /** Under a cap, a valid set may leave any nodes out. */
  public boolean isValid(int set) {
    return rules.allows(bits(set))
        && (rules.settings.maxMembers() > 0
            || subsets(servable(), roomless).anyMatch(out -> holdsFor(set, needy() & ~out)));
  }

  public boolean holdsFor(int set, int nodes) {
    return rules.holdsFor(bits(set), bits(nodes));
  }

  /** The most nodes for which the rules hold together. */
  public int mostServed(int set) {
    BitSet covered = rules.covered(bits(set), rules.servable);
    int most = rules.seated(bits(set), covered);
    while (subsets(mask(covered), most).noneMatch(some -> holdsFor(set, some))) {
      most--;
    }
    return most;
  }

  private static IntStream subsets(int of, int size) {
    return size == 0
        ? IntStream.of(0)
        : IntStream.iterate(of, some -> some != 0, some -> (some - 1) & of)
            .filter(some -> Integer.bitCount(some) == size);
  }

  public IntStream validSets() {
    valid =
        valid != null
            ? valid
            : IntStream.range(0, 1 << network.nodeCount()).filter(this::isValid).toArray();
    return Arrays.stream(valid);
  }

  public BigDecimal cost(int set) {
    return bits(set).stream()
        .mapToObj(v -> BigDecimal.valueOf(network.cost(v)))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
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
}
