package io.backbone.internal.report;

import static io.backbone.internal.report.CsvReport.number;
import static io.backbone.internal.report.CsvReport.text;

import io.backbone.internal.result.SolveResult;
import java.io.PrintWriter;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;

/** Each {@link Plan} as CSV, with a row for each node. {@code --current} reads it back. */
final class PlanCsv implements Report {
  private final PrintWriter out;
  private boolean started;

  PlanCsv(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void add(Row row) {
    if (!started) {
      out.print("network,timestamp,action,id,name,x,y,gain,serves\n");
      started = true;
    }
    SolveResult result = row.result();
    NodeNames names = new NodeNames(row.network());
    for (Plan.Step step : Plan.of(row.network(), result).steps()) {
      out.print(
          CSVFormat.RFC4180.format(
                  text(result.networkId()),
                  result.timestamp() == null ? "" : result.timestamp(),
                  step.action().label(),
                  text(step.id()),
                  text(Objects.requireNonNullElse(step.name(), "")),
                  number(step.x()),
                  number(step.y()),
                  step.action() == Plan.Action.INSTALL ? step.serves().size() : "",
                  text(names.of(step.serves())))
              + "\n");
    }
  }
}
