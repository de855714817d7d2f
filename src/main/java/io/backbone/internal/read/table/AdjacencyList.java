package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a table with a row for each node and its neighbours, in further cells or listed in one. */
final class AdjacencyList {
  private static final String SEVERAL =
      "neighbou?r(s|list|ids|nodes)|peers|adjacen(t|cy)(list|nodes)?|connections|linksto|connectedto|linkedto|hears|children|targets";
  private static final String FIRST = "(neighbou?r|peer|n)0?[01]";
  private static final Set<String> NOBODY = Set.of("-", "--", "none", "None", "null");
  private static final Pattern MARKS = Pattern.compile("[,;|]");
  private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Zs}]+");
  private static final Pattern WRAPPING = Pattern.compile("^[\\s\\[({'\"]+|[\\s\\])}'\"]+$");
  private static final Pattern QUOTES = Pattern.compile("^['\"]|['\"]$");
  private static final Pattern WEIGHTED = Pattern.compile("(.+?) ?[:=(] ?-?[\\d.]+\\)?");

  /** A node, and its neighbours as they were written. */
  private record Row(String id, List<String> cells, long line) {}

  private AdjacencyList() {}

  /**
   * The column of neighbours under the header, or -1. A number in each cell may only count them.
   */
  static int listColumn(Grid grid, boolean told) {
    List<String> header = grid.cells().get(headerRow(grid));
    List<List<String>> body =
        grid.cells().stream().skip(headerRow(grid)).filter(row -> !row.equals(header)).toList();
    int key =
        IntStream.range(0, header.size())
            .filter(i -> Headers.isKey(header.get(i)))
            .findFirst()
            .orElse(0);
    Column ids = Column.of(body, key);
    for (int i = key == 0 ? 1 : 0;
        i < header.size() && Collections.disjoint(ids.values(), header);
        i++) {
      String name = header.get(i);
      Column column = Column.of(body, i);
      boolean lists =
          column.values().stream()
              .anyMatch(cell -> isList(cell, ids.values()) || cell.startsWith("["));
      boolean counts =
          column.isWhole()
              && ids.isUnique()
              && body.stream().allMatch(row -> row.size() <= header.size());
      if ((Headers.is(name, SEVERAL) && !counts)
          || (lists
              && (Headers.is(name, "(neighbou?r|peer)(id)?")
                  || (told && Headers.isHeader(header, body))))
          || (Headers.is(name, FIRST) && header.size() > i + 1 && Headers.isKey(header.get(0)))) {
        return i;
      }
    }
    return -1;
  }

  private static int headerRow(Grid grid) {
    return grid.rows.size() > 1 && grid.cells().get(0).size() < 2 && grid.cells().get(1).size() > 1
        ? 1
        : 0;
  }

  /** Whether a cell is made of several of these IDs. */
  static boolean isList(String cell, Set<String> ids) {
    boolean marked = MARKS.matcher(cell).find();
    List<String> parts =
        (marked || cell.contains(" ")) ? parts(cell, marked ? MARKS : BLANKS) : List.of();
    long known = parts.stream().filter(ids::contains).count();
    return parts.size() > 1 && (known == parts.size() || (marked && known > 0 && parts.size() > 2));
  }

  /**
   * Rows with no header are one if each node has a row, and the rows are ragged or answer each
   * other.
   */
  static boolean fitsBareRows(Grid grid) {
    Column heads = Column.of(grid.cells(), 0);
    Map<String, List<String>> lists = new HashMap<>();
    for (List<String> row : grid.cells()) {
      List<String> ids = new ArrayList<>();
      row.stream()
          .skip(1)
          .forEach(
              cell ->
                  ids.addAll(
                      isList(cell, heads.values())
                          ? parts(cell, MARKS.matcher(cell).find() ? MARKS : BLANKS)
                          : List.of(cell)));
      if (row.isEmpty()
          || lists.put(row.get(0), ids) != null
          || ids.contains(row.get(0))
          || new HashSet<>(ids).size() < ids.size()) {
        return false;
      }
    }
    Set<Integer> sizes = lists.values().stream().map(List::size).collect(Collectors.toSet());
    if (!lists.values().stream().allMatch(heads.values()::containsAll)) {
      return !grid.complete && sizes.size() > 3 && !heads.isMeasure();
    }
    boolean mutual =
        lists.entrySet().stream()
            .allMatch(
                node ->
                    node.getValue().stream()
                        .allMatch(id -> lists.getOrDefault(id, List.of()).contains(node.getKey())));
    // A lone number above pairs is more likely their count.
    return Collections.max(sizes) > (sizes.contains(0) && grid.titles() == 0 ? 0 : 1)
        && (mutual || sizes.contains(0) || sizes.size() > 2);
  }

  /** {@code list} is the column of neighbours under a header, or -1 for rows that have none. */
  static void read(Grid grid, int list, Reading reading) throws IOException {
    boolean headed = list >= 0;
    Grid.Line top = grid.rows.get(headed ? headerRow(grid) : 0);
    List<String> header = headed ? grid.cells().get(headerRow(grid)) : List.of("id", "neighbours");
    int first = headed ? list : 1;
    boolean spills = first == header.size() - 1 || Headers.is(header.get(first), FIRST);
    Columns columns = Objects.requireNonNull(NodeTable.columns(header, reading.options()));
    NetworkDraft draft = new NetworkDraft(reading.options(), reading.notes());
    FieldValues values = new FieldValues();
    List<Row> rows = new ArrayList<>();
    long[] held = {0};
    grid.noteTitles(top, reading.notes());
    TableRows.forEach(
        reading.source(),
        grid.separator,
        top.index() + (headed ? 1 : 0),
        headed,
        reading.notes(),
        (cells, line) -> {
          held[0] += cells.size();
          if (!spills && cells.size() > header.size()) {
            throw InputException.malformed(
                "the row has more cells than the header; quote its list");
          } else if (held[0] > reading.options().limits().maxLinks()) {
            throw reading.options().limits().tooManyLinks();
          } else if (!cells.equals(header)) {
            columns.read(cells, values);
            draft.node(values);
            int end = spills ? cells.size() : Math.min(first + 1, cells.size());
            rows.add(new Row(NodeTable.id(values), cells.subList(Math.min(first, end), end), line));
          }
        });
    if (rows.isEmpty()) {
      throw grid.fault(top, "no nodes follow the header");
    }
    Set<String> heads = rows.stream().map(Row::id).collect(Collectors.toSet());
    rows.forEach(row -> reading.source().at(row.line(), () -> link(row, heads, draft)));
    reading.notes().say("read as an adjacency list, each row a node and its neighbours");
    reading.found(reading.build(draft));
  }

  private static void link(Row row, Set<String> heads, NetworkDraft draft) {
    for (String cell : row.cells()) {
      for (String neighbour : neighbours(cell, heads)) {
        draft.link(row.id(), neighbour, Field.QUALITY, Double.NaN);
      }
    }
  }

  /** The IDs in a cell. Blanks part them only where the parts are numbers, or nodes with rows. */
  static List<String> neighbours(String cell, Set<String> heads) {
    List<String> ids = new ArrayList<>();
    for (String part : heads.contains(cell) ? List.of(cell) : parts(cell, MARKS)) {
      List<String> words = heads.contains(part) ? List.of() : parts(part, BLANKS);
      boolean several =
          !words.isEmpty()
              && (words.stream().anyMatch(heads::contains)
                  || words.stream().allMatch(word -> Cells.whole(word) >= 0));
      ids.addAll(several ? words : List.of(part));
    }
    ids.removeIf(id -> !heads.contains(id) && NOBODY.contains(id));
    for (String id : ids) {
      Matcher weighted = WEIGHTED.matcher(id);
      if (!heads.contains(id)
          && (Cells.isMeasure(id) || (weighted.matches() && heads.contains(weighted.group(1))))) {
        throw InputException.malformed(
            quote(id)
                + " looks like a measure, but a list of neighbours holds only IDs; write a link in each row");
      }
    }
    return ids;
  }

  private static List<String> parts(String text, Pattern between) {
    return between
        .splitAsStream(
            !text.isEmpty() && "[({".indexOf(text.charAt(0)) >= 0
                ? WRAPPING.matcher(text).replaceAll("")
                : text)
        .map(part -> unquoted(Cells.trim(part)))
        .filter(part -> !part.isEmpty())
        .toList();
  }

  static String unquoted(String id) {
    return QUOTES.matcher(id).replaceAll("");
  }
}
