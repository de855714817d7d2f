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
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;

/**
 * Gathers single nodes' reports, one message at a time, into snapshots of one network. It reads no
 * clock, and is not safe for several threads.
 */
public final class ReportWindow {
  /** Nodes tell their names and positions far less often than their neighbours. */
  private static final Duration FACTS_KEPT = Duration.ofDays(7);

  private final String name;
  private final String networkId;
  private final ReadOptions options;
  private final ReadListener listener;
  private final Survey survey;
  private final Notes notes = new Notes();

  /** The name is used in messages, and names the network unless the options do. */
  public ReportWindow(String name, ReadOptions options, ReadListener listener) {
    this.name = UserText.escape(name);
    this.networkId =
        Objects.requireNonNullElse(
            options.amendments().networkId(), SnapshotFiles.networkId(name, options));
    this.options = options;
    this.listener = listener;
    this.survey = new Survey(options);
  }

  /** Takes a message, and returns whether a node reported in it. A bad one goes to the listener. */
  public boolean add(byte[] message, Instant received) {
    try (Source source =
        new Source(new ByteArrayInputStream(message), name, options.encoding(), notes)) {
      Survey reports = JsonReader.reports(source, options);
      if (reports == null) {
        throw InputException.malformed("the message is no node's report of its neighbours")
            .at(name);
      }
      reports.stamp(received.toEpochMilli());
      survey.addAll(reports);
      return !reports.isEmpty();
    } catch (InputException e) {
      listener.fault(e);
    } catch (IOException e) {
      listener.fault(Inputs.explain(e, name));
    }
    return false;
  }

  /**
   * Forgets the lists of neighbours received before {@code from}, and hands the listener a snapshot
   * of each node's latest. Returns false if there is none to hand over.
   */
  public boolean publish(Instant from, Instant time) {
    return publish(from, time, options);
  }

  /** The same under later options, such as those of an edited table of nodes. */
  public boolean publish(Instant from, Instant time, ReadOptions current) {
    survey.forget(from.toEpochMilli(), from.minus(FACTS_KEPT).toEpochMilli());
    if (survey.isEmpty()) {
      return false;
    }
    try {
      Network network = survey.network(current, notes);
      notes.drain().forEach(note -> listener.note(name + ": " + note));
      listener.snapshot(new Snapshot(networkId, time, network, Overrides.NONE), name);
      return true;
    } catch (InputException e) {
      listener.fault(e.at(name));
      return false;
    }
  }
}
