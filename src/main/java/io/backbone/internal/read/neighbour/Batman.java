package io.backbone.internal.read.neighbour;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.neighbour.NodeReport.Kind;

/**
 * An entry of {@code batadv-vis -f jsondoc}, or a line of {@code -f json}. A metric is 255 / TQ.
 * Clients are no mesh nodes.
 */
final class Batman {
  private Batman() {}

  static boolean read(ReportObject entry, Survey survey) {
    String primary = entry.text("primary");
    String secondary = entry.text("secondary");
    String router = entry.text("router");
    if (primary != null && primary.indexOf(':') > 0) {
      NodeReport report = new NodeReport(primary, Kind.WHOLE);
      entry.texts("secondary").forEach(report::alias);
      entry.entries("neighbors").forEach(link -> report.hears(neighbour(link, primary)));
      survey.add(report);
    } else if (secondary != null && entry.has("of")) {
      survey.add(new NodeReport(entry.required("an interface", "of"), Kind.PART).alias(secondary));
    } else if (router != null && entry.has("neighbor")) {
      survey.add(new NodeReport(router, Kind.PART).hears(neighbour(entry, router)));
    } else {
      return router != null && entry.is("label", "tt");
    }
    return true;
  }

  private static Neighbour neighbour(ReportObject link, String router) {
    return Neighbour.heard(
        link.required("a link of " + quote(router), "neighbor"),
        Field.ETX,
        link.number("metric", "label"));
  }
}
