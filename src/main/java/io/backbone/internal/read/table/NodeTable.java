package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.draft.Coordinates;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table with a node in each row: positions for {@code --range}, or the file of {@code
 * --nodes}.
 */
public final class NodeTable {
  /** The span in degrees up to which positions are taken to be those of one network. */
  private static final double DEGREES_OF_A_NETWORK = 10;

  /** By the kinds of the columns: fractions, whole numbers or words. */
  private static final Map<String, String> GUESSES =
      Map.of(
          "[fn]{2}",
          "x,y",
          "f[fn]{2}",
          "x,y,z",
          "f[fn]w",
          "x,y,id",
          "[nw][fn]{2}",
          "id,x,y",
          "[nw][fn]{3}",
          "id,x,y,z",
          "[nw]w[fn]{2}",
          "id,name,x,y");

  private NodeTable() {}

  /** Whether the user's {@code --columns} are those of positions. */
  static boolean namesPosition(List<String> chosen) {
    return chosen.stream()
        .map(choice -> Headers.ofNodes(choice.split("=", 2)[0]))
        .anyMatch(
            name -> name != null && (name.field() == Field.X || name.field() == Field.LATITUDE));
  }

  /** Where no header names the IDs, they are in the first column if that has no other meaning. */
  static @Nullable Columns columns(List<String> header, ReadOptions options) {
    Columns columns = Columns.of(header, true, options);
    if (columns != null
        && !columns.has(Field.ID)
        && !columns.has(Field.NAME)
        && Headers.ofNodes(header.get(0)) == null
        && (header.get(0).isEmpty() || columns.unread().anyMatch(i -> i == 0))) {
      columns.assign(0, Field.ID);
    } else if (columns != null && !columns.has(Field.ID) && !columns.has(Field.NAME)) {
      columns
          .unread()
          .filter(i -> Headers.is(header.get(i), ".*(id|address|name|mac|serial)"))
          .limit(1)
          .forEach(i -> columns.assign(i, Field.ID));
    }
    return columns;
  }

  static @Nullable Table underHeader(Grid grid, ReadOptions options) {
    return Table.underHeader(
        grid,
        header -> {
          Columns columns = columns(header, options);
          return columns != null && columns.hasPosition() ? columns : null;
        });
  }

  static void readPositions(Grid grid, Reading reading) throws IOException {
    ReadOptions options = reading.options();
    List<String> chosen = options.layout().columns();
    Double range = options.amendments().range();
    if (range == null) {
      throw grid.fault(grid.rows.get(0), "--columns names positions, which need --range");
    }
    Table table =
        Columns.areInOrder(chosen) ? Table.inOrder(grid, chosen, true) : underHeader(grid, options);
    if (table == null) {
      table = Table.inOrder(grid, List.of(), true);
      List<String> guess = guess(table);
      if (guess == null || !chosen.isEmpty()) {
        throw table.fault(
            "no header names the position that --range needs, as x and y or lat and lon");
      } else if (guess.size() > 3) {
        throw table.fault(
            "it is not clear which columns are a node's position; say so, as with --columns "
                + String.join(",", guess));
      }
      table = Table.inOrder(grid, guess, true);
      reading
          .notes()
          .say("the columns are read as " + String.join(", ", guess) + ", in the unit of --range");
    }
    String degrees = chosen.isEmpty() ? asDegrees(table, range) : null;
    if (degrees != null) {
      throw table.fault(
          "the range spans all of these positions, which could be degrees; if they are, give "
              + degrees
              + ", and if not, the same with x for lon and y for lat");
    }
    NetworkDraft draft = new NetworkDraft(options, reading.notes());
    forEach(table, reading.notes(), (node, line) -> draft.node(node));
    reading.found(reading.build(draft));
  }

  /** The options that read these rows as positions, or null if they are none. */
  static @Nullable String advice(Table rows, ReadOptions options) {
    Table table = rows.headed() ? underHeader(rows.grid(), options) : null;
    List<String> guess = rows.headed() ? null : guess(rows);
    if (guess != null) {
      table = rows.with(Columns.inOrder(guess, guess.size(), true));
    } else if (table == null) {
      return null;
    }
    // Positions in a unit square are no degrees.
    boolean far =
        table.sample().stream()
            .flatMap(List::stream)
            .filter(Cells::isMeasure)
            .anyMatch(cell -> !cell.matches("-?[01]?[.,].*"));
    String degrees = far ? asDegrees(table, DEGREES_OF_A_NETWORK) : null;
    String columns =
        guess != null && guess.size() > 3 ? ", and --columns " + String.join(",", guess) : "";
    return degrees != null
        ? "--range R, in metres, and " + degrees
        : "--range R, which links the nodes that are at most R apart" + columns;
  }

  /** What the columns mean, where no header says so. */
  private static @Nullable List<String> guess(Table table) {
    List<Column> columns =
        IntStream.range(0, table.columns().headers().size())
            .mapToObj(i -> Column.of(table.sample(), i))
            .toList();
    String kinds =
        columns.stream()
            .map(column -> column.isMeasure() ? "f" : column.isNumeric() ? "n" : "w")
            .collect(Collectors.joining());
    boolean keyed = columns.get(0).isUnique();
    return GUESSES.entrySet().stream()
        .filter(
            guess -> kinds.matches(guess.getKey()) && (keyed || !guess.getValue().startsWith("id")))
        .map(guess -> List.of(guess.getValue().split(",")))
        .findFirst()
        .orElse(null);
  }

  /**
   * The option that reads x and y as degrees, if they could be, and the range would link them all.
   */
  private static @Nullable String asDegrees(Table table, double range) {
    int x = table.columns().indexOf(Field.X);
    int y = table.columns().indexOf(Field.Y);
    if (x < 0 || y < 0) {
      return null;
    }
    Column one = Column.of(table.sample(), x);
    Column other = Column.of(table.sample(), y);
    List<Coordinates> corners =
        List.of(
            new Coordinates(one.numbers().getMin(), other.numbers().getMin(), 0, false),
            new Coordinates(one.numbers().getMax(), other.numbers().getMax(), 0, false));
    if (!one.isMeasure() || !other.isMeasure() || !Coordinates.couldBeDegrees(corners, range)) {
      return null;
    } else if (Headers.ofNodes(table.columns().header(x)) != null) {
      return UserText.escape(
          "--columns lon=" + table.columns().header(x) + ",lat=" + table.columns().header(y));
    }
    boolean latitudeFirst = Math.abs(one.numbers().getAverage()) <= 90;
    List<String> names = new ArrayList<>(Objects.requireNonNull(guess(table)));
    names.set(x, latitudeFirst ? "lat" : "lon");
    names.set(y, latitudeFirst ? "lon" : "lat");
    return "--columns " + String.join(",", names);
  }

  /** With no column for it, a node's ID is its row's number. */
  private static void forEach(Table table, Notes notes, ObjLongConsumer<FieldValues> nodes)
      throws IOException {
    boolean numbered = !table.columns().has(Field.ID) && !table.columns().has(Field.NAME);
    FieldValues node = new FieldValues();
    int[] rows = {0};
    table.forEach(
        notes,
        (cells, line) -> {
          table.columns().read(cells, node);
          rows[0]++;
          if (numbered) {
            node.put(Field.ID.ownName(), Integer.toString(rows[0]));
          }
          if (cells.get(0).matches("(?i)(grand )?total:?")) {
            notes.count("rows of totals left out");
          } else {
            nodes.accept(node, line);
          }
        });
    if (rows[0] == 0) {
      throw table.fault("no nodes follow the header");
    }
  }

  static String id(FieldValues node) {
    String id = node.text(node.has(Field.ID) ? Field.ID : Field.NAME);
    if (id == null) {
      throw InputException.impossible("the row names no node");
    }
    return id;
  }

  /** Reads the operator's table of nodes and their attributes. */
  public static NodeOverlay readOverlay(
      String file, @Nullable Charset encoding, boolean batteriesCount) {
    Notes notes = new Notes();
    Map<String, NodeOverlay.Entry> entries = new LinkedHashMap<>();
    String name = UserText.escape(Inputs.name(file));
    try (InputStream in = Inputs.open(file);
        Source source = new Source(in, name, encoding, notes)) {
      forEach(
          overlay(new Grid(source)),
          notes,
          (node, line) -> addEntry(node, name + ":" + line, entries, batteriesCount, notes));
    } catch (IOException e) {
      throw Inputs.explain(e, Inputs.name(file));
    }
    return new NodeOverlay(
        List.copyOf(entries.values()),
        notes.drain().stream().map(note -> "in " + name + ", " + note).toList(),
        null);
  }

  private static Table overlay(Grid grid) {
    Table table =
        Table.underHeader(
            grid,
            header -> {
              Columns columns =
                  Objects.requireNonNull(columns(header, ReadOptions.within(Limits.LOCAL)));
              boolean keyed = columns.has(Field.ID) || columns.has(Field.NAME);
              boolean says =
                  columns.hasPosition()
                      || Attribute.all().stream()
                          .map(Field::of)
                          .anyMatch(
                              field ->
                                  columns.has(field)
                                      && (field != Field.NAME || columns.has(Field.ID)));
              return keyed && says ? columns : null;
            });
    if (table != null) {
      return table;
    } else if (Column.of(grid.cells(), 1)
        .all(
            cell ->
                Arrays.stream(NodeRole.values())
                    .anyMatch(role -> role.label().equalsIgnoreCase(cell)))) {
      return new Table(
          grid,
          grid.separator,
          grid.rows.get(0),
          false,
          Columns.inOrder(List.of("id", "role"), 2, true));
    }
    String attributes =
        Attribute.all().stream().map(Field::of).map(Field::label).collect(Collectors.joining(", "));
    throw InputException.malformed(
            "--nodes needs a table whose header has id or name, and any of "
                + attributes
                + ", lat, lon")
        .at(grid.source.name());
  }

  private static void addEntry(
      FieldValues node,
      String place,
      Map<String, NodeOverlay.Entry> entries,
      boolean batteriesCount,
      Notes notes) {
    String id = id(node);
    if (!node.has(Field.ID)) {
      // The name finds the node, and may be its ID.
      node.ignore(Set.of(Field.NAME));
    }
    NodeOverlay.Entry entry =
        new NodeOverlay.Entry(
            id,
            NodeFacts.read(node, id, FormatVersion.CURRENT, batteriesCount, notes),
            "--nodes",
            place);
    NodeOverlay.Entry earlier = entries.put(id, entry);
    if (earlier != null && !earlier.facts().equals(entry.facts())) {
      throw InputException.impossible("node " + quote(id) + " has two rows that differ");
    }
  }
}
