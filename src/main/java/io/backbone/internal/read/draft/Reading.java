package io.backbone.internal.read.draft;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.text.FileLimits;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import org.jspecify.annotations.Nullable;

/** One file being read: what every reader needs, and where its findings go. */
public final class Reading {
  private final Source source;
  private final ReadOptions options;
  private final Notes notes;
  private final String networkId;
  private final ReadListener listener;
  private final boolean message;
  private @Nullable String firstId;
  private boolean foundAny;
  private boolean faulty;

  public Reading(
      Source source,
      ReadOptions options,
      Notes notes,
      String networkId,
      ReadListener listener,
      boolean message) {
    this.message = message;
    this.source = source;
    this.options = options;
    this.notes = notes;
    this.networkId = networkId;
    this.listener = listener;
  }

  public Source source() {
    return source;
  }

  public ReadOptions options() {
    return options;
  }

  public Notes notes() {
    return notes;
  }

  /** Whether the input is one of many from a source, which nobody looks at before it acts. */
  public boolean isMessage() {
    return message;
  }

  /** The ID of a network that the file does not name. */
  public String networkId() {
    return networkId;
  }

  /** Ends a draft, with the file's name in front of any fault. */
  public NetworkGraph build(NetworkDraft draft) {
    try {
      return draft.build(null);
    } catch (InputException e) {
      throw e.at(source.name());
    }
  }

  public void found(NetworkGraph network) {
    found(new Snapshot(networkId, null, network, Overrides.NONE));
  }

  public void found(Snapshot snapshot) {
    String renamed = options.amendments().networkId();
    firstId = firstId == null ? snapshot.networkId() : firstId;
    if (renamed != null && !firstId.equals(snapshot.networkId())) {
      notes.say("the file holds several networks, which --as makes snapshots of one");
    }
    if (!foundAny) {
      sayNotes("");
    }
    foundAny = true;
    source.startSnapshot();
    try {
      listener.snapshot(
          renamed == null
              ? snapshot
              : new Snapshot(
                  renamed, snapshot.timestamp(), snapshot.network(), snapshot.overrides()),
          source.name());
    } catch (InputException e) {
      fault(e.at(source.name()));
    }
  }

  /** Reports a fault that costs one snapshot, not the file. */
  public void fault(InputException fault) {
    faulty = true;
    listener.fault(FileLimits.advise(fault, options.limits()));
  }

  /** Notes on later snapshots are summed up here, so that a long stream does not repeat them. */
  public void finish() {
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
