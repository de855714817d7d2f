package io.backbone.internal.read.neighbour;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Addresses;
import io.backbone.internal.read.draft.LinkFields;
import io.backbone.internal.read.neighbour.NodeReport.Kind;

/** A device of Home Assistant's {@code zha/devices}, with its Zigbee neighbour table. */
final class Zha {

  private Zha() {}

  static boolean read(Entry device, Survey survey) {
    String address = device.text("ieee");
    if (address == null || !(device.has("neighbors") || device.has("devicetype"))) {
      return false;
    }
    if (address.contains("REDACTED")) {
      throw InputException.malformed(
          "Home Assistant's diagnostics hide the addresses; give the answer to zha/devices");
    }
    NodeReport report =
        new NodeReport(address, Kind.WHOLE)
            .named(device.text("usergivenname", "name"))
            .gateway(
                device.is("devicetype", "coordinator") && !device.is("activecoordinator", "false"))
            .relays(!device.is("devicetype", "enddevice"))
            .online(!device.is("available", "false") || device.is("devicetype", "coordinator"));
    for (Entry neighbour : device.entries("neighbors")) {
      String id = neighbour.required("a neighbour of " + quote(address), "ieee");
      if (Addresses.isEmptySlot(id) || neighbour.is("relationship", "previouschild")) {
        continue;
      }
      report.hears(Neighbour.heard(id, neighbour.number("lqi") / LinkFields.BEST_LQI));
      if (neighbour.is("devicetype", "enddevice")) {
        survey.add(new NodeReport(id, Kind.HEARSAY).relays(false));
      }
    }
    survey.keepLinksOfNoQuality();
    survey.add(report);
    return true;
  }
}
