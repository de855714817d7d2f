package io.backbone.internal.engine;

import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.battery.ChargeLevels;
import io.backbone.internal.solver.proof.NodeCoverage;
import org.jspecify.annotations.Nullable;

/** What is kept of a network's last published result. Immutable, and opaque to other packages. */
public final class Memory {
  /**
   * The last result, by its own nodes.
   *
   * @param problem the graph's digest and the settings that shape the set
   * @param signatures a hash of each node's cost, role and neighbours, to see where things changed
   * @param priceUnit the price that stands for a cost of 1
   * @param servers each node's serving member or -1, if assignments were asked for
   * @param links the links that counted, if there was a quality margin or a limit on link loss
   * @param linkCount how many counted; -1 in a memory of version 1, which has no costs either
   * @param costs null if every cost was 1
   * @param charges what those costs came from, if batteries were spared
   */
  record Last(
      String problem,
      String[] ids,
      int[] signatures,
      Solution solution,
      long priceUnit,
      int @Nullable [] servers,
      @Nullable LastLinks links,
      int linkCount,
      double @Nullable [] costs,
      @Nullable ChargeLevels charges) {}

  /** Of a network that has had nothing published. */
  static final Memory NONE = new Memory(null, false);

  private final @Nullable Last last;
  private final boolean heldBack;

  Memory(@Nullable Last last, boolean heldBack) {
    this.last = last;
    this.heldBack = heldBack;
  }

  @Nullable Last last() {
    return last;
  }

  /** Whether the network's last snapshot was held back for the links that it had lost. */
  boolean heldBack() {
    return heldBack;
  }

  /** For where there is no room for the proof. The next solve starts one afresh. */
  public Memory withoutProof() {
    if (last == null) {
      return this;
    }
    Solution all = last.solution();
    NodeCoverage coverage = all.coverage();
    Solution bare =
        new Solution(
            all.members(),
            all.best(),
            all.lowerBound(),
            all.provedBy(),
            all.bakerFactorHolds(),
            all.prices(),
            all.paper(),
            all.dp(),
            null,
            coverage == null ? null : coverage.withoutProof());
    return new Memory(
        new Last(
            last.problem(),
            last.ids(),
            last.signatures(),
            bare,
            last.priceUnit(),
            last.servers(),
            last.links(),
            last.linkCount(),
            last.costs(),
            last.charges()),
        heldBack);
  }

  /** The stored form, whose first byte is its version. */
  public byte[] toBytes() {
    return MemoryFormat.write(this);
  }

  /** Throws an {@link IllegalArgumentException} if the bytes are damaged or of a later version. */
  public static Memory fromBytes(byte[] bytes) {
    return MemoryFormat.read(bytes);
  }
}
