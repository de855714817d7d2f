package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Role;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.draft.Amendments;
import io.backbone.internal.read.draft.Draft;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NodeFacts;
import io.backbone.internal.read.draft.NodeOverlay;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table with a node in each row: positions for {@code --range}, or the file of {@code
 * --nodes}.
 */
public final class NodeTable {
  private static final int MOST_TITLE_ROWS = 3;
  private static final String ORIGIN = "--nodes";

  private final Grid grid;
  private final Separator separator;
  private final int linesBefore;
  private final List<String> header;
  private final NodeColumns columns;
  private long rows;

  private NodeTable(Grid grid, int linesBefore, List<String> header, NodeColumns columns) {
    this.grid = grid;
    this.separator = grid.separator;
    this.linesBefore = linesBefore;
    this.header = header;
    this.columns = columns;
  }

  /** The table under one of the first lines, if that is a header of nodes. It may be a comment. */
  private static @Nullable NodeTable underHeader(
      Grid grid, List<String> chosen, Amendments amendments) {
    int last = grid.rows.get(Math.min(MOST_TITLE_ROWS, grid.rows.size() - 1)).index();
    for (Grid.Line line : grid.lines) {
      List<String> cells = grid.separator.split(line.text().replaceFirst("^[#%]+ *", ""));
      boolean fitsRows =
          grid.cells().get(grid.rows.size() - 1).size() == cells.size()
              && line.index() < grid.rows.get(0).index();
      boolean words =
          cells.size() > 1 && cells.stream().allMatch(cell -> Cells.number(cell) == null);
      boolean named =
          chosen.isEmpty()
              ? NodeColumns.known(cells) > 1
                  || (NodeColumns.known(cells) == 1
                      && cells.stream().anyMatch(cell -> Field.fold(cell).matches("role|cost")))
              : cells.stream()
                  .map(Field::fold)
                  .toList()
                  .contains(Field.fold(chosen.get(0).replaceFirst(".*=", "")));
      if (line.index() > last) {
        break;
      } else if (words && named && (!line.isComment() || fitsRows)) {
        try {
          return new NodeTable(
              grid, line.index() + 1, cells, new NodeColumns(cells, chosen, amendments));
        } catch (InputException e) {
          throw grid.at(line, e);
        }
      }
    }
    return null;
  }

  private static NodeTable withColumns(Grid grid, int firstRow, List<String> names) {
    return new NodeTable(
        grid,
        grid.rows.get(firstRow).index(),
        List.of(),
        new NodeColumns(names, List.of(), Amendments.NONE));
  }

  /** Refuses a table whose header shows that its rows are no links. */
  static void refuseAsLinks(Grid grid) {
    List<String> top = grid.cells().get(grid.titles());
    List<List<String>> rest = grid.cells().subList(grid.titles() + 1, grid.rows.size());
    Grid.Line line = grid.rows.get(grid.titles());
    boolean header =
        rest.stream()
            .allMatch(row -> Collections.disjoint(row, top.subList(0, Math.min(2, top.size()))));
    Field missing =
        header && top.stream().allMatch(cell -> Cells.number(cell) == null)
            ? Columns.missingEnd(top)
            : null;
    NodeTable table = underHeader(grid, List.of(), Amendments.NONE);
    boolean chained = Column.of(rest, 0).shared(Column.of(rest, 1)) > 0;
    if (table != null
        && table.columns.hasPosition()
        && rest.stream()
            .skip(MOST_TITLE_ROWS)
            .allMatch(row -> Collections.disjoint(row, table.header) || row.equals(table.header))
        && rest.stream()
            .anyMatch(row -> row.stream().filter(cell -> Cells.number(cell) != null).count() > 1)) {
      throw grid.fault(
          line,
          "the rows are positions, not links; --range R links the nodes that are at most R apart");
    } else if (missing != null && !(chained && top.size() == 2 && NodeColumns.isId(top.get(1)))) {
      throw grid.fault(
          line,
          "the header names no "
              + missing.label()
              + "; if a column holds it, give --columns "
              + missing.label()
              + "=NAME");
    }
    boolean keyed = top.size() > 1 && NodeColumns.isId(top.get(0)) && Column.of(rest, 0).isUnique();
    boolean described = top.size() > 1 && top.stream().skip(1).anyMatch(Headers::describes);
    // Such as "sensor,temperature" or "neighbor,rssi": one of the first two headers is no node's.
    boolean valued =
        Headers.isHeader(top, rest)
            && !chained
            && (isMeasure(top.get(0))
                || isMeasure(top.get(1))
                || (Headers.namesNodes(top.get(0))
                    && !Headers.namesNodes(top.get(1))
                    && Column.of(rest, 0).isUnique()
                    && !Column.of(rest, 0).isNumeric()
                    && Column.of(rest, 1).isNumeric()));
    if (valued && !keyed && top.size() == 2) {
      throw grid.fault(
          line, "the rows are values, not links, by their header; --columns names a link's ends");
    } else if (header
        && ((keyed
                && (valued
                    || (described && !Headers.nameKinds(top.get(0), top.get(1)))
                    || (described
                        && (top.size() > 2 || (!chained && Column.of(rest, 1).isNumeric())))))
            || (keyed && top.get(0).equalsIgnoreCase("id") && !chained))) {
      throw grid.fault(
          line,
          "the rows describe nodes, not links; --nodes lays such a table over a network, and --columns names a link's ends");
    }
  }

  private static boolean isMeasure(String header) {
    Field.Name name = Field.named(header);
    return name != null && !name.field().isId() && name.field() != Field.NAME;
  }

  static void readPositions(Grid grid, Reading reading) throws IOException {
    ReadOptions options = reading.options();
    Double range = options.amendments().range();
    if (range == null) {
      throw grid.fault(grid.rows.get(0), "--columns names positions, which need --range");
    }
    NodeTable table = positions(grid, reading, range);
    Draft draft = new Draft(options, reading.notes());
    table.forEach(reading.source(), reading.notes(), draft::node);
    reading.found(reading.build(draft));
  }

  private static NodeTable positions(Grid grid, Reading reading, double range) {
    List<String> chosen = reading.options().layout().columns();
    boolean byPosition = !chosen.isEmpty() && chosen.stream().noneMatch(name -> name.contains("="));
    NodeTable headed =
        byPosition ? null : underHeader(grid, chosen, reading.options().amendments());
    if (headed != null) {
      if (chosen.isEmpty() && headed.couldBeDegrees(range)) {
        throw grid.fault(
            grid.rows.get(0),
            "the range spans all of these positions, which could be degrees; say which with --columns, as in --columns lon=x,lat=y or x=x,y=y");
      }
      return headed;
    }
    int first = grid.titles();
    List<String> top = grid.cells().get(first);
    if (byPosition) {
      List<String> names =
          new ArrayList<>(chosen.stream().map(name -> name.isBlank() ? "-" : name).toList());
      names.addAll(Collections.nCopies(Math.max(0, top.size() - names.size()), "-"));
      boolean header =
          first + 1 < grid.rows.size() && top.stream().allMatch(cell -> Cells.number(cell) == null);
      return withColumns(grid, header ? first + 1 : first, names);
    }
    List<List<String>> body = grid.cells().subList(first, grid.rows.size());
    Column ids = Column.of(body, 0);
    int width = top.size();
    if (!chosen.isEmpty()
        || width < 2
        || width > 3
        || !Column.of(body, width - 1).isNumeric()
        || !Column.of(body, width - 2).isNumeric()
        || (width == 3 && !ids.isMeasure() && !ids.isUnique())) {
      throw grid.fault(
          grid.rows.get(first),
          "it is not clear which columns are a node's position; name them with --columns, as in --columns id,x,y or id,lat,lon");
    }
    if (couldBeDegrees(Column.of(body, width - 2), Column.of(body, width - 1), range)) {
      throw grid.fault(
          grid.rows.get(first),
          "the range spans all of these positions, which could be degrees; say which with --columns, as in --columns id,lat,lon or id,x,y");
    }
    List<String> names =
        width == 2
            ? List.of("x", "y")
            : ids.isMeasure() ? List.of("x", "y", "z") : List.of("id", "x", "y");
    reading
        .notes()
        .say(
            "there is no header, so the columns are read as "
                + String.join(", ", names)
                + ", in the unit of --range");
    return withColumns(grid, first, names);
  }

  private boolean couldBeDegrees(double range) {
    List<List<String>> body =
        grid.cells().stream()
            .skip(grid.rows.stream().filter(row -> row.index() < linesBefore).count())
            .toList();
    return columns.has(Field.X)
        && columns.has(Field.Y)
        && couldBeDegrees(
            Column.of(body, columns.indexOf(Field.X)),
            Column.of(body, columns.indexOf(Field.Y)),
            range);
  }

  /** Degrees with a range in metres would link every pair. */
  private static boolean couldBeDegrees(Column one, Column other, double range) {
    return Stream.of(one, other)
        .allMatch(
            column -> {
              DoubleSummaryStatistics values =
                  column.values().stream()
                      .map(Cells::number)
                      .filter(Objects::nonNull)
                      .mapToDouble(Double::doubleValue)
                      .summaryStatistics();
              return column.isMeasure()
                  && values.getMin() >= -180
                  && values.getMax() <= 180
                  && 5 * (values.getMax() - values.getMin()) < range;
            });
  }

  private void forEach(Source source, Notes notes, Consumer<FieldValues> nodes) throws IOException {
    grid.rows.stream()
        .filter(row -> row.index() < linesBefore - (header.isEmpty() ? 0 : 1))
        .forEach(row -> notes.count("lines above the table left out", row.text()));
    TableRows.forEach(
        source,
        separator,
        linesBefore,
        !header.isEmpty(),
        notes,
        (cells, line) -> {
          if (!cells.equals(header)) {
            TableRows.checkWidth(cells, columns.width(), separator, !header.isEmpty());
            nodes.accept(columns.read(cells, ++rows));
          }
        });
    if (rows == 0) {
      throw grid.fault(grid.rows.get(0), "no nodes follow the header");
    } else if (!columns.ignored().isEmpty()) {
      notes.say("columns ignored: " + columns.ignored());
    }
  }

  /** Reads the operator's table of roles, costs, names and positions. */
  public static NodeOverlay readOverlay(String file, @Nullable Charset encoding) {
    Notes notes = new Notes();
    Map<String, NodeOverlay.Entry> entries = new LinkedHashMap<>();
    String name = UserText.escape(Inputs.name(file));
    try (InputStream in = Inputs.open(file);
        Source source = new Source(in, name, encoding, notes)) {
      overlay(new Grid(source), name)
          .forEach(source, notes, node -> addEntry(node, entries, notes));
    } catch (IOException e) {
      throw Inputs.explain(e, Inputs.name(file));
    }
    return new NodeOverlay(
        List.copyOf(entries.values()),
        notes.drain().stream().map(note -> "in " + name + ", " + note).toList());
  }

  private static NodeTable overlay(Grid grid, String name) {
    NodeTable table = grid.rows.isEmpty() ? null : underHeader(grid, List.of(), Amendments.NONE);
    if (table != null && (table.columns.has(Field.ID) || table.columns.has(Field.NAME))) {
      return table;
    } else if (Column.of(grid.cells(), 1)
        .all(
            cell ->
                Arrays.stream(Role.values())
                    .anyMatch(role -> role.label().equalsIgnoreCase(cell)))) {
      return withColumns(grid, 0, List.of("id", "role"));
    }
    throw InputException.malformed(
            "--nodes needs a table whose header has id or name, and any of role, cost, name, x and y, lat and lon")
        .at(name);
  }

  private static void addEntry(
      FieldValues node, Map<String, NodeOverlay.Entry> entries, Notes notes) {
    String id = NodeColumns.id(node);
    if (!node.has(Field.ID)) {
      // The name finds the node, and may be its ID.
      node.ignore(Set.of(Field.NAME));
    }
    NodeOverlay.Entry entry =
        new NodeOverlay.Entry(id, NodeFacts.read(node, id, FormatVersion.CURRENT, notes), ORIGIN);
    NodeOverlay.Entry earlier = entries.put(id, entry);
    if (earlier != null && !earlier.equals(entry)) {
      throw InputException.impossible("node " + quote(id) + " has two rows that differ");
    }
  }
}
