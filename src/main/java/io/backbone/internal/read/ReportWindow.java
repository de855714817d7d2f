package io.backbone.internal.read;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.ReadListener;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.json.JsonReader;
import io.backbone.internal.read.neighbour.ChannelKey;
import io.backbone.internal.read.neighbour.MeshtasticPackets;
import io.backbone.internal.read.neighbour.Survey;
import io.backbone.internal.read.text.FileLimits;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gathers single nodes' reports, from messages or files, into snapshots of one network. It reads no
 * clock, and is not safe for several threads.
 */
public final class ReportWindow {
  /** Nodes tell their names and positions far less often than their neighbours. */
  private static final Duration FACTS_KEPT = Duration.ofDays(7);

  private final String name;
  private final ReadOptions options;
  private final ReadListener listener;
  private final Survey survey;
  private final Notes notes = new Notes();
  private final MeshtasticPackets meshtastic;
  private boolean faulty;
  private long usable;

  /** The name is used in messages, and names the network unless the options do. */
  public ReportWindow(String name, ReadOptions options, ReadListener listener) {
    this(name, options, List.of(), listener);
  }

  /** The same, with keys for Meshtastic's channels. */
  public ReportWindow(
      String name, ReadOptions options, List<ChannelKey> keys, ReadListener listener) {
    this.name = name;
    this.options = options;
    this.listener = listener;
    this.survey = new Survey(options);
    this.meshtastic = new MeshtasticPackets(options, keys);
  }

  /**
   * Makes one snapshot of files. Without one of them the network would be another, so none may
   * fail.
   */
  static void merge(List<String> files, String name, ReadOptions options, ReadListener listener) {
    ReportWindow all = new ReportWindow(name, options, listener);
    for (String file : files) {
      try {
        all.add(Inputs.open(file), Inputs.name(file), null);
      } catch (IOException e) {
        all.fault(Inputs.explain(e, Inputs.name(file)));
      }
    }
    if (!all.faulty) {
      all.publish(all.survey, null, options);
    }
  }

  /** Takes a message, and returns whether a node reported in it. A bad one goes to the listener. */
  public boolean add(byte[] message, Instant received) {
    if (!MeshtasticPackets.isEnvelope(message)) {
      return add(new ByteArrayInputStream(message), name, received);
    }
    try {
      return add(meshtastic.read(message, received.toEpochMilli()), received);
    } catch (InputException e) {
      return fault(e);
    }
  }

  /** The number of messages that have said anything of a node. */
  public long usable() {
    return usable;
  }

  /** Whether any node has reported its neighbours, or been a hop from this time on. */
  public boolean hasLinks(Instant from) {
    return !meshtastic.withHops(survey, from.toEpochMilli()).isEmpty();
  }

  private boolean add(Survey reports, @Nullable Instant received) {
    if (received != null) {
      reports.stamp(received.toEpochMilli());
    }
    survey.addAll(reports);
    usable += reports.millis() > 0 ? 1 : 0;
    return !reports.isEmpty();
  }

  private boolean add(InputStream in, String place, @Nullable Instant received) {
    try (in;
        Source source = new Source(in, UserText.escape(place), options.encoding(), notes)) {
      Survey reports = JsonReader.reports(source, options);
      if (reports == null) {
        throw InputException.malformed("this is no node's report of its neighbours")
            .at(source.name());
      }
      source.at(1, () -> add(reports, received));
      return !reports.isEmpty();
    } catch (InputException e) {
      return fault(e);
    } catch (IOException e) {
      return fault(Inputs.explain(e, place));
    }
  }

  /**
   * Forgets the lists of neighbours received before {@code from}, and hands the listener a snapshot
   * of each node's latest, under the options of today. Returns false if there is none to hand over.
   */
  public boolean publish(Instant from, Instant time, ReadOptions current) {
    survey.forget(from.toEpochMilli(), from.minus(FACTS_KEPT).toEpochMilli());
    Survey whole = meshtastic.withHops(survey, from.toEpochMilli());
    return !whole.isEmpty() && publish(whole, time, current);
  }

  private boolean publish(Survey whole, @Nullable Instant time, ReadOptions current) {
    String place = UserText.escape(name);
    String id =
        Objects.requireNonNullElse(
            options.amendments().networkId(), SnapshotFiles.networkId(name, options));
    try {
      NetworkGraph network = whole.network(current, notes);
      notes.drain().forEach(note -> listener.note(place + ": " + note));
      listener.snapshot(new Snapshot(id, time, network, Overrides.NONE), place);
      return true;
    } catch (InputException e) {
      return fault(e.at(place));
    }
  }

  private boolean fault(InputException fault) {
    faulty = true;
    listener.fault(FileLimits.advise(fault, options.limits()));
    return false;
  }
}
