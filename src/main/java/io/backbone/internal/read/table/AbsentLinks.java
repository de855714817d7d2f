package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.text.Notes;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the column that says which rows are no link, among those that are no known field. A table
 * of measurements lists the pairs that cannot hear each other too, and those would make a clique.
 */
final class AbsentLinks {
  /** Headers that say no more than that the column measures the link. */
  private static final String VAGUE =
      "column\\d|w|weight|value|strength|count|packets|link|linked|connected|reachable|edge|ratio|rate|prob(ability)?";

  private static final String FLAG =
      "(is)?(link|linked|connected|reachable|edge|up|active|alive|heard|exists|inrange|visible|los)";
  private static final String LOSS = "(packet|pkt)?(loss|error)(rate|ratio|pct|percent)?|per";
  private static final List<Field> MEASURES =
      List.of(
          Field.QUALITY, Field.RECEIVED, Field.ETX, Field.LQI, Field.LINK_QUALITY, Field.SOURCE_TQ);

  private AbsentLinks() {}

  static void settle(Table table, Notes notes) {
    Columns columns = table.columns();
    List<List<String>> rows = table.sample();
    boolean everyPair = table.grid().complete && listsEveryPair(rows, columns);
    for (int index : columns.unread().toArray()) {
      String meaning =
          settle(Column.of(rows, index), index, columns, everyPair, table.grid().complete);
      if (meaning != null) {
        notes.say(
            quote(columns.header(index)) + " is read as " + meaning + "; --columns says otherwise");
      }
    }
    if (!everyPair || rows.size() < 6 || columns.has(Field.STATUS) || columns.has(Field.ONLINE)) {
      return;
    }
    OptionalInt measure =
        Stream.concat(MEASURES.stream(), Stream.of(Field.RSSI, Field.SNR))
            .mapToInt(columns::indexOf)
            .filter(i -> i >= 0)
            .findFirst();
    for (int index :
        measure.isPresent() ? measure.stream().toArray() : columns.unread().toArray()) {
      Column column = Column.of(rows, index);
      boolean telling =
          measure.isPresent()
              ? 3 * column.numbers().getCount() <= 2L * rows.size()
              : column.numbers().getMin() == 0
                  || Headers.is(
                      columns.header(index), "dist(ance)?(k?m)?|k?m|length|pathloss(db)?");
      if (telling && column.isNumeric() && !column.counts()) {
        throw table.fault(
            "every pair has a row, and %1$s seems to say which are links; keep only those rows, or if all are links, give --ignore %1$s"
                .formatted(quote(columns.header(index))));
      }
    }
    if (columns.headers().size() > 2) {
      notes.say(
          "every pair has a row; --min-quality, --min-rssi and --min-snr say which are links");
    }
  }

  /** Gives a column the meaning that its header and values show, and says which. */
  private static @Nullable String settle(
      Column column, int index, Columns columns, boolean everyPair, boolean complete) {
    String header = columns.header(index);
    boolean unnamed = Headers.is(header, "column\\d");
    boolean words = column.allMatch("(?i)up|down|online|offline");
    boolean flags =
        column.allMatch(unnamed ? "(?i)yes|no|true|false" : "(?i)yes|no|true|false|0|1");
    if ((words || flags)
        && (unnamed || Headers.is(header, FLAG))
        && !columns.has(Field.STATUS)
        && !columns.has(Field.ONLINE)) {
      columns.assign(index, words ? Field.STATUS : Field.ONLINE);
      return "whether there is a link";
    }
    DoubleSummaryStatistics values = column.numbers();
    if (!column.isNumeric() || values.getMin() < 0 || MEASURES.stream().anyMatch(columns::has)) {
      return null;
    }
    boolean unit = values.getMax() <= 1;
    boolean zeros = values.getMin() == 0 && values.getMax() > 0;
    // A bare "loss" that is never 0 may be in decibels.
    boolean decibels = !unit && !zeros && !header.contains("%") && Headers.is(header, "loss");
    if (Headers.is(header, LOSS)
        && !Headers.is(header, "error")
        && values.getMax() <= 100
        && !decibels) {
      columns.assignLosses(index, !unit);
      return "the share of packets lost, so a total loss is no link";
    }
    boolean mostlyZeros =
        !complete && 3L * Collections.frequency(column.cells(), "0") > column.cells().size();
    if (Headers.is(header, VAGUE)
        && (zeros ? unit || everyPair || mostlyZeros : column.isMeasure() && unit && !complete)) {
      columns.assign(index, zeros && unit && column.isMeasure() ? Field.QUALITY : Field.RECEIVED);
      return "what is delivered, so 0 is no link";
    }
    return null;
  }

  private static boolean listsEveryPair(List<List<String>> rows, Columns columns) {
    int source = columns.indexOf(Field.SOURCE);
    int target = columns.indexOf(Field.TARGET);
    Set<String> nodes = new HashSet<>();
    Set<Set<String>> pairs = new HashSet<>();
    for (List<String> row : rows) {
      if (row.size() > Math.max(source, target) && !row.get(source).equals(row.get(target))) {
        pairs.add(Set.of(row.get(source), row.get(target)));
        Collections.addAll(nodes, row.get(source), row.get(target));
      }
    }
    return nodes.size() > 2 && pairs.size() >= 0.9 * nodes.size() * (nodes.size() - 1) / 2;
  }
}
