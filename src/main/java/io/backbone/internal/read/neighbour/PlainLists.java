package io.backbone.internal.read.neighbour;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.read.neighbour.NodeReport.Kind;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Any object with an ID and a list of neighbours, each an ID or an object with a link's attributes.
 * OpenWifiMap keeps all but the ID under {@code value}, and calls the list {@code links}.
 */
final class PlainLists {
  private static final String[] OWN_IDS = {
    "id", "nodeid", "node", "mac", "address", "name", ReportObject.KEY
  };
  private static final String[] IDS = {
    "id", "nodeid", "node", "neighbor", "neighbour", "target", "mac", "address", "name"
  };

  private PlainLists() {}

  static void read(ReportObject entry, Survey survey) {
    ReportObject node = entry.entry("value").hasList("links") ? entry.entry("value") : entry;
    String list =
        Stream.of("neighbors", "neighbours", "peers", "links")
            .filter(node::hasList)
            .findFirst()
            .orElse("");
    // Beside "node_id", an "id" is mostly a database's row.
    String preferred = survey.asListed ? "id" : "nodeid";
    String id = entry.text(preferred) != null ? entry.text(preferred) : entry.text(OWN_IDS);
    if (id == null || (list.isEmpty() && id.equals(entry.text(ReportObject.KEY)))) {
      return;
    }
    NodeReport report = new NodeReport(id, list.isEmpty() ? Kind.PART : Kind.WHOLE);
    Stream.of(OWN_IDS).map(entry::text).filter(Objects::nonNull).forEach(report.otherKeys::add);
    node.entry("location", "position")
        .fields()
        .forEach((name, value) -> report.facts.put(name.nested(), value));
    report.facts.putAll(node.fields());
    List<String> degrees = node.texts("latlng");
    if (degrees.size() == 2) {
      report.at(ReportObject.parseNumber(degrees.get(0)), ReportObject.parseNumber(degrees.get(1)));
    }
    node.texts(list).forEach(neighbour -> report.hears(Neighbour.heard(neighbour)));
    for (ReportObject neighbour : node.entries(list)) {
      String other =
          Objects.requireNonNullElseGet(
              neighbour.text(preferred),
              () -> neighbour.required("a neighbour of " + quote(id), IDS));
      report.hears(new Neighbour(other, neighbour.fields(), false));
    }
    survey.add(report);
  }
}
