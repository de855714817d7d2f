package io.backbone.internal.read.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.read.Read;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A random network, written in each form of table, is read back the same or refused, and never read
 * as another graph. {@code -Dforms.rounds=N} runs longer.
 */
class TableFormsTest {
  private static final int ROUNDS = Integer.getInteger("forms.rounds", 60);

  /** Each form, with the percentage of its files that must be read. */
  enum Form {
    HEADED(100),
    HEADED_BACKWARDS(100),
    BARE(90),
    WEIGHTED(75),
    RATIOS(90),
    SIGNALS(85),
    TIME_LAST(90),
    TIME_FIRST(0),
    NUMBERED_ROWS(0),
    COUNTS_FIRST(0),
    EVERY_PAIR(100),
    EVERY_PAIR_BARE(90),
    ARROWS(100),
    COLONS(95),
    LISTS_IN_CELLS(95),
    LISTS(80),
    LISTS_ONE_WAY(80),
    MATRIX(100),
    MATRIX_OF_RATIOS(100),
    MATRIX_OF_WEIGHTS(80),
    MATRIX_LABELLED(100),
    MATRIX_WITH_TOP(90),
    MATRIX_WITH_SIDE(90),
    POSITIONS(0),
    POSITIONS_HEADED(0);

    final int leastRead;

    Form(int leastRead) {
      this.leastRead = leastRead;
    }
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void isReadBackTheSameOrRefused(Form form) {
    int read = 0;
    List<String> misread = new ArrayList<>();
    for (int seed = 0; seed < ROUNDS; seed++) {
      Mesh mesh = new Mesh(new Random(31L * seed + form.name().hashCode()), form);
      String text = mesh.write(form);
      Read result = Read.of(text);
      if (result.faults.isEmpty()) {
        read++;
        if (!parts(result.only().network()).equals(mesh.parts())) {
          misread.add(text);
        }
      }
    }
    assertThat(misread).isEmpty();
    assertThat(100 * read).isGreaterThanOrEqualTo(form.leastRead * ROUNDS);
  }

  private static Set<Set<String>> parts(NetworkGraph network) {
    Set<Set<String>> parts = new HashSet<>();
    Graph graph = network.graph();
    for (int v = 0; v < network.nodeCount(); v++) {
      parts.add(Set.of(network.id(v)));
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        parts.add(Set.of(network.id(v), network.id(graph.head(arc))));
      }
    }
    return parts;
  }

  /** A connected network, of two kinds of node one time in four, and one way to write it. */
  private static final class Mesh {
    private final Random random;
    private final int size;
    private final boolean[][] linked;
    private final List<int[]> links = new ArrayList<>();
    private final IntFunction<String> id;
    private final String mark;

    Mesh(Random random, Form form) {
      this.random = random;
      size = 4 + random.nextInt(random.nextBoolean() ? 5 : 30);
      linked = new boolean[size][size];
      int hubs = random.nextInt(4) == 0 ? 2 : 0;
      for (int i = 1 + random.nextInt(2 * size); i > 1; i--) {
        link(random.nextInt(size), random.nextInt(size), hubs);
      }
      for (int v = Math.max(1, hubs); v < size; v++) {
        link(random.nextInt(hubs > 0 ? hubs : v), v, hubs);
      }
      link(0, size - 1, hubs);
      link(1, size - 1, hubs);
      links.sort((a, b) -> a[0] != b[0] ? a[0] - b[0] : a[1] - b[1]);
      if (random.nextBoolean()) {
        Collections.shuffle(links, random);
      }
      boolean unlabelled =
          Set.of(Form.MATRIX, Form.MATRIX_OF_RATIOS, Form.MATRIX_OF_WEIGHTS, Form.COUNTS_FIRST)
              .contains(form);
      List<IntFunction<String>> styles =
          List.of(
              v -> "" + (v + 1),
              v -> "" + v,
              v -> "" + (1100 + 7 * v),
              v -> "n" + v,
              v -> "10.0.0." + (v + 1),
              "02:00:00:00:00:%02x"::formatted,
              v -> "" + (char) ('A' + v % 26) + (char) ('k' + v / 26));
      id = styles.get(unlabelled ? 0 : random.nextInt(styles.size()));
      mark = List.of(" ", ",", "\t", ";").get(random.nextInt(4));
    }

    private void link(int u, int v, int hubs) {
      if (u != v && !linked[u][v] && (hubs == 0 || (u < hubs) != (v < hubs))) {
        linked[u][v] = true;
        linked[v][u] = true;
        links.add(new int[] {Math.min(u, v), Math.max(u, v)});
      }
    }

    Set<Set<String>> parts() {
      Set<Set<String>> parts = new HashSet<>();
      IntStream.range(0, size).forEach(v -> parts.add(Set.of(id.apply(v))));
      links.forEach(link -> parts.add(Set.of(id.apply(link[0]), id.apply(link[1]))));
      return parts;
    }

    String write(Form form) {
      return switch (form) {
        case HEADED -> row("source", "target") + eachLink((i, ends) -> row(ends));
        case HEADED_BACKWARDS -> row("no", "to", "from") + eachLink((i, ends) -> row(i, ends));
        case BARE -> eachLink((i, ends) -> row(ends));
        case WEIGHTED -> eachLink((i, ends) -> row(ends, 1 + random.nextInt(9)));
        case RATIOS -> eachLink((i, ends) -> row(ends, ratio()));
        case SIGNALS -> eachLink((i, ends) -> row(ends, -40 - random.nextInt(60)));
        case TIME_LAST -> eachLink((i, ends) -> row(ends, 1_767_225_600 + 7 * i));
        case TIME_FIRST -> eachLink((i, ends) -> row(20 * (i - i / 4 + 7), ends));
        case NUMBERED_ROWS -> eachLink((i, ends) -> row(i + 1, ends));
        case COUNTS_FIRST -> row(size, links.size()) + eachLink((i, ends) -> row(ends));
        case EVERY_PAIR -> row("src", "dst", "pdr") + everyPair();
        case EVERY_PAIR_BARE -> everyPair();
        case ARROWS -> eachLink((i, ends) -> ends.replace(mark, " -> ") + "\n");
        case COLONS ->
            eachNode(
                v -> id.apply(v) + ": " + neighbours(v, 0, mark.equals(",") ? ", " : " ") + "\n");
        case LISTS_IN_CELLS ->
            "node,neighbors\n"
                + eachNode(
                    v ->
                        id.apply(v)
                            + ",\""
                            + neighbours(v, 0, mark.equals("\t") ? "|" : mark)
                            + "\"\n");
        case LISTS -> eachNode(v -> row(id.apply(v), neighbours(v, 0, mark)));
        case LISTS_ONE_WAY -> eachNode(v -> row(id.apply(v), neighbours(v, v, mark)));
        case MATRIX -> eachNode(v -> row(cells(u -> linked[v][u] ? "1" : "0")));
        case MATRIX_OF_RATIOS -> eachNode(v -> row(cells(u -> linked[v][u] ? ratio() : "0")));
        case MATRIX_OF_WEIGHTS ->
            eachNode(v -> row(cells(u -> linked[v][u] ? "" + (1 + (u + v) % 9) : "0")));
        case MATRIX_LABELLED ->
            row("", cells(id))
                + eachNode(v -> row(id.apply(v), cells(u -> linked[v][u] ? "1" : "0")));
        case MATRIX_WITH_TOP -> row(cells(id)) + write(Form.MATRIX);
        case MATRIX_WITH_SIDE ->
            eachNode(v -> row(id.apply(v), cells(u -> linked[v][u] ? "1" : "0")));
        case POSITIONS -> eachNode(v -> row(id.apply(v), random.nextInt(100), random.nextInt(100)));
        case POSITIONS_HEADED -> row("node", "x", "y") + write(Form.POSITIONS);
      };
    }

    private String ratio() {
      return "0." + (11 + random.nextInt(89));
    }

    private String row(Object... cells) {
      return Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(mark, "", "\n"));
    }

    private String cells(IntFunction<String> cell) {
      return IntStream.range(0, size).mapToObj(cell).collect(Collectors.joining(mark));
    }

    private String neighbours(int v, int from, String between) {
      return IntStream.range(from, size)
          .filter(u -> linked[v][u])
          .mapToObj(id)
          .collect(Collectors.joining(between));
    }

    private String eachNode(IntFunction<String> line) {
      return IntStream.range(0, size).mapToObj(line).collect(Collectors.joining());
    }

    private String eachLink(BiFunction<Integer, String, String> line) {
      return IntStream.range(0, links.size())
          .mapToObj(
              i -> line.apply(i, id.apply(links.get(i)[0]) + mark + id.apply(links.get(i)[1])))
          .collect(Collectors.joining());
    }

    private String everyPair() {
      return eachNode(
          v ->
              eachNode(
                  u -> u == v ? "" : row(id.apply(v), id.apply(u), linked[v][u] ? ratio() : "0")));
    }
  }
}
