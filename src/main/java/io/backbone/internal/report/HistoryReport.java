package io.backbone.internal.report;

import io.backbone.internal.engine.CheckedHistory;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.result.Across;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Prints results for whole histories: as a report of that form would, and what they say besides.
 */
public record HistoryReport(Report.Form form, Report report, PrintWriter out) {
  public static HistoryReport of(Report.Form form, PrintWriter out) {
    return new HistoryReport(form, Report.of(form, out), out);
  }

  /** {@code source} names where the snapshots came from. */
  public void add(CheckedHistory solved, String source) {
    Report.Row row =
        new Report.Row(solved.network(), solved.result(), source, solved.solveNanos(), null, null);
    if (form == Report.Form.JSON) {
      printJson(row, solved.across());
      return;
    }
    report.add(row);
    if (form == Report.Form.TEXT) {
      printText(solved.across(), new NodeNames(solved.network()));
    }
  }

  /** The field {@code across} of a result, but for its rows. */
  public static Map<String, @Nullable Object> fields(Across across) {
    Map<String, Object> unserved = new LinkedHashMap<>();
    across
        .sometimesUnserved()
        .forEach(
            (id, at) -> unserved.put(id, pair("present", at.present(), "served", at.served())));
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("share", across.share());
    fields.put("snapshots", across.snapshots());
    fields.put("from", across.from());
    fields.put("to", across.to());
    fields.put("sometimesUnserved", unserved);
    return fields;
  }

  private void printJson(Report.Row row, Across across) {
    Map<String, Object> rows = new LinkedHashMap<>();
    across
        .rows()
        .forEach((name, at) -> rows.put(name, pair("node", at.node(), "nodes", at.nodes())));
    Map<String, @Nullable Object> fields = fields(across);
    fields.put("rows", rows);
    ResultJson.write(row.result(), pair("solveMillis", row.solveMillis(), "across", fields), out);
    out.print('\n');
  }

  private static Map<String, Object> pair(String key, Object value, String nextKey, Object next) {
    Map<String, Object> inOrder = new LinkedHashMap<>();
    inOrder.put(key, value);
    inOrder.put(nextKey, next);
    return inOrder;
  }

  private void printText(Across across, NodeNames names) {
    out.println(
        "  across: %s%s, at a share of %s"
            .formatted(
                ResultText.count(across.snapshots(), "snapshot"),
                across.from() == null ? "" : " from " + across.from() + " to " + across.to(),
                Numbers.exact(across.share())));
    StringJoiner unserved = new StringJoiner(", ", "  not always served: ", "");
    across
        .sometimesUnserved()
        .forEach(
            (id, at) -> unserved.add(names.of(id) + " in " + at.served() + " of " + at.present()));
    if (!across.sometimesUnserved().isEmpty()) {
      out.println(unserved);
    }
  }
}
