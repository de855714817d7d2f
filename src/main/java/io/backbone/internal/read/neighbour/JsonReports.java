package io.backbone.internal.read.neighbour;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds nodes' reports in a JSON document, through whatever envelopes hold them. Lists of reports
 * are streamed, so only one is in memory at a time.
 */
public final class JsonReports {
  /**
   * What a document held.
   *
   * @param whole it lists a network's reports, and is not itself just one of them
   */
  public record Found(Survey survey, boolean whole) {}

  private static final List<Dialect> DIALECTS =
      List.of(
          Zha::read,
          ZWave::read,
          Meshtastic::read,
          Batman::read,
          Olsr::read,
          OpenThread::read,
          Aredn::read);

  /** Keys under which tools put their lists of reports, or the objects around those. */
  private static final Set<String> ENVELOPES =
      Set.of(
          ("result data payload value state json rows nodes devices vis topology mid hna"
                  + " attributes decoded nodeinfo")
              .split(" "));

  /** Keys of the objects and lists within a report that some dialect reads. */
  private static final Set<String> PARTS =
      Set.of(
          ("neighbors neighbours peers links latlng location secondary main aliases route"
                  + " route64 routedata childtable children routerneighbors mode neighborinfo user"
                  + " position telemetry devicemetrics linkinfo interfaces nodedetails")
              .split(" "));

  private static final int MOST_VALUES_IN_A_REPORT = 200_000;

  private final JsonParser parser;
  private final Survey known;
  private final Survey plain;
  private boolean recognised;
  private boolean whole;
  private int values;

  private JsonReports(JsonParser parser, ReadOptions options) {
    this.parser = parser;
    this.known = new Survey(options);
    this.plain = new Survey(options);
  }

  /**
   * Reads the document that the parser is about to start. Null if it holds no reports.
   *
   * @param anyLists lists of neighbours count even if they are in no tool's dialect
   */
  public static @Nullable Found read(JsonParser parser, boolean anyLists, ReadOptions options)
      throws IOException {
    JsonReports reader = new JsonReports(parser, options);
    if (parser.nextToken() == JsonToken.START_ARRAY) {
      reader.stream();
    } else {
      ReportObject top = reader.object(true, false);
      boolean listed = reader.recognised || reader.plain.hasLists();
      if (!reader.offer(top) && !listed) {
        PlainLists.read(top, reader.plain);
      }
      reader.whole = listed || top.hasList("links");
    }
    if (reader.recognised) {
      return new Found(reader.known, reader.whole);
    }
    return anyLists && reader.plain.hasLists() ? new Found(reader.plain, reader.whole) : null;
  }

  private void stream() throws IOException {
    whole = true;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() == JsonToken.START_OBJECT) {
        take(true, null);
      }
      parser.skipChildren();
    }
  }

  /** Reads one report, which may stand under its node's ID, and forgets its values. */
  private void take(boolean mayHoldReports, @Nullable String key) throws IOException {
    int outer = values;
    ReportObject entry = object(mayHoldReports, false);
    values = outer;
    if (key != null) {
      entry.put(ReportObject.KEY, key);
    }
    if (!offer(entry) && !recognised) {
      PlainLists.read(entry, plain);
    }
  }

  private boolean offer(ReportObject entry) {
    for (Dialect dialect : DIALECTS) {
      if (dialect.read(entry, known)) {
        recognised = true;
        return true;
      }
    }
    return entry.inner().stream().anyMatch(this::offer);
  }

  /** {@code keyed}: each value is an object that its key names. */
  private ReportObject object(boolean mayHoldReports, boolean keyed) throws IOException {
    ReportObject entry = new ReportObject();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      boolean envelope =
          mayHoldReports && token.isStructStart() && ENVELOPES.contains(ReportObject.fold(key));
      if (envelope && token == JsonToken.START_ARRAY) {
        stream();
      } else if (envelope
          || keyed
          || token.isScalarValue()
          || PARTS.contains(ReportObject.fold(key))) {
        Object value = value(envelope, ReportObject.fold(key).equals("linkinfo"));
        if (keyed && value instanceof ReportObject inner) {
          inner.put(ReportObject.KEY, key);
        }
        if (value != null) {
          entry.put(key, value);
        }
      } else if (mayHoldReports
          && token == JsonToken.START_OBJECT
          && !parser.getParsingContext().getParent().getParent().inArray()) {
        take(false, Cells.wellFormed(key));
      }
      parser.skipChildren();
    }
    return entry;
  }

  private @Nullable Object value(boolean mayHoldReports, boolean keyed) throws IOException {
    if (++values > MOST_VALUES_IN_A_REPORT) {
      throw InputException.overLimit(
          "one node's report has more than " + MOST_VALUES_IN_A_REPORT + " values");
    }
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      return object(mayHoldReports, keyed);
    } else if (token != JsonToken.START_ARRAY) {
      boolean missing =
          token == JsonToken.VALUE_NULL || (parser.isNaN() && parser.getText().equals("NaN"));
      return missing ? null : Cells.wellFormed(parser.getText());
    }
    List<Object> list = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      Object element = value(false, false);
      if (element != null) {
        list.add(element);
      }
    }
    return list;
  }
}
