package io.backbone.internal.replay.compare;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Amender;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;

/** The roles and attributes that a replay lays over every snapshot's nodes. Thread-safe. */
public final class NodeChanges {
  public static final NodeChanges NONE = new NodeChanges(ReadOptions.within(Limits.LOCAL));

  private static final int MOST_REMARKS = 10;

  private final ReadOptions options;
  private final NavigableSet<String> remarks = new ConcurrentSkipListSet<>();

  /** The options must have nothing but an overlay of nodes, and its flags. */
  public NodeChanges(ReadOptions options) {
    this.options = options;
  }

  public Snapshot applyTo(Snapshot snapshot) {
    if (options.flags().isEmpty()) {
      return snapshot;
    }
    Provenance sent = snapshot.network().provenance();
    Notes notes = new Notes();
    NetworkGraph changed = Amender.amend(snapshot.network().with(Provenance.NONE), options, notes);
    for (String remark : notes.drain()) {
      if (remarks.add(remark) && remarks.size() > MOST_REMARKS) {
        remarks.pollLast();
      }
    }
    List<String> flags =
        Stream.concat(sent.inputOptions().stream(), options.flags().stream()).distinct().toList();
    return new Snapshot(
        snapshot.networkId(),
        snapshot.timestamp(),
        changed.with(sent.readUnder(flags)),
        snapshot.overrides());
  }

  /** What was changed, and what did not fit some snapshot so far. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!options.flags().isEmpty()) {
      notes.add(
          "the replay's nodes are changed by "
              + UserText.escape(String.join(" ", options.flags())));
    }
    remarks.forEach(remark -> notes.add("in one snapshot or more: " + remark));
    return notes;
  }
}
