package io.backbone.internal.read.neighbour;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Addresses;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import io.backbone.internal.read.text.Cells;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The tables of olsrd, from its jsoninfo and txtinfo plugins: topology, local links, MID (a
 * router's other addresses) and HNA (its subnets, where a default route marks a gateway).
 */
public final class Olsr {
  private static final Pattern TABLE = Pattern.compile("(?i)Table: (\\w[\\w -]*)\\W*");
  private static final Pattern KNOWN_TABLE =
      Pattern.compile("(?i)\\W*Table: (Links|Neighbors|Topology|HNA|MID|Routes)\\W*");
  private static final Pattern ADDRESS =
      Pattern.compile("(\\d+\\.){3}\\d+|\\p{XDigit}*:[\\p{XDigit}:]+");
  private static final Pattern VALIDITY = Pattern.compile(":\\d+\\.\\d{3}$");

  /** What version 0.6, which multiplies an ETX by 1024, writes in JSON for INFINITE. */
  private static final double BROKEN_COST = 1 << 22;

  /** What later versions write. From 0.6, it is an ETX of 4. */
  private static final double BROKEN_ETX = 4096;

  private final Survey survey;
  private String table = "";
  private boolean headed;

  private Olsr(Survey survey) {
    this.survey = survey;
  }

  static boolean read(ReportObject row, Survey survey) {
    String address = row.has("main") ? row.entry("main").text("ipaddress") : row.text("ipaddress");
    List<ReportObject> local =
        row.entries("links").stream().filter(link -> link.has("localip")).toList();
    if (row.has("lasthopip")) {
      survey.add(link(row, "lasthopip", "destinationip"));
    } else if (address != null && row.hasList("aliases")) {
      NodeReport router = new NodeReport(address, Kind.PART);
      row.entries("aliases")
          .forEach(alias -> router.alias(alias.required("an alias", "ipaddress")));
      survey.add(router);
    } else if (row.has("genmask") && row.has("gateway")) {
      survey.add(
          new NodeReport(row.required("a subnet", "gateway"), Kind.HEARSAY)
              .gateway(row.is("genmask", "0")));
    } else {
      local.forEach(link -> survey.addUnlessLinked(link(link, "localip", "remoteip")));
      return !local.isEmpty();
    }
    return true;
  }

  private static NodeReport link(ReportObject row, String from, String to) {
    double cost = row.number("tcedgecost", "linkcost");
    double quality = row.number("linkquality") * row.number("neighborlinkquality");
    String source = row.required("a link", from);
    String target = row.required("a link", to);
    if (cost == BROKEN_ETX && !(Math.abs(quality - 0.25) < 0.02)) {
      return new NodeReport(source, Kind.PART)
          .hears(
              new Neighbour(
                  target,
                  Map.of(Field.COST_TEXT.ownName(), "INFINITE", Field.QUALITY.ownName(), quality),
                  true));
    }
    return link(source, target, cost >= BROKEN_COST ? 0 : quality);
  }

  /** Each row holds both directions' delivery ratios, whose product is its quality. */
  private static NodeReport link(String from, String to, double quality) {
    return new NodeReport(from, Kind.PART).hears(Neighbour.mutual(to, quality));
  }

  public static boolean startsTable(String line) {
    return line.indexOf(':') >= 0 && KNOWN_TABLE.matcher(line).matches();
  }

  public static void readText(Reading reading) throws IOException {
    Olsr reader = new Olsr(new Survey(reading.options()));
    reading.source().forEachLine(line -> reader.readLine(Cells.trim(line)));

    reading
        .source()
        .at(1, () -> reading.found(reader.survey.network(reading.options(), reading.notes())));
  }

  private void readLine(String line) {
    Matcher title = TABLE.matcher(line);
    if (title.matches()) {
      table = title.group(1).strip().toLowerCase(Locale.ROOT);

      headed = false;
    } else if (!headed) {
      headed = !line.isEmpty();
    } else if (!line.isEmpty()) {
      readRow(List.of(line.split("[\\s\\p{Zs};]+", -1)));
    }
  }

  private void readRow(List<String> cells) {
    switch (table) {
      case "topology" -> survey.add(link(address(cells, 1), address(cells, 0), quality(cells, 2)));
      case "links" ->
          survey.addUnlessLinked(link(address(cells, 0), address(cells, 1), quality(cells, 3)));
      case "hna" ->
          survey.add(
              new NodeReport(address(cells, 1), Kind.HEARSAY)
                  .gateway(Addresses.isDefaultRoute(cells.get(0))));
      case "mid" -> {
        NodeReport router = new NodeReport(address(cells, 0), Kind.PART);
        cells.stream()
            .skip(1)
            .map(alias -> VALIDITY.matcher(alias).replaceFirst(""))
            .filter(ADDRESS.asMatchPredicate())
            .forEach(router::alias);
        survey.add(router);
      }
      default -> {}
    }
  }

  private static String address(List<String> cells, int column) {
    if (column >= cells.size() || !ADDRESS.matcher(cells.get(column)).matches()) {
      throw InputException.malformed("expected an IP address in column " + (column + 1));
    }
    return cells.get(column);
  }

  /** From the columns LQ, NLQ and Cost. */
  private static double quality(List<String> cells, int column) {
    if (cells.size() < column + 3) {
      throw InputException.malformed("the row ends before its LQ, NLQ and cost");
    }
    return ReportObject.parseNumber(cells.get(column + 2)) >= BROKEN_ETX
        ? 0
        : ReportObject.parseNumber(cells.get(column))
            * ReportObject.parseNumber(cells.get(column + 1));
  }
}
