package io.backbone.internal.format;

import io.backbone.internal.graph.InputException;
import io.backbone.internal.graph.Network;
import io.backbone.internal.settings.Overrides;
import io.backbone.internal.settings.Snapshot;

/** One file being read: what every reader needs, and where its findings go. */
final class Reading {
  private final Source source;
  private final ReadOptions options;
  private final Notes notes;
  private final String networkId;
  private final SnapshotFiles.Listener listener;
  private boolean foundAny;
  private boolean faulty;

  Reading(
      Source source,
      ReadOptions options,
      Notes notes,
      String networkId,
      SnapshotFiles.Listener listener) {
    this.source = source;
    this.options = options;
    this.notes = notes;
    this.networkId = networkId;
    this.listener = listener;
  }

  Source source() {
    return source;
  }

  ReadOptions options() {
    return options;
  }

  Notes notes() {
    return notes;
  }

  /** The ID of a network that the file does not name. */
  String networkId() {
    return networkId;
  }

  void found(Network network) {
    found(new Snapshot(networkId, null, network, Overrides.NONE));
  }

  void found(Snapshot snapshot) {
    if (!foundAny) {
      sayNotes("");
    }
    foundAny = true;
    try {
      listener.snapshot(snapshot, source.name());
    } catch (InputException e) {
      fault(e.at(source.name()));
    }
  }

  /** Reports a fault that costs one snapshot, not the file. */
  void fault(InputException fault) {
    faulty = true;
    listener.fault(fault);
  }

  /** Notes on later snapshots are summed up here, so that a long stream does not repeat them. */
  void finish() {
    if (foundAny) {
      sayNotes("in later snapshots, ");
    } else if (!faulty) {
      throw InputException.malformed("the file holds no snapshot").at(source.name());
    }
  }

  private void sayNotes(String lead) {
    notes.drain().forEach(note -> listener.note(source.name() + ": " + lead + note));
  }
}
