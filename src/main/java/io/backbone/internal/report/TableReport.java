package io.backbone.internal.report;

import io.backbone.internal.message.Numbers;
import io.backbone.internal.message.UserText;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import java.io.PrintWriter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A table for people: a row for each snapshot, and the totals. */
final class TableReport implements Report {
  private static final String COLUMNS = "%-28s %8s %9s %8s %9s %9s %7s %10s";
  private static final String GREEDY_COLUMN = " %9s";

  /** What adds up over rows. */
  private record Figures(
      long nodes, long links, long size, double cost, double bound, double millis, double greedy) {
    Figures plus(Figures other) {
      return new Figures(
          nodes + other.nodes,
          links + other.links,
          size + other.size,
          cost + other.cost,
          bound + other.bound,
          millis + other.millis,
          greedy + other.greedy);
    }
  }

  private final PrintWriter out;
  private @Nullable Figures total;
  private boolean withGreedy;
  private int rows;
  private int optimal;
  private int checkedOptimal;

  TableReport(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void add(Row row) {
    SolveResult result = row.result();
    Certification claims = result.certification();
    if (rows++ == 0) {
      withGreedy = row.greedyCost() != null;
      out.printf(COLUMNS, "network", "nodes", "links", "size", "cost", "bound", "ratio", "ms");
      out.println(withGreedy ? GREEDY_COLUMN.formatted("greedy") : "");
    }
    Figures figures =
        new Figures(
            result.nodeCount(),
            result.linkCount(),
            result.dominatingSet().size(),
            claims.cost(),
            claims.lowerBound(),
            row.solveMillis(),
            row.greedyCost() == null ? 0 : row.greedyCost());
    total = total == null ? figures : total.plus(figures);
    optimal += claims.optimal() ? 1 : 0;
    checkedOptimal += claims.checkedOptimal() ? 1 : 0;
    String remark = result.timestamp() == null ? "" : "  " + result.timestamp();
    int isolated = result.isolatedMembers().size();
    remark += isolated == 0 ? "" : "  " + isolated + " with no link";
    remark += result.uncovered().isEmpty() ? "" : "  " + result.uncovered().size() + " uncovered";
    remark += result.leftOut().isEmpty() ? "" : "  " + result.leftOut().size() + " left out";
    if (claims.checkedBound() < claims.lowerBound()) {
      remark += "  checked bound " + Numbers.readable(claims.checkedBound());
    }
    remark += result.withheld() ? "  not certified" : "";
    for (String more : ResultText.remarks(result.provenance())) {
      remark += "  " + more;
    }
    print(UserText.escape(result.networkId()), figures, remark);
  }

  @Override
  public void finish() {
    if (total != null && rows > 1) {
      print(
          "total",
          total,
          "  "
              + optimal
              + " of "
              + rows
              + " proved optimal, "
              + checkedOptimal
              + " of them checked");
    }
  }

  private void print(String name, Figures figures, String remark) {
    double ratio = figures.cost() == 0 ? 1 : figures.cost() / figures.bound();
    out.printf(
        Locale.ROOT,
        COLUMNS,
        name,
        figures.nodes(),
        figures.links(),
        figures.size(),
        Numbers.readable(figures.cost()),
        Numbers.readable(figures.bound()),
        Double.isFinite(ratio) ? ResultText.ratio(ratio) : "-",
        String.format(Locale.ROOT, "%.1f", figures.millis()));
    out.print(withGreedy ? GREEDY_COLUMN.formatted(Numbers.readable(figures.greedy())) : "");
    out.println(remark);
  }
}
