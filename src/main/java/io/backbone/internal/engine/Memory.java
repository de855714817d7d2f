package io.backbone.internal.engine;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.solver.Solution;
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
   * @param links the links that counted, if there was a quality margin
   */
  record Last(
      String problem,
      String[] ids,
      int[] signatures,
      Solution solution,
      long priceUnit,
      int @Nullable [] servers,
      @Nullable Graph links) {}

  /** Of a network that has had nothing published. */
  static final Memory NONE = new Memory(null);

  private final @Nullable Last last;

  Memory(@Nullable Last last) {
    this.last = last;
  }

  @Nullable Last last() {
    return last;
  }

  /** The stored form, whose first byte is its version. */
  public byte[] toBytes() {
    return MemoryFormat.write(last);
  }

  /** Throws an {@link IllegalArgumentException} if the bytes are damaged or of a later version. */
  public static Memory fromBytes(byte[] bytes) {
    return new Memory(MemoryFormat.read(bytes));
  }
}
