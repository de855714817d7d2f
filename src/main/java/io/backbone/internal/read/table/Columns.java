package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.draft.Amendments;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Cells;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which {@link Field} each column of a table holds. */
final class Columns {
  private final List<String> headers;
  private final Field.@Nullable Name[] names;
  private final BitSet percent = new BitSet();
  private final BitSet unwanted = new BitSet();
  private int losses = -1;
  private boolean couldBeIds;

  private Columns(List<String> headers) {
    this.headers = headers;
    this.names = new Field.Name[headers.size()];
  }

  /** The columns under these headers, or null if they lack one that the user has named. */
  static @Nullable Columns of(List<String> headers, boolean ofNodes, ReadOptions options) {
    List<String> chosen = options.layout().columns();
    Columns columns = new Columns(headers);
    for (int i = 0; i < headers.size(); i++) {
      String header = headers.get(i);
      Amendments user = options.amendments();
      Field.Name name = ofNodes ? Headers.ofNodes(header) : Headers.ofLinks(header);
      columns.unwanted.set(i, user.ignores(header) || user.ignores(Headers.withoutUnit(header)));
      columns.percent.set(i, header.contains("%"));
      boolean end = name != null && !ofNodes && name.field().isId();
      columns.names[i] = (columns.unwanted.get(i) || end) ? null : name;
    }
    for (String choice : chosen) {
      String[] parts = choice.split("=", 2);
      if (parts.length == 2) {
        int column = headers.stream().map(Field::fold).toList().indexOf(Field.fold(parts[1]));
        if (column < 0) {
          return null;
        }
        columns.choose(column, parts[0], ofNodes);
      }
    }
    return columns;
  }

  /** Whether the user names the columns in their order, and not by their headers. */
  static boolean areInOrder(List<String> chosen) {
    return !chosen.isEmpty() && chosen.stream().noneMatch(name -> name.contains("="));
  }

  /** Columns with these meanings, where a blank or a dash is one to ignore. */
  static Columns inOrder(List<String> meanings, int width, boolean ofNodes) {
    int count = Math.max(width, meanings.size());
    Columns columns =
        new Columns(IntStream.rangeClosed(1, count).mapToObj(i -> "column " + i).toList());
    for (int i = 0; i < meanings.size(); i++) {
      if (Cells.isMissing(Cells.trim(meanings.get(i)))) {
        columns.unwanted.set(i);
      } else {
        columns.choose(i, meanings.get(i), ofNodes);
      }
    }
    if (!ofNodes && !(columns.has(Field.SOURCE) && columns.has(Field.TARGET))) {
      throw InputException.impossible("--columns must name a source and a target");
    }
    return columns;
  }

  private void choose(int column, String meaning, boolean ofNodes) {
    Field.Name name = ofNodes ? Headers.ofNodes(meaning) : Headers.ofLinks(meaning);
    if (name == null) {
      throw InputException.impossible(
          "--columns knows source, target, quality, received, etx, lqi, snr, rssi, type, status, time, date and networkId for links, and with --range id, x, y, z, lat and lon, not "
              + quote(meaning));
    }
    assign(column, name.field());
    percent.set(column, percent.get(column) || meaning.contains("%"));
  }

  /** Finds a link's ends by their headers, and says whether there are any. */
  boolean findEnds() {
    for (Headers.Ends ends : Headers.ENDS) {
      int[] sources = matching(Field.SOURCE, ends.source());
      int[] targets = matching(Field.TARGET, ends.target());
      if (sources.length * targets.length == 1) {
        assign(sources[0], Field.SOURCE);
        assign(targets[0], Field.TARGET);
        couldBeIds = ends.couldBeIds();
        return true;
      } else if (sources.length * targets.length > 1 && !ends.couldBeIds()) {
        throw InputException.malformed(
            "several columns could be a link's ends; choose, as with "
                + naming(sources[0], targets[0]));
      }
    }
    return false;
  }

  private int[] matching(Field end, String words) {
    return has(end)
        ? new int[] {indexOf(end)}
        : unread().filter(i -> Headers.is(header(i), words)).toArray();
  }

  /** The option that makes these two columns the ends, as a shell takes it. */
  String naming(int source, int target) {
    String both = UserText.escape("source=" + header(source) + ",target=" + header(target));
    return "--columns " + (both.matches("[\\w=,.-]+") ? both : "'" + both + "'");
  }

  void assign(int column, Field field) {
    while (has(field)) {
      names[indexOf(field)] = null;
    }
    names[column] = field.ownName();
  }

  /** Reads a column of the share of packets that are lost as the quality. */
  void assignLosses(int column, boolean inPercent) {
    assign(column, Field.QUALITY);
    losses = column;
    percent.set(column, percent.get(column) || inPercent);
  }

  List<String> headers() {
    return headers;
  }

  String header(int column) {
    return headers.get(column);
  }

  /** The columns that have a header but no meaning, and that the user has not dismissed. */
  IntStream unread() {
    return IntStream.range(0, names.length)
        .filter(i -> names[i] == null && !unwanted.get(i) && !headers.get(i).isEmpty());
  }

  boolean has(Field field) {
    return indexOf(field) >= 0;
  }

  int indexOf(Field field) {
    for (int i = 0; i < names.length; i++) {
      Field.Name name = names[i];
      if (name != null && name.field() == field) {
        return i;
      }
    }
    return -1;
  }

  boolean hasPosition() {
    return (has(Field.X) && has(Field.Y)) || (has(Field.LATITUDE) && has(Field.LONGITUDE));
  }

  /** Whether the ends have headers such as {@code node1}, which are also likely IDs. */
  boolean couldBeIds() {
    return couldBeIds;
  }

  void read(List<String> row, FieldValues facts) {
    facts.clear();
    for (int i = 0; i < Math.min(row.size(), names.length); i++) {
      Field.Name name = names[i];
      String cell = row.get(i);
      if (name != null && !cell.isEmpty()) {
        boolean scaled = percent.get(i) && !name.field().isId() && Cells.number(cell) != null;
        String value = scaled && !cell.endsWith("%") ? cell + "%" : cell;
        Double lost = i == losses ? Cells.number(value) : null;
        facts.put(name, lost == null ? value : 1 - lost);
      }
    }
  }
}
