package io.backbone.internal.read.neighbour;

import io.backbone.internal.read.neighbour.NodeReport.Kind;

/** A node of Z-Wave JS, as Z-Wave JS UI exports it. It has no qualities. */
final class ZWave {
  private static final String DEAD = "3";
  private static final String LONG_RANGE = "1";
  private static final String CONTROLLER = "controller";

  private ZWave() {}

  static boolean read(ReportObject node, Survey survey) {
    String id = node.text("nodeid", "id");
    if (id == null
        || !(node.has("islistening") || node.has("iscontrollernode") || node.has("isrouting"))) {
      return false;
    }
    boolean controller = node.is("iscontrollernode", "true");
    // Battery devices say that they route, but only those that always listen repeat.
    boolean repeats = !node.is("islistening", "false") && !node.is("isrouting", "false");
    boolean longRange = !controller && node.is("protocol", LONG_RANGE);
    NodeReport report =
        new NodeReport(id, node.hasList("neighbors") ? Kind.WHOLE : Kind.PART)
            .named(node.text("name", "productlabel", "label"))
            .charged(node.number("minbatterylevel"))
            .gateway(controller)
            .relays(controller || (repeats && !longRange))
            .online(!node.is("status", "dead", DEAD));
    node.texts("neighbors").forEach(other -> report.hears(Neighbour.heard(other)));
    if (controller) {
      report.alias(CONTROLLER);
    } else if (longRange) {
      // Long Range is a star, whose links no table lists.
      report.hears(Neighbour.mutual(CONTROLLER, Double.NaN));
    } else {
      survey.needsNeighbours(
          "no Z-Wave node lists a neighbour, so the neighbours were never fetched; call refreshNeighbors in Z-Wave JS UI, and then export its nodes");
    }
    survey.add(report);
    return true;
  }
}
