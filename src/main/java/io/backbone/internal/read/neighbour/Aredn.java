package io.backbone.internal.read.neighbour;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * An AREDN node's {@code sysinfo}, whose {@code link_info} has an object for each neighbour's
 * address. Host names are matched in lower case, without what the resolver adds to them.
 */
final class Aredn {
  private static final Pattern DECORATION =
      Pattern.compile("^(dtdlink|mid\\d+|xlink\\d+)\\.|\\.local\\.mesh$");

  private Aredn() {}

  static boolean read(ReportObject node, Survey survey) {
    String name = node.text("node");
    if (name == null || !(node.has("linkinfo") || node.has("apiversion"))) {
      return false;
    } else if (!node.has("linkinfo")) {
      survey.needsNeighbours(
          "the AREDN report lists no neighbours; ask for sysinfo with link_info=1");
    }
    NodeReport report =
        new NodeReport(name, node.has("linkinfo") ? Kind.WHOLE : Kind.PART)
            .alias(host(name))
            .at(node.number("lat"), node.number("lon"))
            .gateway(node.entry("nodedetails").is("meshgateway", "true", "1"));
    node.entries("interfaces").stream()
        .map(each -> each.text("ip"))
        .filter(address -> address != null && !address.equals("none"))
        .forEach(address -> report.alias(Objects.requireNonNull(address)));
    for (ReportObject link : node.entry("linkinfo").inner()) {
      Map<Field.Name, Object> facts = new HashMap<>();
      facts.put(Field.TYPE.ownName(), Objects.requireNonNullElse(link.text("linktype"), ""));
      facts.put(Field.RSSI.ownName(), Objects.requireNonNullElse(link.text("signal"), ""));
      double quality = link.number("linkquality") * link.number("neighborlinkquality");
      if (!Double.isNaN(quality)) {
        facts.put(Field.QUALITY.ownName(), quality);
      }
      String other = host(link.required("a link of " + quote(name), "hostname", ReportObject.KEY));
      report.hears(new Neighbour(other, facts, quality > 0));
    }
    survey.add(report);
    return true;
  }

  private static String host(String name) {
    return DECORATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
