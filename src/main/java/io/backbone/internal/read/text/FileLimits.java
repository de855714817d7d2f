package io.backbone.internal.read.text;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;

/** How large a file's snapshot may be. It follows the heap, so that a refusal comes first. */
public final class FileLimits {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** Its bytes are those of one snapshot's text, unpacked. */
  public static final Limits OF_HEAP =
      new Limits(
          (int) Math.min(HEAP / 5, 1_400_000_000),
          (int) Math.min(HEAP / 400, Limits.LOCAL.maxNodes()),
          (int) Math.min(HEAP / 128, Limits.LOCAL.maxLinks()),
          Limits.LOCAL.maxDepth(),
          Limits.LOCAL.maxIdLength());

  private static final String MORE_HEAP =
      "the limit follows Java's heap, so raise that, as with JAVA_OPTS=-Xmx%dg"
          .formatted(Math.max(8, (HEAP >> 29) + 1));

  private FileLimits() {}

  /** The fault, with the way to raise its limit if it has one. */
  public static InputException advise(InputException fault, Limits limits) {
    String message = String.valueOf(fault.getMessage());
    boolean nodes = message.endsWith("(max-nodes)");
    if (!nodes && !message.endsWith("(max-links)")) {
      return fault;
    }
    boolean ofHeap =
        nodes ? limits.maxNodes() == OF_HEAP.maxNodes() : limits.maxLinks() == OF_HEAP.maxLinks();
    String flag = nodes ? "raise it with --max-nodes" : "raise it with --max-links";
    return InputException.overLimit(message + "; " + (ofHeap ? MORE_HEAP : flag));
  }

  /** For a limit that only the heap sets. */
  public static InputException pastHeap(String what) {
    return InputException.overLimit(what + "; " + MORE_HEAP);
  }
}
