package io.backbone.internal.report;

import io.backbone.internal.explain.MemberExplanation;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.SolveResult;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints the results of a run, each as soon as it is known. */
public interface Report {
  /** The forms of {@code solve --format}. */
  enum Form {
    TEXT,
    JSON,
    PACE,
    TABLE,
    CSV,
    PLAN
  }

  /**
   * One solved snapshot.
   *
   * @param greedyCost the cost of the classic greedy set, when it was asked for
   * @param explanation by member, when it was asked for
   */
  record Row(
      NetworkGraph network,
      SolveResult result,
      String file,
      long solveNanos,
      @Nullable Double greedyCost,
      @Nullable Map<String, MemberExplanation> explanation) {
    /** Milliseconds, to the microsecond. */
    double solveMillis() {
      return Math.round(solveNanos / 1e3) / 1e3;
    }
  }

  void add(Row row);

  /** Prints whatever follows the last row. */
  default void finish() {}

  static Report of(Form form, PrintWriter out) {
    return switch (form) {
      case TEXT -> new TextReport(out);
      case JSON -> row -> printJson(row, out);
      case PACE -> row -> PaceReport.write(row.result().dominatingSet(), out);
      case TABLE -> new TableReport(out);
      case CSV -> new CsvReport(out);
      case PLAN -> new PlanCsv(out);
    };
  }

  private static void printJson(Row row, PrintWriter out) {
    Map<String, Object> extra = new LinkedHashMap<>();
    extra.put("solveMillis", row.solveMillis());
    if (row.greedyCost() != null) {
      extra.put("greedyCost", row.greedyCost());
    }
    if (row.explanation() != null) {
      extra.put("explanation", row.explanation());
    }
    if (Plan.isAskedOf(row.network())) {
      extra.put("plan", Plan.of(row.network(), row.result()).plain());
    }
    ResultJson.write(row.result(), extra, out);
    out.print('\n');
  }
}
