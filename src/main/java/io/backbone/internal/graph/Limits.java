package io.backbone.internal.graph;

import io.backbone.internal.message.InputException;

/**
 * How large one snapshot may be.
 *
 * @param maxBytes bytes of one record on the input topic
 * @param maxNodes nodes, declared or not
 * @param maxLinks links as listed, repeats included
 * @param maxDepth nesting of JSON values and Avro types
 * @param maxIdLength characters of an ID or a name
 */
public record Limits(int maxBytes, int maxNodes, int maxLinks, int maxDepth, int maxIdLength) {
  /** For records from producers that we do not control. */
  public static final Limits STREAM = new Limits(32 << 20, 250_000, 2_000_000, 32, 256);

  /** For the user's own files and calls, where the heap is the real limit. */
  public static final Limits LOCAL =
      new Limits(Integer.MAX_VALUE, 50_000_000, 500_000_000, 200, 65_536);

  public InputException tooManyNodes() {
    return InputException.overLimit("more than " + maxNodes + " nodes (max-nodes)");
  }

  public InputException tooManyLinks() {
    return InputException.overLimit("more than " + maxLinks + " links (max-links)");
  }
}
