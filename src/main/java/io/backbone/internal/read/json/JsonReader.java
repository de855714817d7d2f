package io.backbone.internal.read.json;

import io.backbone.internal.graph.Batteries;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.log.LinkRows;
import io.backbone.internal.read.neighbour.JsonReports;
import io.backbone.internal.read.neighbour.ReportLog;
import io.backbone.internal.read.neighbour.Survey;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file of JSON snapshots, or of single reports or links that together make one. A bad
 * document is reported, and those after it are still read.
 */
public final class JsonReader {
  private final Reading reading;
  private final JsonDocuments documents;
  private final ReportLog reports;
  private @Nullable LinkRows rows;
  private @Nullable JsonText firstPart;
  private int parts;
  private boolean sawSnapshot;
  private boolean sawFault;

  private JsonReader(Reading reading) {
    this.reading = reading;
    this.documents = new JsonDocuments(reading.source());
    this.reports = new ReportLog(reading);
  }

  public static void read(Reading reading) throws IOException {
    new JsonReader(reading).readAll();
  }

  /** The reports in one message, or null if it is JSON in another form. */
  public static @Nullable Survey reports(Source source, ReadOptions options) throws IOException {
    JsonDocuments documents = new JsonDocuments(source);
    Consumer<InputException> refuse =
        fault -> {
          throw fault;
        };
    Survey all = null;
    for (JsonText text; (text = documents.nextWhole(refuse)) != null; ) {
      JsonReports.Found found =
          text.parse(
                  0,
                  options.limits(),
                  parser -> Optional.ofNullable(JsonReports.read(parser, true, options)))
              .orElse(null);
      if (found != null) {
        all = all == null ? new Survey(options) : all;
        all.addAll(found.survey());
      }
    }
    return all;
  }

  static InputException loneReport() {
    return InputException.malformed(
        "this is one node's report, not a network; publish --window gathers reports into snapshots");
  }

  static InputException loneLink() {
    return InputException.malformed("this is one link, not a network; links belong in a list");
  }

  private void readAll() throws IOException {
    for (JsonText text; (text = documents.nextWhole(this::fault)) != null; ) {
      (forms(text).listsSnapshots() ? text.elements() : List.of(text)).forEach(this::readOne);
    }
    if (reading.isMessage() && parts == 1) {
      refuseParts();
    } else if (rows != null && !sawFault) {
      rows.publish();
    } else if (firstPart != null && rows == null) {
      if (parts == 1) {
        reading
            .notes()
            .say("this is one node's report; --merge makes one snapshot of several files");
      }
      reports.publish();
    }
  }

  private void readOne(JsonText text) {
    try {
      JsonForms forms = forms(text);
      forms.read(new Contents(text, forms));
    } catch (InputException e) {
      // Each further row would be past the limit too.
      if (e.kind() == InputException.Kind.OVER_LIMIT && parts > 1) {
        throw e;
      }
      fault(e);
    }
  }

  private JsonForms forms(JsonText text) {
    return new JsonForms(text, 0, reading.networkId(), reading.options(), reading.notes());
  }

  private void fault(InputException fault) {
    sawFault = true;
    reading.fault(fault);
  }

  /** Among snapshots, a single report or link is a stray line, and must not become a network. */
  private void refuseParts() {
    if (firstPart != null) {
      fault(firstPart.locate(rows == null ? loneReport() : loneLink(), 0));
    }
    firstPart = null;
    rows = null;
    parts = 0;
  }

  private void found(Snapshot snapshot) {
    sawSnapshot = true;
    refuseParts();
    reading.found(snapshot);
  }

  /** What one document holds. */
  private final class Contents implements JsonForms.Receiver {
    private final JsonText text;
    private final JsonForms forms;
    private @Nullable LinkRows listed;

    Contents(JsonText text, JsonForms forms) {
      this.text = text;
      this.forms = forms;
    }

    @Override
    public void graph(JsonGraph graph) {
      if (!graph.isCollection()) {
        snapshot(graph.snapshot(reading.networkId()));
        return;
      }
      List<JsonGraph.Member> members = graph.members();
      String base = graph.networkId(reading.networkId());
      for (JsonGraph.Member member : members) {
        try {
          found(graph.snapshot(member, members.size() == 1 ? base : base + "/" + member.name()));
        } catch (InputException e) {
          fault(e);
        }
      }
    }

    @Override
    public void snapshot(Snapshot snapshot) {
      Object own = snapshot.overrides().get(Option.SPARE_BATTERIES);
      try {
        // The engine would refuse them too, but it knows no line.
        if (own == null ? reading.options().amendments().batteriesCount() : own.equals(true)) {
          Batteries.requireReadable(snapshot.network());
        }
      } catch (InputException e) {
        throw text.locate(e, 0);
      }
      found(snapshot);
    }

    @Override
    public void report(Survey report) {
      countPart(JsonReader::loneReport, rows != null);
      try {
        reports.add(report);
      } catch (InputException e) {
        throw text.locate(e, 0);
      }
    }

    @Override
    public void links(boolean list) {
      if (!list) {
        countPart(JsonReader::loneLink, parts > 0 && rows == null);
        forms.forEachLink(link -> rows = add(rows, link));
        return;
      }
      forms.forEachLink(link -> listed = add(listed, link));
      sawSnapshot = true;
      refuseParts();
      Objects.requireNonNull(listed).publish();
    }

    private LinkRows add(@Nullable LinkRows known, FieldValues link) {
      link.ignore(reading.options().amendments().ignoredFields());
      LinkRows all =
          known != null
              ? known
              : new LinkRows(reading, link.has(Field.TIME) || link.has(Field.DATE));
      all.add(link, text.firstLine());
      return all;
    }

    private void countPart(Supplier<InputException> stray, boolean amongOtherParts) {
      if (sawSnapshot || amongOtherParts) {
        throw text.locate(stray.get(), 0);
      }
      firstPart = firstPart == null ? text : firstPart;
      parts++;
    }
  }
}
