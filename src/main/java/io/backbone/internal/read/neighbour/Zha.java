package io.backbone.internal.read.neighbour;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Addresses;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A Zigbee device with its neighbour table: of Home Assistant's {@code zha/devices}, of a zha-map
 * file, or under its address in a scan by zha-toolkit. The last two spell it "neighbours".
 */
final class Zha {
  private static final Pattern ADDRESS = Pattern.compile("(\\p{XDigit}{2}:){7}\\p{XDigit}{2}");

  private Zha() {}

  static boolean read(ReportObject device, Survey survey) {
    boolean scan = !survey.asListed && device.hasList("neighbours");
    String address = device.text("ieee", ReportObject.KEY);
    if (address == null
        || !(device.has("ieee") || ADDRESS.matcher(address).matches())
        || !(scan || device.has("neighbors") || device.has("devicetype"))) {
      return false;
    }
    if (address.contains("REDACTED")) {
      throw InputException.malformed(
          "Home Assistant's diagnostics hide the addresses; give the answer to zha/devices");
    }
    boolean coordinator = device.is("devicetype", "coordinator");
    boolean endDevice = device.is("devicetype", "enddevice");
    List<ReportObject> table = device.entries(scan ? "neighbours" : "neighbors");
    NodeReport report =
        new NodeReport(address, Kind.WHOLE)
            .named(device.text("usergivenname", "name"))
            .relays(!endDevice)
            .online(coordinator || !device.is("available", "false"));
    report.facts.put(Field.ZIGBEE_ADDRESS.ownName(), address);
    if (endDevice || (coordinator && !device.is("activecoordinator", "false"))) {
      report.facts.put(Field.TYPE.ownName(), endDevice ? "enddevice" : "coordinator");
    }
    // A scan that times out leaves the table empty.
    boolean silent = device.is("offline", "true") || (scan && table.isEmpty());
    report.facts.put(Field.FAILED.ownName(), silent ? "lqi" : "");
    for (ReportObject neighbour : table) {
      String id = neighbour.required("a neighbour of " + quote(address), "ieee");
      if (Addresses.isEmptySlot(id)
          || neighbour.is("relationship", "previouschild")
          || neighbour.is("relation", "previouschild")) {
        continue;
      }
      report.hears(Neighbour.heard(id, Field.LQI, neighbour.number("lqi")));
      if (neighbour.is("devicetype", "enddevice")) {
        survey.add(new NodeReport(id, Kind.HEARSAY).relays(false));
      } else if (scan && neighbour.is("devicetype", "coordinator")) {
        survey.add(new NodeReport(id, Kind.HEARSAY).gateway(true));
      }
    }
    if (!coordinator) {
      survey.needsNeighbours(
          "the Zigbee scan failed: no router's table of neighbours has an entry; scan again");
    }
    survey.add(report);
    return true;
  }
}
