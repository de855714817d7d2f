package io.backbone.internal.read.draft;

import io.backbone.internal.graph.LinkKind;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.text.Notes;
import java.util.HashMap;
import java.util.Map;

/** What was left out of one network, by cause. */
final class Omissions {
  private final Map<String, Long> counts = new HashMap<>();

  /** The cause is a plural noun, as in {@link Provenance#omitted}. */
  void add(String cause) {
    counts.merge(cause, 1L, Long::sum);
  }

  void add(Provenance earlier) {
    earlier.omitted().forEach((cause, count) -> counts.merge(cause, count, Long::sum));
  }

  /** The network with these and its own omissions, which are noted too, and the user's flags. */
  NetworkGraph attachTo(NetworkGraph network, ReadOptions options, Notes notes) {
    Provenance all = network.provenance().omitting(counts).readUnder(options.flags());
    all.omitted().forEach((cause, count) -> notes.count(note(cause), count));
    return network.with(all);
  }

  private static String note(String cause) {
    for (LinkKind kind : LinkKind.values()) {
      if (kind.cause().equals(cause)) {
        return cause + " left out, which --keep-links " + kind.label() + " counts";
      }
    }
    return UserText.escape(cause) + " left out";
  }
}
