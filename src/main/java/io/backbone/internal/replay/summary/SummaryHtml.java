package io.backbone.internal.replay.summary;

import static io.backbone.internal.export.StandalonePage.UPLOT;
import static io.backbone.internal.export.StandalonePage.escape;
import static io.backbone.internal.report.ResultText.count;

import io.backbone.internal.export.StandalonePage;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Option;
import io.backbone.internal.replay.compare.Comparison;
import io.backbone.internal.replay.compare.Measure;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.compare.Tally;
import io.backbone.internal.replay.compare.Timelines;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Summary} as one HTML file, with charts over time. Its size does not grow with the range.
 */
public final class SummaryHtml {
  static final int MOST_NETWORKS = 20;

  private static final String OWN = "io/backbone/internal/replay/summary";

  private static final String GLOSSARY =
      """
      <section><h2>How to read this</h2><dl>
      <dt>no set</dt><dd>Records that were rejected, or whose set was withheld.</dd>
      <dt>identical, same set</dt><dd>Outcomes that equal the live one in every field; results with the live members.</dd>
      <dt>churn</dt><dd>Nodes that joined or left the backbone while they stayed in the network.</dd>
      <dt>uncovered</dt><dd>Nodes that no allowed choice of members can serve.</dd>
      <dt>left out</dt><dd>Nodes that could be served, but not within the budget of members.</dd>
      <dt>claimed ratio</dt><dd>The solver says that the set is within this factor of the best; 1 is optimal.
      It does not count uncovered nodes.</dd>
      <dt>checked ratio</dt><dd>The same, by the proof in the record, which anyone can check.</dd>
      </dl></section>
      """;

  private final Summary summary;
  private final Timelines timelines;
  private final SummaryTable table;
  private final List<String> runs = new ArrayList<>(List.of(SummaryTable.LIVE));
  private final Writer out;

  private SummaryHtml(Summary summary, Timelines timelines, Writer out) {
    this.summary = summary;
    this.timelines = timelines;
    this.table = new SummaryTable(summary);
    this.out = out;
    summary.comparisons().forEach(comparison -> runs.add(comparison.trial().label()));
  }

  /** The summary of a replay that was stopped is not {@code complete}. */
  public static void write(Summary summary, Timelines timelines, boolean complete, Writer out)
      throws IOException {
    StandalonePage page =
        new StandalonePage(
            List.of(UPLOT + "uPlot.min.css", OWN + ".css"),
            List.of(UPLOT + "uPlot.iife.min.js", OWN + ".js"));
    String title =
        summary.comparesOptions()
            ? "Replay comparing "
                + String.join(
                    " and ",
                    summary.comparisons().get(0).trial().compared().stream()
                        .map(Option::name)
                        .toList())
            : "Replay beside the live results";
    page.open(title, out);
    new SummaryHtml(summary, timelines, out).body(title, complete);
    page.close(out);
  }

  private void body(String title, boolean complete) throws IOException {
    out.write("<main>\n");
    element("h1", title);
    long records = summary.comparisons().get(0).total().replay().outcomes().total();
    long networks = summary.networkIds().stream().filter(id -> !id.isEmpty()).count();
    element("p", count(records, "record") + " of " + count(networks, "network") + ".");
    if (!complete) {
      note("The replay was stopped, so this covers only part of the range.");
    }
    for (String note : summary.notes()) {
      note("Note: " + note + ".");
    }
    if (records > 0) {
      out.write("<section>\n");
      if (summary.networkIds().size() > 1) {
        element("h2", "All networks");
      }
      table(null);
      findings();
      out.write("</section>\n");
      networks();
      out.write(GLOSSARY);
    }
    out.write("</main>\n");
  }

  private void findings() throws IOException {
    List<Measure> measures = table.measuresOf(Comparison::total);
    out.write("<div class=\"findings\">\n");
    for (Comparison comparison : summary.comparisons()) {
      List<String> lines = Verdict.of(comparison, measures);
      if (!lines.isEmpty()) {
        out.write("<div>");
        element("h3", comparison.trial().label() + " against live");
        for (String line : lines) {
          String[] parts = line.split(": ", 2);
          out.write("<p><b>%s:</b> %s</p>".formatted(escape(parts[0]), escape(parts[1])));
        }
        out.write("</div>\n");
      }
    }
    out.write("</div>\n");
    element("p", Verdict.notCompared(summary.comparisons().get(0).total()).orElse(""));
  }

  private void networks() throws IOException {
    List<String> drawable = summary.networkIds().stream().filter(timelines::has).toList();
    if (drawable.size() > MOST_NETWORKS) {
      note(
          "These are the %s of %s networks whose runs differ most. Choose others with --network."
              .formatted(MOST_NETWORKS, drawable.size()));
    }
    out.write("<noscript><p>The charts need JavaScript.</p></noscript>\n");
    Comparator<String> mostDifferent =
        Comparator.comparingDouble(
                (String id) -> spread(id, Measure.UNCOVERED) + spread(id, Measure.LEFT_OUT))
            .thenComparingDouble(id -> spread(id, Measure.SIZE))
            .thenComparingDouble(id -> spread(id, Measure.CHURN))
            .reversed();
    for (String id : drawable.stream().sorted(mostDifferent).limit(MOST_NETWORKS).toList()) {
      out.write("<section>\n");
      element("h2", SummaryTable.name(id));
      if (summary.networkIds().size() > 1) {
        table(id);
      }
      charts(id);
      out.write("</section>\n");
    }
  }

  private void charts(String networkId) throws IOException {
    List<Timelines.Step> steps = timelines.of(networkId);
    if (steps.size() == 1) {
      Instant only = Instant.ofEpochMilli(steps.get(0).millis());
      out.write("<p class=\"caption\">No chart: the only time is " + only + ".</p>\n");
      return;
    }
    List<Measure> measures = table.measuresOf(each -> SummaryTable.tallyOf(each, networkId));
    out.write("<script type=\"application/json\" class=\"chart-data\">");
    out.write(ChartJson.of(steps, runs, measures));
    out.write("</script>\n");
  }

  /** How far apart the runs are in one network. */
  private double spread(String networkId, Measure measure) {
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    for (Comparison comparison : summary.comparisons()) {
      Tally tally = SummaryTable.tallyOf(comparison, networkId);
      for (Tally.Side side : List.of(tally.live(), tally.replay())) {
        if (side.all().sets() > 0) {
          values.accept(Objects.requireNonNull(side.all().get(measure)));
        }
      }
    }
    return values.getMax() - values.getMin();
  }

  private void table(@Nullable String networkId) throws IOException {
    out.write("<div class=\"wide\"><table>\n<tr><th>run</th>");
    for (String heading : table.headings()) {
      element("th", heading);
    }
    out.write("</tr>\n");
    for (List<String> row : table.rows(networkId)) {
      String run = row.get(0);
      out.write("<tr><th class=\"run run-%s\">%s</th>".formatted(runs.indexOf(run), escape(run)));
      for (String cell : row.subList(1, row.size())) {
        element("td", cell);
      }
      out.write("</tr>\n");
    }
    out.write("</table></div>\n");
  }

  private void note(String text) throws IOException {
    out.write("<p class=\"note\">" + escape(UserText.escape(text)) + "</p>\n");
  }

  private void element(String tag, String text) throws IOException {
    out.write("<" + tag + ">" + escape(text) + "</" + tag + ">");
  }
}
