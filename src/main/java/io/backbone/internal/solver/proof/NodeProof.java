package io.backbone.internal.solver.proof;

import static io.backbone.internal.solver.cover.Indexed.renumber;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@code Proof} by node. It may hold cuts without a price, which are carried to the next snapshot
 * but not published.
 *
 * @param scale every price is in multiples of 1/scale of a cost unit
 * @param bound what it proves, in cost units, pinned nodes included and not rounded
 * @param prices of the nodes' rows
 * @param shares the fractional set that came with the prices, by node, to start from next time; may
 *     be empty
 * @param start a lighter proof for the next snapshot to start from, if that is not this one
 */
public record NodeProof(
    long scale,
    BigDecimal bound,
    long[] prices,
    List<Cut> cuts,
    @Nullable Tree tree,
    double[] shares,
    List<Separator> separators,
    List<Crowd> crowds,
    @Nullable NodeProof start) {
  public NodeProof(
      long scale,
      BigDecimal bound,
      long[] prices,
      List<Cut> cuts,
      @Nullable Tree tree,
      double[] shares,
      List<Separator> separators,
      List<Crowd> crowds) {
    this(scale, bound, prices, cuts, tree, shares, separators, crowds, null);
  }

  public NodeProof(
      long scale,
      BigDecimal bound,
      long[] prices,
      List<Cut> cuts,
      @Nullable Tree tree,
      double[] shares) {
    this(scale, bound, prices, cuts, tree, shares, List.of(), List.of());
  }

  /** Shares are carried in this many steps, so that a stored proof equals the one in hand. */
  public static final int SHARE_STEPS = 4095;

  /** The rows of nodes, earlier cuts by position, and caps: added, divided and rounded up. */
  public record Cut(int[] nodes, int[] cuts, int[] caps, int divisor, long price) {}

  /**
   * The prices of a tree.
   *
   * @param parents the fractional tree, to start from next time and never published: {@code member}
   *     hangs from {@code other} by {@code price} 1024ths, or is a root by that much if the two are
   *     the same
   */
  public record Tree(
      int[] anchors, List<Entry> entries, List<TreeLink> links, List<TreeLink> parents) {}

  public record Entry(int[] nodes, long price) {}

  public record TreeLink(int member, int other, long price) {}

  /** Unlike a cut it is true of one graph only, so it is not carried to the next. */
  public record Separator(int node, int[] nodes, long price) {}

  /** Nodes that need room among the members in their reach. It is not carried either. */
  public record Crowd(int[] nodes, long price) {}

  /** No set costs a fraction of a unit, so the bound rounds up. */
  public long boundInUnits() {
    return bound.setScale(0, RoundingMode.CEILING).longValueExact();
  }

  public NodeProof withStart(@Nullable NodeProof lighter) {
    return new NodeProof(scale, bound, prices, cuts, tree, shares, separators, crowds, lighter);
  }

  /** The same bound, without what has no price and is no part of a cut that has. */
  public NodeProof pruned() {
    Tree priced =
        tree == null
            ? null
            : new Tree(
                tree.anchors(),
                tree.entries().stream().filter(entry -> entry.price() > 0).toList(),
                tree.links().stream().filter(link -> link.price() > 0).toList(),
                List.of());
    return new NodeProof(scale, bound, prices, needed(cuts), priced, shares, separators, crowds);
  }

  /** The cuts that have a price or are part of one that has, renumbered. */
  static List<Cut> needed(List<Cut> cuts) {
    boolean[] needed = new boolean[cuts.size()];
    for (int i = needed.length - 1; i >= 0; i--) {
      needed[i] |= cuts.get(i).price() > 0;
      for (int earlier : cuts.get(i).cuts()) {
        needed[earlier] |= needed[i];
      }
    }
    int[] position = new int[needed.length];
    List<Cut> kept = new ArrayList<>();
    for (int i = 0; i < needed.length; i++) {
      Cut cut = cuts.get(i);
      position[i] = kept.size();
      if (needed[i]) {
        kept.add(
            new Cut(
                cut.nodes(),
                renumber(cut.cuts(), position),
                cut.caps(),
                cut.divisor(),
                cut.price()));
      }
    }
    return kept;
  }

  /**
   * A start for the next snapshot, with the bound 0. Cuts keep their positions, and lose the nodes
   * that have gone. A priced link may be a link no longer.
   *
   * @param now each node's number in that snapshot, or -1
   * @param units how many of that snapshot's cost units make one of this one's
   */
  public NodeProof carriedTo(int[] now, int nodeCount, double units) {
    if (start != null) {
      return start.carriedTo(now, nodeCount, units);
    }
    double[] movedShares = new double[shares.length == 0 ? 0 : nodeCount];
    long[] moved = new long[nodeCount];
    for (int v = 0; v < now.length; v++) {
      if (now[v] >= 0) {
        moved[now[v]] = times(prices[v], units);
        if (shares.length > 0) {
          movedShares[now[v]] = (double) steps(shares[v]) / SHARE_STEPS;
        }
      }
    }
    List<Cut> carried =
        cuts.stream()
            .map(
                cut ->
                    new Cut(
                        renumber(cut.nodes(), now),
                        cut.cuts(),
                        renumber(cut.caps(), now),
                        cut.divisor(),
                        times(cut.price(), units)))
            .toList();
    return new NodeProof(
        scale,
        BigDecimal.ZERO,
        moved,
        carried,
        tree == null ? null : carry(tree, now, units),
        movedShares);
  }

  private static Tree carry(Tree tree, int[] now, double units) {
    return new Tree(
        renumber(tree.anchors(), now),
        tree.entries().stream()
            .map(entry -> new Entry(renumber(entry.nodes(), now), times(entry.price(), units)))
            .filter(entry -> entry.nodes().length > 0)
            .toList(),
        carry(tree.links(), now, units),
        carry(tree.parents(), now, 1));
  }

  private static List<TreeLink> carry(List<TreeLink> links, int[] now, double units) {
    return links.stream()
        .filter(link -> now[link.member()] >= 0 && now[link.other()] >= 0)
        .map(
            link -> new TreeLink(now[link.member()], now[link.other()], times(link.price(), units)))
        .toList();
  }

  public static int steps(double share) {
    return (int) (Math.max(0, Math.min(1, share)) * SHARE_STEPS + 0.5);
  }

  private static long times(long price, double factor) {
    return factor == 1 ? price : (long) ((double) price * factor);
  }
}
