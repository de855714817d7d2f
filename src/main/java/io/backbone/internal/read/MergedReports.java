package io.backbone.internal.read;

import io.backbone.internal.graph.Network;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.ReadListener;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.json.JsonReader;
import io.backbone.internal.read.neighbour.Survey;
import io.backbone.internal.read.text.FileLimits;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** Files that are each one node's report, joined into one snapshot. */
final class MergedReports {
  private final ReadOptions options;
  private final ReadListener listener;
  private final Survey survey;
  private final Notes notes = new Notes();
  private boolean faulty;

  MergedReports(ReadOptions options, ReadListener listener) {
    this.options = options;
    this.listener = listener;
    this.survey = new Survey(options);
  }

  void add(String file) {
    String name = UserText.escape(Inputs.name(file));
    try (InputStream in = Inputs.open(file);
        Source source = new Source(in, name, options.encoding(), notes)) {
      Survey reports = JsonReader.reports(source, options);
      if (reports == null) {
        throw InputException.malformed(
                "--merge joins nodes' reports of their neighbours, and this is none")
            .at(name);
      }
      source.at(1, () -> survey.addAll(reports));
    } catch (InputException e) {
      fault(e);
    } catch (IOException e) {
      fault(Inputs.explain(e, name));
    }
  }

  /** Without one node's report the network would be another, so a fault costs the snapshot. */
  void publish(String name) {
    if (faulty) {
      return;
    }
    String id =
        Objects.requireNonNullElse(
            options.amendments().networkId(), SnapshotFiles.networkId(name, options));
    try {
      Network network = survey.network(options, notes);
      notes.drain().forEach(note -> listener.note(UserText.escape(name) + ": " + note));
      listener.snapshot(new Snapshot(id, null, network, Overrides.NONE), name);
    } catch (InputException e) {
      fault(e.at(UserText.escape(name)));
    }
  }

  private void fault(InputException fault) {
    faulty = true;
    listener.fault(FileLimits.advise(fault, options.limits()));
  }
}
