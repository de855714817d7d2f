package io.backbone.internal.report;

import io.backbone.internal.message.UserText;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.SolveResult;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** The table as CSV, in which no name can become a spreadsheet's formula. */
final class CsvReport implements Report {
  private static final String HEADER =
      "network,timestamp,file,nodes,links,size,cost,bound,ratio,optimal,churn,uncovered,millis";
  private static final String LATER_COLUMNS =
      ",checked_bound,left_out,isolated_members,omitted,input_options";

  private final PrintWriter out;
  private boolean started;

  CsvReport(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void add(Row row) {
    SolveResult result = row.result();
    Certification claims = result.certification();
    if (!started) {
      out.print(HEADER + (row.greedyCost() == null ? "" : ",greedy") + LATER_COLUMNS + "\n");
      started = true;
    }
    List<Object> cells =
        new ArrayList<>(
            List.of(
                text(result.networkId()),
                result.timestamp() == null ? "" : result.timestamp(),
                text(row.file()),
                result.nodeCount(),
                result.linkCount(),
                result.dominatingSet().size(),
                number(claims.cost()),
                number(claims.lowerBound()),
                number(claims.ratio()),
                claims.optimal(),
                result.churn(),
                result.uncovered().size(),
                number(row.solveMillis())));
    if (row.greedyCost() != null) {
      cells.add(number(row.greedyCost()));
    }
    cells.add(number(claims.checkedBound()));
    cells.add(result.leftOut().size());
    cells.add(result.isolatedMembers().size());
    cells.add(text(ResultText.omitted(result.provenance())));
    cells.add(text(ResultText.inputOptions(result.provenance())));
    out.print(CSVFormat.RFC4180.format(cells.toArray()) + "\n");
  }

  /**
   * An apostrophe keeps a formula's first character from being one. It also goes after each
   * semicolon, where a spreadsheet in a decimal-comma locale starts a new cell.
   */
  static String text(String name) {
    return UserText.escape(name).replaceAll("(^|;)(?=[\\p{Z}\"]*[-=+@＝＋－＠])", "$1'");
  }

  static String number(@Nullable Double value) {
    return value == null ? "" : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
