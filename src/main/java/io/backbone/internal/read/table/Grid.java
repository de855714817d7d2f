package io.backbone.internal.read.table;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Sample;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The first rows of a table, left unread, from which its form is told. */
final class Grid {
  private static final int LINES_FOR_SEPARATOR = 60;

  /** A line that is not blank, and its position from 0. */
  record Line(int index, String text) {
    boolean isComment() {
      return TableRows.isComment(text.stripLeading());
    }
  }

  /** With comments. */
  final List<Line> lines = new ArrayList<>();

  /** Without. */
  final List<Line> rows;

  final Separator separator;

  /** There are no more rows. */
  final boolean complete;

  final Source source;
  private final long linesRead;
  private final Map<Separator, List<List<String>>> split = new HashMap<>();

  Grid(Source source) throws IOException {
    Sample sample = Sample.of(source);
    for (int i = 0; i < sample.lines().size(); i++) {
      String text = sample.lines().get(i);
      if (!TableRows.isFrame(Cells.trim(text).replace(',', '|').replace(';', '|'))
          && !(text.indexOf('=') >= 0 && text.matches("(?i)\"?sep=.\"?\\s*"))
          && !isEmptyRow(text)) {
        lines.add(new Line(i, text));
      }
    }
    this.source = source;
    this.linesRead = source.line();
    this.complete = sample.complete();
    this.rows = lines.stream().filter(line -> !line.isComment()).toList();
    Separator marked =
        Separator.of(rows.stream().limit(LINES_FOR_SEPARATOR).map(Line::text).toList());
    // Names may hold commas. Then only blanks give two columns that share their values.
    boolean inNames =
        marked == Separator.COMMA
            && !sharesEnds(marked)
            && cells(Separator.BLANKS).stream().map(List::size).distinct().count() == 1
            && (sharesEnds(Separator.BLANKS)
                || rows.stream().allMatch(row -> row.text().matches("(\\S+,\\S+\\s+){2}[\\d.]+")));
    this.separator = inNames ? Separator.BLANKS : marked;
  }

  private static boolean isEmptyRow(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!Cells.isBlank(text.charAt(i)) && ",;|\"".indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }

  private boolean sharesEnds(Separator between) {
    return Column.of(cells(between), 0).overlap(Column.of(cells(between), 1)) > 0;
  }

  List<List<String>> cells() {
    return cells(separator);
  }

  private List<List<String>> cells(Separator between) {
    return split.computeIfAbsent(
        between, unused -> rows.stream().map(row -> between.split(row.text())).toList());
  }

  /** The rows from the line at this position on. */
  List<List<String>> from(int index, Separator between) {
    int above = (int) rows.stream().takeWhile(row -> row.index() < index).count();
    return cells(between).subList(above, rows.size());
  }

  /** How many rows at the top are a title: one cell, above rows that all have more. */
  int titles() {
    List<List<String>> cells = cells();
    int titles = (int) cells.stream().takeWhile(row -> row.size() < 2).count();
    return titles < cells.size() && cells.stream().skip(titles).allMatch(row -> row.size() >= 2)
        ? titles
        : 0;
  }

  /** The number of cells that most rows have. */
  static int usualWidth(List<List<String>> some) {
    Map<Integer, Integer> counts = new LinkedHashMap<>();
    some.forEach(row -> counts.merge(row.size(), 1, Integer::sum));
    return some.isEmpty()
        ? 0
        : Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  void noteTitles(Line start, Notes notes) {
    rows.stream()
        .takeWhile(row -> row.index() < start.index())
        .forEach(row -> notes.count("lines above the table left out", row.text()));
  }

  long number(Line line) {
    return linesRead + line.index() + 1;
  }

  InputException fault(Line line, String message) {
    return source.at(number(line), InputException.malformed(message));
  }
}
