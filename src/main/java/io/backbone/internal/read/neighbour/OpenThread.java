package io.backbone.internal.read.neighbour;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.Times;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import io.backbone.internal.read.text.Notes;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Thread device's diagnostics, from a border router's REST API. Routers name each other and their
 * children by short address (RLOC16), which is an alias of the lasting extended address.
 */
final class OpenThread {
  private static final double BEST_QUALITY = 3;
  private static final int CHILD_BITS = 10;

  private OpenThread() {}

  static boolean read(ReportObject device, Survey survey) {
    double rloc = device.number("rloc16");
    boolean diagnostics =
        Stream.of("route", "route64", "childtable", "children", "routerneighbors", "mode")
            .anyMatch(device::has);
    if (Double.isNaN(rloc) || !(diagnostics || device.has("extaddress"))) {
      return false;
    }
    NodeReport report =
        device((int) rloc, device.text("extaddress"), diagnostics ? Kind.WHOLE : Kind.PART)
            .gateway(device.is("isborderrouter", "true", "1"));
    report.relays(canRoute(device));
    report.millis = survey.asListed ? 0 : created(device.text("created"));
    for (ReportObject route : device.entry("route", "route64").entries("routedata")) {
      route(
          report,
          route.number("routeid", "routerid"),
          route.number("linkqualityin"),
          route.number("linkqualityout"));
    }
    if (!device.has("route") && !device.has("route64")) {
      for (ReportObject router : device.entries("routerneighbors")) {
        String id = shortAddress((int) router.number("rloc16"));
        report.hears(Neighbour.heard(id, Field.RSSI, router.number("averagerssi")));
      }
    }
    for (String table : List.of("childtable", "children")) {
      for (ReportObject child : device.entries(table)) {
        int address =
            child.has("rloc16")
                ? (int) child.number("rloc16")
                : (int) rloc + (int) ReportObject.parseNumber(child.required("a child", "childid"));
        child(report, address, child.number("linkquality"));
        report.children.add(
            device(address, child.text("extaddress"), Kind.PART).relays(canRoute(child)));
      }
    }
    survey.add(report);
    return true;
  }

  /** The border router keeps earlier diagnostics, in no fixed order. */
  private static long created(@Nullable String time) {
    return time == null ? 0 : new Times(null, null, Notes.unheard()).parse(time).toEpochMilli();
  }

  /** Only a full Thread device can become a router. */
  private static boolean canRoute(ReportObject device) {
    ReportObject mode = device.has("mode") ? device.entry("mode") : device;
    return Stream.of("devicetype", "devicetypeftd", "fullthreaddevice")
        .noneMatch(key -> mode.is(key, "0", "false"));
  }

  static NodeReport device(int rloc, @Nullable String extended, Kind kind) {
    return extended == null
        ? new NodeReport(shortAddress(rloc), kind)
        : new NodeReport(extended.toLowerCase(Locale.ROOT), kind).alias(shortAddress(rloc));
  }

  /** A route has a link quality, from 1 to 3 each way, only if it leads to a neighbour. */
  static void route(NodeReport router, double routerId, double in, double out) {
    if (Double.isNaN(routerId)) {
      throw InputException.malformed("a route of " + quote(router.id) + " has no router ID");
    }
    String id = shortAddress((int) routerId << CHILD_BITS);
    if (in > 0 && out > 0) {
      router.hears(Neighbour.mutual(id, Math.min(in, out) / BEST_QUALITY));
    } else if (in > 0) {
      router.hears(Neighbour.heard(id, Field.QUALITY, in / BEST_QUALITY));
    }
  }

  /** A child's link works both ways, or it would not be attached. A quality of 0 is unknown. */
  static void child(NodeReport parent, int rloc, double quality) {
    parent.hears(
        Neighbour.mutual(shortAddress(rloc), quality > 0 ? quality / BEST_QUALITY : Double.NaN));
  }

  static String shortAddress(int rloc) {
    return "0x%04x".formatted(rloc);
  }
}
