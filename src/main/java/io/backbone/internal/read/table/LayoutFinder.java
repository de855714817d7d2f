package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Amendments;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.table.Grid.Line;
import io.backbone.internal.read.text.Cells;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the layout of a table of links from its first lines, and notes what it assumes. */
final class LayoutFinder {
  private static final int LINES_TRIED = 60;
  private static final int MOST_TITLE_ROWS = 3;

  private final Grid grid;
  private final List<Line> lines;
  private final List<Line> rows;
  private final Reading reading;
  private final Amendments amendments;
  private final List<String> chosen;
  private final boolean byPosition;

  LayoutFinder(Grid grid, Reading reading) {
    this.grid = grid;
    this.rows = grid.rows.subList(0, Math.min(grid.rows.size(), LINES_TRIED));
    this.lines = grid.lines.subList(0, Math.min(grid.lines.size(), LINES_TRIED));
    this.reading = reading;
    this.amendments = reading.options().amendments();
    this.chosen = reading.options().layout().columns();
    this.byPosition = !chosen.isEmpty() && chosen.stream().noneMatch(name -> name.contains("="));
  }

  /** The layout under a header that names a link's ends, or null if there is none. */
  @Nullable TableLayout underKnownHeader() {
    for (Line line : lines) {
      for (Separator separator : Separator.values()) {
        TableLayout layout = underHeader(line, separator);
        if (layout != null) {
          refuseRowsAbove(line, layout);
          grid.noteTitles(line, reading.notes());
          return layout;
        }
      }
    }
    return null;
  }

  private @Nullable TableLayout underHeader(Line line, Separator separator) {
    String text = line.text().replaceFirst("^[#%]+ *", "");
    List<String> cells = separator.split(text);
    List<Line> later = rows.stream().filter(row -> row.index() > line.index()).toList();
    if (text.startsWith("\"")
        && !later.isEmpty()
        && separator == Separator.BLANKS
        && usualWidth(later, separator) == cells.size() + 1) {
      // R gives the rows' names no header.
      cells = Stream.concat(Stream.of(""), cells.stream()).toList();
    }
    // "Links from north to south" is a title, and "# from to" above commas is a comment.
    boolean mustMatchRows = separator == Separator.BLANKS || line.isComment();
    if (cells.size() < 2
        || (mustMatchRows && !later.isEmpty() && usualWidth(later, separator) != cells.size())
        || (line.isComment() && !rows.isEmpty() && rows.get(0).index() < line.index())) {
      return null;
    }
    Columns columns;
    try {
      columns = Columns.underHeader(cells, byPosition ? List.of() : chosen, amendments);
    } catch (InputException e) {
      throw grid.at(line, e);
    }
    if (columns == null
        || (columns.couldBeIds()
            && (isLink(line, cells, columns, separator)
                || headsReadings(cells, columns, later, separator)))) {
      return null;
    } else if (line.isComment()
        && !later.isEmpty()
        && underHeader(later.get(0), separator) != null) {
      return null;
    } else if (columns.couldBeIds()) {
      reading.notes().say("line %d is read as the header".formatted(grid.number(line)));
    }
    return new TableLayout(
        separator, byPosition ? positions(line, cells.size()) : columns, line.index() + 1, true);
  }

  /** A few full rows above a header describe the table. More may well be links. */
  private void refuseRowsAbove(Line header, TableLayout layout) {
    long full =
        rows.stream()
            .filter(row -> row.index() < header.index())
            .filter(row -> layout.separator().split(row.text()).size() == layout.columns().width())
            .count();
    if (full > MOST_TITLE_ROWS) {
      throw grid.fault(
          header,
          "this looks like the header, but the %d rows above it look like links; move it to the top, or put # before them"
              .formatted(full));
    }
  }

  /** Whether headers such as "time,sensor1,sensor2" have a column of numbers for each node. */
  private static boolean headsReadings(
      List<String> header, Columns columns, List<Line> later, Separator separator) {
    int source = columns.indexOf(Field.SOURCE);
    return source > 0
        && !Columns.bare(header.get(source)).matches("(node|id|vertex|v)[1a]|[ui]|tx")
        && Column.of(later.stream().map(row -> separator.split(row.text())).toList(), source)
            .isNumeric();
  }

  /** Whether a row such as "node1,node2" looks like the rows around it. */
  private boolean isLink(Line line, List<String> cells, Columns columns, Separator separator) {
    int column = columns.indexOf(Field.SOURCE);
    String source = cells.get(column);
    String stem = source.substring(0, source.length() - 1);
    for (Line row : rows) {
      List<String> other = separator.split(row.text());
      if (row.index() < line.index() && other.size() == cells.size()) {
        return true;
      }
      for (String id : row.equals(line) ? List.<String>of() : other) {
        boolean alike = stem.isEmpty() ? id.matches("\\p{L}") : id.startsWith(stem);
        if (alike) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * The layout of a table whose first two columns are the ends, or whose columns the user names.
   */
  TableLayout withoutKnownHeader() {
    if (!chosen.isEmpty() && !byPosition) {
      throw grid.fault(
          rows.get(0), "no header has a source, a target and all that --columns names");
    }
    Separator separator = grid.separator;
    int width = Math.max(2, usualWidth(rows, separator));
    List<Line> body = rows.stream().dropWhile(row -> isTitle(row, separator, width)).toList();
    Line first = body.isEmpty() ? rows.get(0) : body.get(0);
    grid.noteTitles(first, reading.notes());
    List<String> top = separator.split(first.text());
    List<List<String>> rest =
        body.stream().skip(1).map(row -> separator.split(row.text())).toList();
    boolean headed = Headers.isHeader(top, rest);
    int linesBefore = first.index() + (headed ? 1 : 0);
    if (headed) {
      reading.notes().say("line %d is read as the header".formatted(grid.number(first)));
    }
    if (byPosition) {
      return new TableLayout(separator, positions(first, width), linesBefore, headed);
    }
    Columns columns = Columns.firstTwo(headed ? top : Columns.unnamed(width), amendments);
    String ignored = columns.ignored();
    if (headed && top.get(0).isEmpty()) {
      throw grid.fault(
          first,
          "the first column has no header, as rows' numbers do; name a link's ends with --columns, as in --columns -,source,target");
    } else if (headed && !ignored.isEmpty() && !ignored.equalsIgnoreCase("\"weight\"")) {
      throw grid.fault(
          first, "the header does not say which columns are a link's ends; " + Columns.ADVICE);
    } else if (!headed
        && top.size() >= 2
        && (Cells.whole(top.get(0)) < 0 || Cells.whole(top.get(1)) < 0)) {
      reading
          .notes()
          .say(
              "no header was recognised, so line %d is read as a link from %s to %s"
                  .formatted(grid.number(first), quote(top.get(0)), quote(top.get(1))));
    }
    return new TableLayout(separator, columns, linesBefore, headed);
  }

  private boolean isTitle(Line line, Separator separator, int width) {
    List<String> cells = separator.split(line.text());
    return separator == Separator.BLANKS
        ? cells.size() > width
            && rows.stream()
                .filter(row -> !row.equals(line))
                .allMatch(row -> Collections.disjoint(separator.split(row.text()), cells))
            && cells.stream().limit(3).noneMatch(Headers::hasDigit)
        : cells.size() == 1 && cells.get(0).contains(" ");
  }

  private static int usualWidth(List<Line> rows, Separator separator) {
    Map<Integer, Long> counts =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> separator.split(row.text()).size(),
                    LinkedHashMap::new,
                    Collectors.counting()));
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private Columns positions(Line line, int width) {
    try {
      return Columns.byPosition(chosen, width);
    } catch (InputException e) {
      throw grid.at(line, e);
    }
  }
}
