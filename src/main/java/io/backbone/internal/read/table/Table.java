package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table whose columns are known.
 *
 * @param top its header, or else its first row
 */
record Table(Grid grid, Separator separator, Grid.Line top, boolean headed, Columns columns) {
  private static final int LINES_TRIED = 60;
  private static final int MOST_TITLE_ROWS = 3;

  /**
   * The table under the first line that is a known header, or null. The header may be a comment,
   * and may stand under a title.
   */
  static @Nullable Table underHeader(Grid grid, Function<List<String>, @Nullable Columns> known) {
    Table inComment = null;
    for (Grid.Line line : grid.lines.subList(0, Math.min(grid.lines.size(), LINES_TRIED))) {
      for (Separator separator : Separator.values()) {
        Table table = underLine(grid, line, separator, known);
        if (table != null && !line.isComment()) {
          return table;
        }
        inComment = inComment == null ? table : inComment;
      }
      if (inComment != null && !line.isComment()) {
        break;
      }
    }
    return inComment;
  }

  private static @Nullable Table underLine(
      Grid grid,
      Grid.Line line,
      Separator separator,
      Function<List<String>, @Nullable Columns> known) {
    List<String> cells = separator.split(line.text().replaceFirst("^[#%]+ *", ""));
    List<List<String>> above = new ArrayList<>();
    List<List<String>> below = new ArrayList<>();
    try {
      if (cells.size() < 2 || known.apply(cells) == null) {
        return null;
      }
    } catch (InputException e) {
      throw grid.source.at(grid.number(line), e);
    }
    for (Grid.Line row : grid.rows.subList(0, Math.min(grid.rows.size(), 2 * LINES_TRIED))) {
      if (!row.equals(line)) {
        (row.index() < line.index() ? above : below).add(separator.split(row.text()));
      }
    }
    int width = below.isEmpty() ? cells.size() : Grid.usualWidth(below);
    if (separator == Separator.BLANKS
        && line.text().startsWith("\"")
        && width == cells.size() + 1) {
      // R gives the rows' names no header.
      cells = Stream.concat(Stream.of(""), cells.stream()).toList();
    }
    Columns columns = Objects.requireNonNull(known.apply(cells));
    long full = above.stream().filter(row -> row.size() == columns.headers().size()).count();
    // "Links from north to south" is a title, and "# from to" above commas is a comment.
    if (((separator == Separator.BLANKS || line.isComment()) && width != cells.size())
        || (line.isComment() && !above.isEmpty())
        || (columns.couldBeIds() && (full > 0 || !headsEnds(columns, below)))) {
      return null;
    } else if (full > MOST_TITLE_ROWS) {
      throw grid.fault(
          line,
          "this looks like the header, but the %d rows above it look like data; move it to the top, or put # before them"
              .formatted(full));
    }
    return new Table(grid, separator, line, true, columns);
  }

  /** "node1,node2" may be a link like those below it, and "time,sensor1,sensor2" heads readings. */
  private static boolean headsEnds(Columns columns, List<List<String>> below) {
    int column = columns.indexOf(Field.SOURCE);
    String source = columns.header(column);
    String stem = source.substring(0, source.length() - 1);
    return below.stream()
            .flatMap(List::stream)
            .noneMatch(id -> stem.isEmpty() ? id.matches("\\p{L}") : id.startsWith(stem))
        && (column == 0
            || Headers.is(source, "(node|id|vertex|v)[1a]|[ui]|tx")
            || !Column.of(below, column).isNumeric());
  }

  /** The table below any title, whose first columns have these meanings whatever heads them. */
  static Table inOrder(Grid grid, List<String> meanings, boolean ofNodes) {
    List<List<String>> all = grid.cells();
    int width = Math.max(2, Grid.usualWidth(all));
    int first = ofNodes ? grid.titles() : 0;
    while (first + 1 < all.size() && first < LINES_TRIED && isTitle(grid, first, width)) {
      first++;
    }
    List<String> top = all.get(first);
    boolean headed =
        ofNodes
            ? first + 1 < all.size() && top.stream().allMatch(cell -> Cells.number(cell) == null)
            : Headers.isHeader(top, all.subList(first + 1, all.size()));
    Grid.Line line = grid.rows.get(first);
    try {
      return new Table(
          grid, grid.separator, line, headed, Columns.inOrder(meanings, width, ofNodes));
    } catch (InputException e) {
      throw grid.source.at(grid.number(line), e);
    }
  }

  private static boolean isTitle(Grid grid, int row, int width) {
    List<String> cells = grid.cells().get(row);
    return grid.separator == Separator.BLANKS
        ? cells.size() > width
            && cells.stream().limit(3).noneMatch(word -> word.matches(".*\\d.*"))
            && grid.cells().stream()
                .skip(row + 1L)
                .allMatch(other -> Collections.disjoint(other, cells))
        : cells.size() == 1 && cells.get(0).contains(" ");
  }

  Table with(Columns other) {
    return new Table(grid, separator, top, headed, other);
  }

  /** The first rows of data. */
  List<List<String>> sample() {
    List<String> header = header();
    return grid.from(top.index() + (headed ? 1 : 0), separator).stream()
        .filter(row -> !row.isEmpty() && !row.equals(header))
        .toList();
  }

  /** The cells of the header, or none. */
  List<String> header() {
    return headed ? separator.split(top.text()) : List.of();
  }

  InputException fault(String message) {
    return grid.fault(top, message);
  }

  /**
   * Hands over each row of data with its line's number. A header may come again, in joined files.
   */
  void forEach(Notes notes, ObjLongConsumer<List<String>> reader) throws IOException {
    grid.noteTitles(top, notes);
    List<String> header = header();
    int width = columns.headers().size();
    // Blanks cannot show an empty cell, so only a row of two ends and a value may lack its last.
    int fewest =
        separator != Separator.BLANKS
            ? 0
            : (width == 3 && columns.indexOf(Field.TARGET) == 1) ? 2 : width;
    TableRows.forEach(
        grid.source,
        separator,
        top.index() + (headed ? 1 : 0),
        headed,
        notes,
        (cells, line) -> {
          if (cells.size() > width || (cells.size() < fewest && cells.size() > 1)) {
            throw InputException.malformed(
                "the row has %d cells where the %s %d; %s"
                    .formatted(
                        cells.size(),
                        headed ? "header has" : "others have",
                        width,
                        cells.size() > width
                            ? "quote a value that holds the separator"
                            : "write NA for a missing value"));
          } else if (!cells.equals(header)) {
            reader.accept(cells, line);
          }
        });
    String ignored =
        columns.unread().mapToObj(i -> quote(columns.header(i))).collect(Collectors.joining(", "));
    if (!ignored.isEmpty()) {
      notes.say("columns ignored: " + ignored + " (--columns gives one a meaning)");
    }
  }
}
