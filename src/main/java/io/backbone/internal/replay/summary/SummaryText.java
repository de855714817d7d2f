package io.backbone.internal.replay.summary;

import io.backbone.internal.message.UserText;
import io.backbone.internal.replay.compare.Comparison;
import io.backbone.internal.replay.compare.Measure;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.compare.Tally;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A {@link Summary} as a table and sentences for a terminal. */
public final class SummaryText {
  private static final int WIDEST_COLUMN = 60;
  private static final int NAME_COLUMNS = 2;

  private final Summary summary;
  private final SummaryTable table;
  private final PrintWriter out;

  private SummaryText(Summary summary, PrintWriter out) {
    this.summary = summary;
    this.table = new SummaryTable(summary);
    this.out = out;
  }

  /** The summary of a replay that was stopped is not {@code complete}. */
  public static void write(Summary summary, boolean complete, PrintWriter out) {
    if (!complete) {
      out.println("up to where the replay was stopped:");
    }
    if (summary.networkIds().isEmpty()) {
      out.println("no records were replayed");
    } else {
      SummaryText text = new SummaryText(summary, out);
      text.table();
      out.println();
      text.conclusion();
    }
    summary.notes().forEach(note -> out.println("note: " + UserText.escape(note)));
  }

  /** The rows are made twice, to measure and to print, since there may be very many. */
  private void table() {
    int[] widths = new int[NAME_COLUMNS + table.headings().size()];
    forEachRow(
        row -> {
          for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.max(widths[i], Math.min(WIDEST_COLUMN, row.get(i).length()));
          }
        });
    forEachRow(
        row -> {
          StringBuilder line = new StringBuilder();
          for (int i = 0; i < widths.length; i++) {
            String padding = " ".repeat(Math.max(0, widths[i] - row.get(i).length()));
            line.append(i < NAME_COLUMNS ? row.get(i) + padding : padding + row.get(i))
                .append("  ");
          }
          out.println(line.toString().stripTrailing());
        });
  }

  private void forEachRow(Consumer<List<String>> visitor) {
    List<String> upper = new ArrayList<>(List.of("", ""));
    List<String> lower = new ArrayList<>(List.of("network", "run"));
    for (String heading : table.headings()) {
      int space = heading.indexOf(' ');
      upper.add(heading.substring(0, Math.max(0, space)));
      lower.add(heading.substring(space + 1));
    }
    visitor.accept(upper);
    visitor.accept(lower);
    summary.networkIds().forEach(id -> showRows(SummaryTable.name(id), id, visitor));
    if (summary.networkIds().size() > 1) {
      showRows("(all)", null, visitor);
    }
  }

  private void showRows(String name, @Nullable String networkId, Consumer<List<String>> visitor) {
    String shown = name;
    for (List<String> row : table.rows(networkId)) {
      row.add(0, shown);
      visitor.accept(row);
      shown = "";
    }
  }

  private void conclusion() {
    Comparison first = summary.comparisons().get(0);
    Tally total = first.total();
    List<Measure> measures = table.measuresOf(Comparison::total);
    if (summary.comparesOptions()) {
      out.println("live: " + total.live().outcomes().inWords());
      for (Comparison each : summary.comparisons()) {
        out.println(each.trial().label() + ": " + each.total().replay().outcomes().inWords());
        Verdict.of(each, measures).forEach(line -> out.println("  " + line));
      }
    } else {
      out.println("replay: " + total.replay().outcomes().inWords());
      out.println("live:   " + total.live().outcomes().inWords());
      Verdict.of(first, measures).forEach(out::println);
    }
    Verdict.notCompared(total).ifPresent(out::println);
  }
}
