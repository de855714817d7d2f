package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.LinkRules;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A square table with a row and a column for each node, with or without labels. Where both halves
 * hold measures, a 0 opposite one is a direction that is dead. An empty cell says nothing.
 */
final class Matrix {
  private static final Set<String> YES = Set.of("x", "yes", "y", "true", "\u2713");
  private static final Set<String> NO = Set.of("no", "n", "false", ".");

  /** Up to this size, a square of numbers could as well be a few links with their weights. */
  private static final int SMALL = 3;

  private static final double STRONGEST_DBM = -10;

  private final Grid grid;
  private final boolean onTop;

  /** How many cells of a row are its label: 0 or 1. */
  private final int atSide;

  private final Grid.Line first;
  private final List<String> top;
  private final Column side;
  private final List<String> labels;
  private final double[][] values;

  private Matrix(Grid grid, boolean onTop, int atSide) {
    this.grid = grid;
    this.onTop = onTop;
    this.atSide = atSide;
    this.first = grid.rows.get(grid.titles());
    this.top = grid.cells().get(grid.titles());
    List<List<String>> body = grid.from(first.index() + (onTop ? 1 : 0), grid.separator);
    this.side = Column.of(body, 0);
    this.values =
        body.stream()
            .limit(top.size() + 1L)
            .map(row -> row.stream().skip(atSide).mapToDouble(Matrix::value).toArray())
            .toArray(double[][]::new);
    // R makes up the columns' labels.
    boolean named = onTop && !(atSide > 0 && String.join(",", top).matches("(,[VX]\\d+)++"));
    int corner = atSide > 0 && !top.isEmpty() && !side.values().contains(top.get(0)) ? 1 : 0;
    this.labels =
        named
            ? top.subList(corner, top.size())
            : atSide > 0
                ? side.cells()
                : IntStream.rangeClosed(1, top.size()).mapToObj(Integer::toString).toList();
  }

  /** The matrix that the rows are, or null. {@code told}: the user says that they are one. */
  static @Nullable Matrix of(Grid grid, boolean told) {
    for (int way = 0; way < 4; way++) {
      Matrix matrix = new Matrix(grid, way < 2, (way == 0 || way == 3) ? 1 : 0);
      if (matrix.fits(told)) {
        return matrix;
      }
    }
    if (told) {
      throw grid.fault(
          grid.rows.get(0),
          "this is no square matrix of numbers, with the same labels on its rows and columns or none");
    }
    return null;
  }

  /** Refuses the matrices that are not read. */
  static void refuseOtherShapes(Grid grid) {
    List<List<String>> rows = grid.cells();
    boolean flags =
        rows.stream()
                .allMatch(
                    row -> String.join(" ", row).matches("[01]( [01])*+|[01]{" + rows.size() + "}"))
            && rows.stream().anyMatch(row -> String.join("", row).length() > 2);
    Matrix labelled = new Matrix(grid, true, 1);
    boolean corner = labelled.top.size() > 2 && labelled.top.get(0).isEmpty();
    if (rows.size() > 2
        && (flags
            || (corner
                && !labelled.side.counts()
                && labelled.all(value -> !Double.isNaN(value))))) {
      throw grid.fault(
          grid.rows.get(0),
          "this looks like a matrix, but it is not square, with its cells apart and the same labels on rows and columns; make it so, or write a link in each row");
    }
  }

  private boolean fits(boolean told) {
    int size = labels.size();
    if (values.length == 0
        || labels.contains("")
        || new HashSet<>(labels).size() < size
        || (atSide > 0
            && !(side.isUnique()
                && side.cells().size() >= values.length
                && new HashSet<>(labels).containsAll(side.values())))) {
      return false;
    }
    boolean numbers = top.stream().allMatch(cell -> Cells.number(cell) != null);
    long words =
        Arrays.stream(values).flatMapToDouble(Arrays::stream).filter(Double::isNaN).count();
    if (onTop
        && atSide > 0
        && !numbers
        && size > 1
        && 9 * words <= (long) size * values.length
        && (values.length > 1 || !grid.complete)) {
      // The same labels on both sides leave no doubt, so what is amiss is a fault.
      return true;
    }
    if (words > 0
        || size < (told ? 1 : SMALL)
        || (grid.complete ? values.length != size : values.length > size)
        || Arrays.stream(values).anyMatch(row -> row.length != size)) {
      return false;
    }
    boolean unit = all(value -> value >= 0 && value <= 1);
    double own = values[0][0];
    boolean diagonal =
        (own == 0 || own == 1 || own == 100)
            && IntStream.range(0, values.length).allMatch(i -> values[i][i] == own);
    if (onTop ? numbers : atSide > 0 && side.isNumeric()) {
      // In a symmetric matrix with no labels, the first row is the same as the first column too.
      Column numerals = new Column(labels, new HashSet<>(labels));
      boolean corner = onTop && size < top.size();
      if (corner && diagonal && numerals.isWhole() && numerals.counts() != unit) {
        throw grid.fault(
            first,
            "the first row and column of this matrix could be labels or values; leave the corner empty if they are labels, or else add labels");
      } else if (!numerals.isWhole()
          || !(unit || (!corner && (told || (onTop && numerals.counts() && size > SMALL + 1))))) {
        return false;
      }
    }
    boolean symmetric =
        IntStream.range(0, values.length)
            .allMatch(
                i ->
                    IntStream.range(0, i)
                        .allMatch(j -> (values[i][j] == 0) == (values[j][i] == 0)));
    return told
        || (unit && (diagonal || size > SMALL || all(value -> value == 0 || value == 1)))
        || (diagonal
            && (size > SMALL
                || symmetric
                || Arrays.stream(values).anyMatch(row -> row[0] == 0 && row[1] == 0)));
  }

  private boolean all(DoublePredicate test) {
    return Arrays.stream(values).flatMapToDouble(Arrays::stream).allMatch(test);
  }

  /** A cell's number: 0 for the marks of no link, and NaN for any other text. */
  private static double value(String cell) {
    Double number = cell.equals("0") ? Double.valueOf(0) : Cells.number(cell);
    if (number != null) {
      return Double.isInfinite(number) ? 0 : number;
    }
    String word = cell.toLowerCase(Locale.ROOT);
    return YES.contains(word) ? 1 : (NO.contains(word) || Cells.isMissing(word)) ? 0 : Double.NaN;
  }

  /** What the cells hold: qualities, signal strengths, weights, or null for flags. */
  private @Nullable Field measure(LinkRules rules) {
    DoubleSummaryStatistics links = new DoubleSummaryStatistics();
    for (int i = 0; i < values.length; i++) {
      int own = atSide > 0 ? labels.indexOf(side.cells().get(i)) : i;
      double[] row = values[i];
      IntStream.range(0, row.length)
          .filter(j -> j != own && Math.abs(row[j]) > 0)
          .forEach(j -> links.accept(row[j]));
    }
    boolean full = labels.size() > 2 && links.getCount() >= values.length * (labels.size() - 1L);
    if (links.getMin() >= 0 && links.getMax() <= 1) {
      return links.getMin() < 1 ? Field.QUALITY : null;
    } else if (links.getMax() <= STRONGEST_DBM && (!full || rules.minRssi() != null)) {
      return Field.RSSI;
    } else if (!full && links.getMin() >= -1 && links.getMax() > 0) {
      return Field.RECEIVED;
    }
    throw grid.fault(
        first,
        links.getMax() <= STRONGEST_DBM
            ? "this matrix has a signal strength for every pair; --min-rssi says which are links"
            : "this matrix looks like distances or another measure of every pair; write 0 where there is no link, and more where there is");
  }

  void read(Reading reading) throws IOException {
    Field measure = measure(reading.options().amendments().links());
    Notes notes = reading.notes();
    notes.say(
        "read as an adjacency matrix, with each cell that is not 0 as a link"
            + ((measure == null || measure == Field.RECEIVED)
                ? ", whatever its value"
                : " of that " + measure.label())
            + ((onTop || atSide > 0) ? "" : "; the nodes are numbered from 1"));
    grid.noteTitles(first, notes);
    NetworkDraft draft = NetworkDraft.ofMeasurements(reading.options(), notes);
    Map<String, Integer> unread = new LinkedHashMap<>();
    labels.forEach(label -> unread.put(label, unread.size()));
    BitSet[] linked = Stream.generate(BitSet::new).limit(labels.size()).toArray(BitSet[]::new);
    BitSet[] zeros = Stream.generate(BitSet::new).limit(labels.size()).toArray(BitSet[]::new);
    TableRows.forEach(
        grid.source,
        grid.separator,
        first.index() + (onTop ? 1 : 0),
        true,
        notes,
        (cells, line) -> {
          Integer row =
              unread.remove(
                  atSide > 0 ? cells.get(0) : unread.keySet().stream().findFirst().orElse(""));
          int width = cells.size() - atSide;
          if (row == null
              || width > labels.size()
              || (width < labels.size() && grid.separator == Separator.BLANKS)) {
            throw InputException.malformed(
                "the matrix has %d columns, which this row does not fit".formatted(labels.size()));
          }
          draft.node(labels.get(row));
          for (int column = 0; column < width; column++) {
            String cell = cells.get(atSide + column);
            double value = value(cell);
            if (Double.isNaN(value)) {
              throw InputException.malformed(
                  "expected a number in the matrix, but found " + quote(cell));
            } else if (measure == Field.RSSI ? value != 0 : value > 0) {
              draft.link(
                  labels.get(row),
                  labels.get(column),
                  Objects.requireNonNullElse(measure, Field.RECEIVED),
                  value);
              linked[row].set(column);
            } else if (value == 0 && !Cells.isMissing(cell)) {
              zeros[row].set(column);
            }
          }
        });
    if (!unread.isEmpty()) {
      throw grid.fault(
          first,
          "the matrix lacks %d of its %d rows; a network's is square"
              .formatted(unread.size(), labels.size()));
    } else if (measure != null) {
      addDeadDirections(linked, zeros, draft);
    }
    NetworkGraph network = reading.build(draft);
    if (measure == Field.QUALITY
        && labels.size() > SMALL
        && network.linkCount() == labels.size() * (labels.size() - 1L) / 2) {
      notes.say("every pair is linked; --min-quality says which links count");
    }
    reading.found(network);
  }

  private void addDeadDirections(BitSet[] linked, BitSet[] zeros, NetworkDraft draft) {
    boolean upper =
        IntStream.range(0, linked.length).anyMatch(row -> linked[row].nextSetBit(row + 1) >= 0);
    boolean lower =
        IntStream.range(0, linked.length).anyMatch(row -> linked[row].previousSetBit(row - 1) >= 0);
    for (int row = 0; upper && lower && row < linked.length; row++) {
      for (int column : linked[row].stream().toArray()) {
        if (zeros[column].get(row)) {
          draft.link(labels.get(column), labels.get(row), Field.RECEIVED, 0);
        }
      }
    }
  }
}
