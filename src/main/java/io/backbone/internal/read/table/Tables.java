package io.backbone.internal.read.table;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.InputFormat;
import io.backbone.internal.read.draft.Reading;
import java.io.IOException;
import java.util.List;

/**
 * Tells a table's form from its first rows, and hands it to that form's reader. A table is read as
 * links only if its header says so, or if its values do not look like something else.
 */
public final class Tables {
  private Tables() {}

  public static void read(Reading reading, InputFormat format) throws IOException {
    Grid grid = new Grid(reading.source());
    if (grid.lines.isEmpty()) {
      throw noLinks(reading);
    }
    boolean placed = reading.options().amendments().range() != null;
    boolean told =
        format == InputFormat.EDGE_LIST || !reading.options().layout().columns().isEmpty();
    if (!grid.rows.isEmpty()
        && format != InputFormat.EDGE_LIST
        && readOtherForm(grid, reading, format)) {
      return;
    }
    LayoutFinder finder = new LayoutFinder(grid, reading);
    TableLayout layout = finder.underKnownHeader();
    if (layout == null && grid.rows.isEmpty()) {
      throw noLinks(reading);
    } else if (layout == null && placed && !told) {
      NodeTable.readPositions(grid, reading);
      return;
    } else if (layout == null && !told) {
      Matrix.refuseOtherShapes(grid);
      LinkEvidence.requirePairs(grid);
      NodeTable.refuseAsLinks(grid);
      if (AdjacencyList.fitsBareRows(grid)) {
        AdjacencyList.readBareRows(grid, reading);
        return;
      }
      layout = finder.withoutKnownHeader();
      LinkEvidence.require(grid, layout, reading.notes());
    } else if (layout == null) {
      layout = finder.withoutKnownHeader();
    } else if (!told) {
      LinkEvidence.requireSingleEnds(grid, layout);
    }
    if (reading.options().layout().columns().isEmpty()) {
      AbsentLinks.settle(grid, layout, reading.notes());
    }
    new LinkTable(reading, layout, false).read();
  }

  /** Reads the forms that the user names, or that show at a glance. False if this is none. */
  private static boolean readOtherForm(Grid grid, Reading reading, InputFormat format)
      throws IOException {
    List<String> chosen = reading.options().layout().columns();
    if (NodeColumns.namesPosition(chosen)) {
      NodeTable.readPositions(grid, reading);
      return true;
    } else if (!chosen.isEmpty()) {
      return false;
    }
    boolean placed = reading.options().amendments().range() != null;
    Matrix matrix =
        format == InputFormat.ADJACENCY_LIST || placed
            ? null
            : Matrix.of(grid, format == InputFormat.MATRIX);
    if (matrix != null) {
      matrix.read(reading);
    } else if (!placed && ArrowList.fits(grid)) {
      ArrowList.read(grid, reading);
    } else if (AdjacencyList.fitsHeader(grid)) {
      AdjacencyList.readUnderHeader(grid, reading);
    } else if (format == InputFormat.ADJACENCY_LIST) {
      AdjacencyList.readBareRows(grid, reading);
    } else {
      return false;
    }
    return true;
  }

  /** K7 is a link log under one line of JSON, which says nothing that the rows do not. */
  public static void readK7(Reading reading) throws IOException {
    reading.source().skipBlanks();
    if (reading.source().peek(1).equals("{")) {
      reading.source().readLine();
    }
    Grid grid = new Grid(reading.source());
    LayoutFinder finder = new LayoutFinder(grid, reading);
    TableLayout layout = finder.underKnownHeader();
    if (layout == null && (grid.rows.isEmpty() || reading.options().layout().columns().isEmpty())) {
      throw InputException.malformed("no header with src and dst follows the K7 line")
          .at(reading.source().name());
    }
    new LinkTable(reading, layout != null ? layout : finder.withoutKnownHeader(), true).read();
  }

  private static InputException noLinks(Reading reading) {
    return InputException.malformed("the file holds no links").at(reading.source().name());
  }
}
