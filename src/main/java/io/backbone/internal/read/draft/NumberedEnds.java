package io.backbone.internal.read.draft;

import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * D3 and old NetworkX files give a link's ends as positions in the list of nodes. Until that is
 * known, an end that was written as a number is kept as its complement, and not as a handle.
 */
record NumberedEnds(NetworkBuilder builder, int most) {
  int end(@Nullable Object given, String id) {
    return given instanceof Long number && number >= 0 && number < most
        ? ~number.intValue()
        : builder.node(id);
  }

  void resolve(LinkReports links, List<String> listed, boolean listsEveryEnd, Notes notes) {
    int stranger = stranger(links, listed.size());
    if (stranger >= 0 && !listsEveryEnd && listed.stream().anyMatch(id -> Cells.whole(id) >= 0)) {
      throw InputException.impossible(
          "no node has the ID %d, so the links' ends could be IDs or positions in the list of nodes; list that node, or write the ends as IDs in quotes"
              .formatted(stranger));
    } else if (stranger >= 0) {
      notes.say("the links' ends are numbers but not IDs, so they are positions among the nodes");
    }
    for (int[] ends : List.of(links.sources, links.targets)) {
      for (int i = 0; i < links.size; i++) {
        if (ends[i] < 0) {
          ends[i] = builder.node(stranger >= 0 ? listed.get(~ends[i]) : Integer.toString(~ends[i]));
        }
      }
    }
  }

  /** If every end could be a position, one that is no ID; else -1. */
  private int stranger(LinkReports links, int nodes) {
    BitSet ends = new BitSet();
    for (int i = 0; i < links.size; i++) {
      int source = ~links.sources[i];
      int target = ~links.targets[i];
      if (Math.min(source, target) < 0 || Math.max(source, target) >= nodes) {
        return -1;
      }
      ends.set(source);
      ends.set(target);
    }
    return ends.stream().filter(end -> !builder.has(Integer.toString(end))).findFirst().orElse(-1);
  }
}
