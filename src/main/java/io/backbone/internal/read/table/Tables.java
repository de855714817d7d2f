package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.InputFormat;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Cells;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a table's form from its first rows, and hands it to that form's reader. The user's word
 * counts first, then a shape that shows at a glance, then a header, and last the values.
 */
public final class Tables {
  private Tables() {}

  public static void read(Reading reading, InputFormat format) throws IOException {
    ReadOptions options = reading.options();
    List<String> chosen = options.layout().columns();
    Grid grid = new Grid(reading.source());
    if (grid.rows.isEmpty()) {
      throw InputException.malformed("the file holds no links").at(reading.source().name());
    }
    Table table = underHeader(grid, options);
    boolean told = format != InputFormat.TABLE || !chosen.isEmpty();
    boolean placed =
        options.amendments().range() != null
            && !(table == null
                && options.amendments().nodes().placesNodesAndSites()
                && NodeTable.underHeader(grid, options) == null);
    int list =
        chosen.isEmpty()
            ? AdjacencyList.listColumn(grid, format == InputFormat.ADJACENCY_LIST)
            : -1;
    if ((table == null || format == InputFormat.ADJACENCY_LIST) && list < 0 && !placed) {
      refuseWords(grid, told, reading.isMessage());
    }
    boolean open = chosen.isEmpty() && format != InputFormat.EDGE_LIST;
    Matrix matrix =
        open && !placed && format != InputFormat.ADJACENCY_LIST
            ? Matrix.of(grid, format == InputFormat.MATRIX)
            : null;
    Pattern mark = open && !placed ? ArrowList.mark(grid) : null;
    if (NodeTable.namesPosition(chosen) || (placed && table == null && open && list < 0)) {
      NodeTable.readPositions(grid, reading);
    } else if (matrix != null) {
      matrix.read(reading);
    } else if (mark != null) {
      ArrowList.read(mark, reading);
    } else if (open
        && (told
            || (list >= 0 && (table == null || table.columns().indexOf(Field.TARGET) == list)))) {
      AdjacencyList.read(grid, list, reading);
    } else if (table == null && !told && AdjacencyList.fitsBareRows(grid)) {
      AdjacencyList.read(grid, -1, reading);
    } else {
      table = table != null ? table : firstColumns(grid, told, reading);
      if (!told) {
        requireSingleEnds(table);
      }
      if (chosen.isEmpty() || !options.asListed()) {
        AbsentLinks.settle(table, reading.notes());
      }
      LinkTable.read(table, reading, false);
    }
  }

  /** K7 is a link log under one line of JSON, which says nothing that the rows do not. */
  public static void readK7(Reading reading) throws IOException {
    reading.source().skipBlanks();
    if (reading.source().peek(1).equals("{")) {
      reading.source().readLine();
    }
    Grid grid = new Grid(reading.source());
    Table table = underHeader(grid, reading.options());
    if (table == null && (grid.rows.isEmpty() || reading.options().layout().columns().isEmpty())) {
      throw InputException.malformed("no header with src and dst follows the K7 line")
          .at(reading.source().name());
    }
    LinkTable.read(table != null ? table : firstColumns(grid, true, reading), reading, true);
  }

  /** The table under a header that names a link's ends, or null. */
  private static @Nullable Table underHeader(Grid grid, ReadOptions options) {
    List<String> chosen = options.layout().columns();
    if (NodeTable.namesPosition(chosen)) {
      return null;
    }
    Table table =
        Table.underHeader(
            grid,
            header -> {
              Columns columns = Columns.of(header, false, options);
              return columns != null && columns.findEnds() ? columns : null;
            });
    return table != null && Columns.areInOrder(chosen)
        ? table.with(Columns.inOrder(chosen, table.columns().headers().size(), false))
        : table;
  }

  /** The table whose columns the user names in order, or whose first two are the ends. */
  private static Table firstColumns(Grid grid, boolean told, Reading reading) {
    ReadOptions options = reading.options();
    List<String> chosen = options.layout().columns();
    if (!chosen.isEmpty() && !Columns.areInOrder(chosen)) {
      throw grid.fault(
          grid.rows.get(0), "no header has a source, a target and all that --columns names");
    }
    Table table =
        Table.inOrder(grid, chosen.isEmpty() ? List.of("source", "target") : chosen, false);
    if (table.headed() && chosen.isEmpty()) {
      Columns named = Objects.requireNonNull(Columns.of(table.header(), false, options));
      named.assign(0, Field.SOURCE);
      named.assign(1, Field.TARGET);
      table = table.with(named);
    }
    if (!told) {
      Matrix.refuseOtherShapes(grid);
      LinkEvidence.require(table, options);
    }
    List<String> top = grid.separator.split(table.top().text());
    long line = grid.number(table.top());
    if (table.headed()) {
      reading.notes().say("line %d is read as the header".formatted(line));
    } else if (chosen.isEmpty() && top.size() > 1 && Cells.whole(top.get(0) + top.get(1)) < 0) {
      reading
          .notes()
          .say(
              "no header was recognised, so line %d is read as a link from %s to %s"
                  .formatted(line, quote(top.get(0)), quote(top.get(1))));
    }
    return table;
  }

  /**
   * "Bad Gateway" has the form of a link, so one line of words is no network. From a source,
   * whatever it was told, words need three different lines that share some, and other IDs two.
   */
  private static void refuseWords(Grid grid, boolean told, boolean message) {
    List<String> lines =
        grid.rows.stream().limit(200).map(row -> Cells.trim(row.text())).distinct().toList();
    List<String> ids =
        lines.stream()
            .flatMap(line -> Stream.of(line.split("[\\s,;|]+|:(\\s+|$)")).distinct())
            .toList();
    boolean words = ids.stream().anyMatch(Cells::isWord);
    boolean shared = new HashSet<>(ids).size() < ids.size() || !grid.complete;
    boolean prose =
        lines.stream().anyMatch(line -> line.matches("<[!\\w].*|.*\\s\\p{Ll}{3,}[.!?]"));
    boolean doubtful =
        message
            ? prose || lines.size() < (words ? 3 : 2) || (words && !shared)
            : !told && words && lines.size() < 2;
    if (doubtful && !lines.stream().allMatch(ArrowList::isLink)) {
      throw grid.fault(
          grid.rows.get(0),
          quote(lines.get(0))
              + " is no network; if it is a link, put a header of source and target above it");
    }
  }

  /** An end that is made of other nodes' IDs is a list, and no node. */
  private static void requireSingleEnds(Table table) {
    Set<String> ids =
        new HashSet<>(Column.of(table.sample(), table.columns().indexOf(Field.SOURCE)).values());
    Set<String> targets = Column.of(table.sample(), table.columns().indexOf(Field.TARGET)).values();
    ids.addAll(targets);
    for (String cell : new TreeSet<>(targets)) {
      if (AdjacencyList.isList(cell, ids)) {
        throw table.fault(
            quote(cell)
                + " looks like a list of neighbours, not one node; if it is, head its column \"neighbors\", and if not, give --input-format edge-list");
      }
    }
  }
}
