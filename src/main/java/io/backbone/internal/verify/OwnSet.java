package io.backbone.internal.verify;

import io.backbone.internal.check.Checker;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.report.CheckCommand;
import io.backbone.internal.report.NodeNames;
import io.backbone.internal.report.ResultText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A set that comes with no certificate, and what its owner can do if it is not valid. */
record OwnSet(NetworkGraph network, Settings settings, Collection<String> members) {
  /** The files of the snapshot and of the set. */
  record Origin(String graph, String set) {}

  private static final int MOST_LISTED = 1_000;

  /** Who is unserved, one a line, and the command that mends the set. */
  List<String> advice(Origin origin) {
    List<String> lines = new ArrayList<>();
    Collection<String> unserved = Checker.unserved(network, settings, List.of(), members).keySet();
    if (!unserved.isEmpty()) {
      NodeNames names = new NodeNames(network);
      lines.add(ResultText.count(unserved.size(), "node") + " unserved:");
      unserved.stream().limit(MOST_LISTED).forEach(id -> lines.add("  " + names.of(id)));
    }
    if (unserved.size() > MOST_LISTED) {
      lines.add("  and " + (unserved.size() - MOST_LISTED) + " more");
    }
    lines.add(
        "for the fewest changes: "
            + CheckCommand.fewestChanges(
                origin.graph(), origin.set(), settings, network.provenance().inputOptions()));
    return lines;
  }
}
