package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.MemberList;
import io.backbone.internal.read.text.Cells;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads members that are listed one a line, in a table's column, or all on one line. */
public final class MemberTable {
  private static final int LINES_TRIED = 60;
  private static final int MOST_TITLE_ROWS = 3;
  private static final String LISTS =
      "(current|deployed)?(member|probe|relay|repeater|router|node|site|id|name)s?|current|deployed|backbone";
  private static final String MARKS =
      "(is)?(current|deployed|member|currentmember|backbone)|action";
  private static final String YES = "true|yes|y|x|1|keep|install";
  private static final String NO = "false|no|n|0|remove|";
  private static final Pattern OPENING_QUOTE = Pattern.compile("(^|[,;|\\t]) *\"");

  private record Line(long number, String text) {}

  private MemberTable() {}

  /** The lines are the file's, from its first. */
  public static MemberList read(String file, List<String> all) {
    List<Line> lines = new ArrayList<>();
    for (int first = 0, last; first < all.size(); first = last + 1) {
      last = endOfRow(all, first);
      String text = String.join("\n", all.subList(first, last + 1));
      if (holdsData(Cells.trim(text))) {
        lines.add(new Line(first + 1L, text));
      }
    }
    Separator separator = Separator.of(lines.stream().limit(LINES_TRIED).map(Line::text).toList());
    for (int top = 0; top < Math.min(lines.size(), MOST_TITLE_ROWS + 1); top++) {
      List<String> cells = separator.split(lines.get(top).text());
      if (isHeader(cells, separator)) {
        return underHeader(file, cells, lines.subList(top + 1, lines.size()), separator);
      } else if (cells.size() > 1) {
        break;
      }
    }
    List<MemberList.Row> rows = new ArrayList<>();
    for (Line line : lines) {
      List<String> cells = cells(line, separator);
      // A name may hold what looks like a separator, so the whole line is a column too.
      String whole = cells.size() == 1 ? cells.get(0) : Cells.trim(line.text());
      boolean header = rows.isEmpty() && (Headers.is(whole, LISTS) || Headers.isKey(whole));
      rows.add(
          new MemberList.Row(
              line.number(), Stream.concat(Stream.of(whole), cells.stream()).toList(), header));
    }
    return new MemberList(file, rows, List.of());
  }

  /** A quoted cell may hold line breaks. */
  private static int endOfRow(List<String> all, int first) {
    if (hasOddQuotes(all.get(first)) && OPENING_QUOTE.matcher(all.get(first)).find()) {
      for (int last = first + 1; last < Math.min(all.size(), first + LINES_TRIED); last++) {
        if (hasOddQuotes(all.get(last))) {
          return last;
        }
      }
    }
    return first;
  }

  private static boolean hasOddQuotes(String line) {
    return line.chars().filter(c -> c == '"').count() % 2 == 1;
  }

  private static boolean holdsData(String text) {
    return !TableRows.isComment(text)
        && !TableRows.isFrame(text)
        && !text.matches("(?i)\"?sep=.\"?|[\\s,;|\"]*");
  }

  /** "Router Nord" is a name, though its first word could head a column. */
  private static boolean isHeader(List<String> cells, Separator separator) {
    return cells.size() > 1
        && cells.stream().anyMatch(MemberTable::isKey)
        && cells.stream().allMatch(cell -> Cells.number(cell) == null)
        && (separator != Separator.BLANKS
            || cells.stream()
                .allMatch(
                    cell ->
                        isKey(cell) || Headers.describes(cell) || Headers.ofNodes(cell) != null));
  }

  private static boolean isKey(String header) {
    return Headers.isKey(header) || (Headers.is(header, LISTS) && !Headers.is(header, MARKS));
  }

  private static MemberList underHeader(
      String file, List<String> header, List<Line> lines, Separator separator) {
    List<Integer> keys =
        IntStream.range(0, header.size())
            .boxed()
            .filter(i -> isKey(header.get(i)))
            .sorted(Comparator.comparingInt(i -> rank(header.get(i))))
            .toList();
    List<List<String>> table = lines.stream().map(line -> cells(line, separator)).toList();
    int mark =
        IntStream.range(0, header.size())
            .filter(i -> Headers.is(header.get(i), MARKS))
            .filter(
                i ->
                    table.stream()
                        .anyMatch(
                            row ->
                                Headers.is(cell(row, i), YES + "|" + NO)
                                    && !cell(row, i).isEmpty()))
            .findFirst()
            .orElse(-1);
    List<MemberList.Row> rows = new ArrayList<>();
    for (int i = 0; i < table.size(); i++) {
      List<String> cells = table.get(i);
      long line = lines.get(i).number();
      String said = cells.equals(header) ? "no" : mark < 0 ? "yes" : cell(cells, mark);
      if (Headers.is(said, YES)) {
        rows.add(new MemberList.Row(line, cells, false));
      } else if (!said.isEmpty() && !said.equals("-") && !said.matches("(?i)" + NO)) {
        throw InputException.malformed(
                "node %s has %s under %s, which is neither yes nor no"
                    .formatted(
                        quote(cell(cells, keys.get(0))), quote(said), quote(header.get(mark))))
            .at(file + ":" + line);
      }
    }
    return new MemberList(file, rows, keys);
  }

  private static int rank(String header) {
    Field.Name name = Headers.ofNodes(header);
    return name != null && name.field() == Field.ID ? name.rank() : Integer.MAX_VALUE;
  }

  private static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }

  /** Without the apostrophe that keeps a cell from being a formula. */
  private static List<String> cells(Line line, Separator separator) {
    return separator.split(line.text()).stream()
        .map(cell -> cell.replaceFirst("^'(?=[-=+@])", ""))
        .toList();
  }
}
