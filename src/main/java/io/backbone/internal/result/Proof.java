package io.backbone.internal.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A lower bound beyond the witness's, checkable in whole numbers and with no search.
 *
 * @param bound what it proves, rounded up when all costs are whole
 * @param scale every price is divided by this
 * @param prices of the nodes' rows, by ID; absent prices are 0
 */
public record Proof(
    double bound,
    long scale,
    Map<String, Long> prices,
    List<Cut> cuts,
    @Nullable Tree tree,
    List<Separator> separators,
    List<Crowd> crowds) {
  public Proof(
      double bound, long scale, Map<String, Long> prices, List<Cut> cuts, @Nullable Tree tree) {
    this(bound, scale, prices, cuts, tree, List.of(), List.of());
  }

  /**
   * A Chvátal-Gomory cut: the rows of nodes, earlier cuts and caps, added, divided and rounded up.
   */
  public record Cut(
      List<String> nodes, List<Integer> cuts, List<String> caps, int divisor, long price) {}

  /** Prices on the tree that the members of a connected set form. */
  public record Tree(List<String> anchors, List<Entry> entries, List<TreeLink> links) {}

  /** The tree must enter the area in reach of these nodes. */
  public record Entry(List<String> nodes, long price) {}

  /** This link is in the tree, either way round, only if {@code member} is chosen. */
  public record TreeLink(String member, String other, long price) {}

  /** Under a rule, the paths of {@code node} must pass one or two members among these nodes. */
  public record Separator(String node, List<String> nodes, long price) {}

  /** These nodes need room among the members in their reach. */
  public record Crowd(List<String> nodes, long price) {}
}
