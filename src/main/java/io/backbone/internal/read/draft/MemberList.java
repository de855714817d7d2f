package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Someone's members, as they are listed. Only a network tells which column names them.
 *
 * @param keys the columns whose headers say that they hold IDs or names, the surest first. Where
 *     there are none, a row's first cell is its whole line
 */
public record MemberList(String file, List<Row> rows, List<Integer> keys) {
  /** A row that may be a header is not missed if it names no node. */
  public record Row(long line, List<String> cells, boolean mayBeHeader) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  /** The text of a row that names no node, and its file and line. */
  public record Stray(String place, String text) {
    public String sentence() {
      return place + ": " + quote(text) + " matches no node";
    }
  }

  /** The IDs of the nodes that are listed by ID or by name. */
  public Set<String> match(NetworkGraph network, Consumer<Stray> strays) {
    Map<String, List<String>> byName = new HashMap<>();
    for (int v = 0; v < network.nodeCount(); v++) {
      String name = network.name(v);
      if (name != null) {
        byName.computeIfAbsent(name.strip(), unused -> new ArrayList<>(1)).add(network.id(v));
      }
    }
    return match(
        text -> network.indexOf(text) >= 0 ? List.of(text) : byName.getOrDefault(text, List.of()),
        strays);
  }

  /** {@code nodes} gives the IDs of those that a text may mean. */
  Set<String> match(Function<String, List<String>> nodes, Consumer<Stray> strays) {
    if (isOneLineOfMany(nodes)) {
      Row only = rows.get(0);
      List<Row> each =
          only.cells().stream()
              .skip(1)
              .map(cell -> new Row(only.line(), List.of(cell), false))
              .toList();
      return new MemberList(file, each, keys).match(nodes, strays);
    }
    List<Integer> columns = columns(nodes);
    Set<String> members = new LinkedHashSet<>();
    for (Row row : rows) {
      List<String> texts = columns.stream().map(row::cell).filter(text -> !text.isEmpty()).toList();
      String text = texts.isEmpty() ? String.join(" ", row.cells()) : texts.get(0);
      List<String> found = texts.isEmpty() ? List.of() : nodes.apply(text);
      String place = file + ":" + row.line();
      if (found.size() > 1) {
        throw InputException.impossible(
                "%d nodes are named %s, such as %s and %s; list the one that is meant by its ID"
                    .formatted(found.size(), quote(text), quote(found.get(0)), quote(found.get(1))))
            .at(place);
      } else if (found.isEmpty() && !row.mayBeHeader()) {
        strays.accept(new Stray(place, text));
      }
      members.addAll(found);
    }
    return members;
  }

  private boolean isOneLineOfMany(Function<String, List<String>> nodes) {
    return keys.isEmpty()
        && rows.size() == 1
        && found(0, nodes).isEmpty()
        && rows.get(0).cells().stream().filter(cell -> !nodes.apply(cell).isEmpty()).count() > 1;
  }

  /** A row is read from the first of these columns that is not empty. */
  private List<Integer> columns(Function<String, List<String>> nodes) {
    List<Integer> named = keys.stream().filter(key -> !found(key, nodes).isEmpty()).toList();
    if (!named.isEmpty()) {
      return named;
    } else if (keys.isEmpty() && !found(0, nodes).isEmpty()) {
      return List.of(0);
    }
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    List<Set<String>> byColumn = IntStream.range(0, width).mapToObj(i -> found(i, nodes)).toList();
    int most = byColumn.stream().mapToInt(Set::size).max().orElse(0);
    if (most == 0) {
      return keys.isEmpty() ? List.of(0) : keys;
    }
    List<Set<String>> fullest = byColumn.stream().filter(found -> found.size() == most).toList();
    if (fullest.stream().distinct().count() > 1) {
      throw InputException.impossible(
              "several columns name nodes; head the one that lists the members with id or name")
          .at(file);
    }
    return List.of(byColumn.indexOf(fullest.get(0)));
  }

  private Set<String> found(int column, Function<String, List<String>> nodes) {
    return rows.stream()
        .flatMap(row -> nodes.apply(row.cell(column)).stream())
        .collect(Collectors.toSet());
  }
}
