package io.backbone.internal.read.table;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Addresses;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.LinkFields;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.log.LinkRows;
import io.backbone.internal.read.text.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a table with a link in each row: CSV, any other edge list, or a timestamped log. */
final class LinkTable {
  private final Reading reading;
  private final Columns columns;
  private final boolean k7;
  private final boolean tree;
  private final int source;
  private final int target;
  private final int[] unread;
  private final int[] routes;
  private final Set<String> known = new HashSet<>();
  private final LinkRows rows;
  private final FieldValues link = new FieldValues();

  private LinkTable(Reading reading, Columns columns, boolean k7) {
    this.reading = reading;
    this.columns = columns;
    this.k7 = k7;
    this.source = columns.indexOf(Field.SOURCE);
    this.target = columns.indexOf(Field.TARGET);
    this.tree = Headers.is(columns.header(target), Headers.PARENT);
    this.unread = columns.unread().toArray();
    this.routes =
        columns
            .unread()
            .filter(i -> Headers.is(columns.header(i), ".*(route(?!r)|path|hops|relays).*|via"))
            .toArray();
    this.rows = new LinkRows(reading, columns.has(Field.TIME) || columns.has(Field.DATE));
  }

  static void read(Table table, Reading reading, boolean k7) throws IOException {
    Columns columns = table.columns();
    List<List<String>> sample = table.sample();
    Column sources = Column.of(sample, columns.indexOf(Field.SOURCE));
    Column targets = Column.of(sample, columns.indexOf(Field.TARGET));
    long pairs =
        IntStream.range(0, Math.min(sources.cells().size(), targets.cells().size()))
            .mapToObj(i -> List.of(sources.cells().get(i), targets.cells().get(i)))
            .distinct()
            .count();
    // Under a header, times may only say when each link was built. In a log the links repeat.
    boolean log =
        !table.headed() || 4 * pairs <= 3L * sample.size() || reading.options().window() != null;
    if (log
        && !columns.has(Field.TIME)
        && !columns.has(Field.DATE)
        && !reading.options().asListed()) {
      columns
          .unread()
          .filter(i -> Column.of(sample, i).isTime())
          .findFirst()
          .ifPresent(i -> columns.assign(i, Field.TIME));
    }
    LinkTable links = new LinkTable(reading, columns, k7);
    links.known.addAll(sources.values());
    links.known.addAll(targets.values());
    table.forEach(reading.notes(), links::add);
    if (links.rows.isEmpty()) {
      throw table.fault("no links follow the header");
    }
    links.rows.publish();
  }

  private void add(List<String> cells, long line) {
    columns.read(withoutPlaceholder(cells), link);
    if (k7 && !(link.has(Field.SOURCE) && link.has(Field.TARGET))) {
      reading.notes().count("rows left out that are about no single link");
      return;
    } else if (link.text(Field.NETWORK) == null && columns.has(Field.NETWORK)) {
      throw InputException.impossible("the row has no networkId");
    }
    String from = checked(LinkFields.end(link, Field.SOURCE));
    String to = checked(LinkFields.end(link, Field.TARGET));
    for (int i : unread) {
      // A tunnel is one under any header.
      if (i < cells.size()
          && !link.has(Field.KIND)
          && reading.options().amendments().links().knows(cells.get(i))) {
        link.put(Field.KIND.ownName(), cells.get(i));
      }
    }
    for (int i : routes) {
      String route = i < cells.size() && !reading.options().asListed() ? cells.get(i) : "";
      List<String> hops = List.of(route.split("[\\s,;|>\\[\\]\\u2192]+|-+>"));
      boolean relayed =
          hops.stream()
              .filter(hop -> !hop.isEmpty() && !hop.equals(from) && !hop.equals(to))
              .anyMatch(
                  hop ->
                      (hops.contains(from) && hops.contains(to))
                          || (Cells.number(hop) == null
                              && (known.contains(hop) || hop.startsWith("!"))));
      if (relayed) {
        throw InputException.impossible(
            "the row's ends are those of a route with relays, and no link; write a row for each hop");
      }
    }
    if (tree) {
      // There, hops are a node's depth.
      link.ignore(Set.of(Field.HOPS));
    }
    rows.add(link, line);
  }

  /** A row whose target stands for nobody or everybody becomes a loop, which leaves a node. */
  private List<String> withoutPlaceholder(List<String> cells) {
    String end = target < cells.size() ? cells.get(target) : "";
    boolean nobody = end.equals("-") || (tree && (Cells.isMissing(end) || end.equals("-1")));
    if (source >= cells.size() || !(nobody || Addresses.isBroadcast(end))) {
      return cells;
    }
    String what =
        nobody
            ? "rows without a target, read as a node alone"
            : "broadcasts left out, which name no neighbour";
    reading.notes().count(what, cells.get(source));
    List<String> loop = new ArrayList<>(cells);
    loop.addAll(Collections.nCopies(Math.max(0, target + 1 - cells.size()), ""));
    loop.set(target, cells.get(source));
    return loop;
  }

  private String checked(String id) {
    if (id.indexOf('\n') >= 0) {
      reading.notes().count("IDs that span lines, perhaps by a stray quote", id);
    } else if (id.equals("None") || id.equalsIgnoreCase("null") || id.equals("N/A")) {
      reading.notes().count("ends kept as nodes that look like missing values", id);
    } else if (id.endsWith(".0") && Cells.whole(id.substring(0, id.length() - 2)) >= 0) {
      reading.notes().count("IDs kept as text that look like decimals, so 7.0 is not 7", id);
    }
    return id;
  }
}
