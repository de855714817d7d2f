package io.backbone.internal.read.table;

import io.backbone.internal.read.text.Cells;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The values of one column in a table's first rows. */
record Column(List<String> cells, Set<String> values) {
  private static final Pattern TIME =
      Pattern.compile(
          "\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}[ T].*|\\d{1,4}[-/]\\d\\d?[-/]\\d{1,4}|\\d\\d?:\\d\\d?(:\\d\\d?([.,:]\\d{3,}|[.,]\\d+)?)?");

  /** Rows that end before it are left out. */
  static Column of(List<List<String>> rows, int index) {
    List<String> cells =
        rows.stream()
            .filter(row -> row.size() > index)
            .map(row -> row.get(index))
            .filter(cell -> !cell.isEmpty())
            .toList();
    return new Column(cells, new HashSet<>(cells));
  }

  boolean isUnique() {
    return values.size() == cells.size();
  }

  boolean all(Predicate<String> test) {
    return !values.isEmpty() && values.stream().allMatch(test);
  }

  boolean allMatch(String regex) {
    return all(Pattern.compile(regex).asMatchPredicate());
  }

  boolean isNumeric() {
    return all(cell -> Cells.number(cell) != null || Cells.isMissing(cell))
        && numbers().getCount() > 0;
  }

  boolean isWhole() {
    return all(cell -> Cells.whole(cell) >= 0);
  }

  /** Numbers that have fractions or signs, which IDs seldom do. */
  boolean isMeasure() {
    return isNumeric() && values.stream().anyMatch(Cells::isMeasure);
  }

  /** Dates, times of day, or seconds since 1970 in this century. */
  boolean isTime() {
    return all(TIME.asMatchPredicate()) || allMatch("1\\d{9}(\\d{3}|\\.\\d+)?");
  }

  DoubleSummaryStatistics numbers() {
    return cells.stream()
        .map(Cells::number)
        .filter(Objects::nonNull)
        .mapToDouble(Double::doubleValue)
        .summaryStatistics();
  }

  /** Whether the cells count up by one, as rows' numbers do. */
  boolean counts() {
    return isUnique() && rises() && numbers().getMax() - numbers().getMin() + 1 == cells.size();
  }

  /** Whether they are whole numbers, and none is less than the one before it. */
  boolean rises() {
    return isWhole()
        && IntStream.range(1, cells.size())
            .allMatch(i -> Cells.whole(cells.get(i)) >= Cells.whole(cells.get(i - 1)));
  }

  /** The share of both columns' values that are in both, from 0 to 1. */
  double overlap(Column other) {
    long shared = values.stream().filter(other.values::contains).count();
    return shared == 0 ? 0 : (double) shared / (values.size() + other.values.size() - shared);
  }
}
