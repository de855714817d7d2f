package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that are easily taken for another graph, with what solving the right one gives. */
class MisreadFilesTest {
  private static final Path FOLDER = Path.of("src/test/resources/misread");
  private static final Path DEFAULTS = Path.of("src/test/resources/defaults");

  /** A row of {@code expected.tsv}. Its {@code must} is "read", "refuse" or "either". */
  record Row(Path file, Map<String, String> cells) {
    String get(String column) {
      return cells.getOrDefault(column, "");
    }

    List<String> words(String column) {
      return get(column).isEmpty() ? List.of() : List.of(get(column).split(" "));
    }

    @Override
    public String toString() {
      return file.getFileName() + " " + get("flags");
    }
  }

  static List<Row> rows() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (Path folder : List.of(FOLDER, DEFAULTS)) {
      List<String> lines = Files.readAllLines(folder.resolve("expected.tsv"));
      String[] header = lines.get(0).split("\t");
      for (String line : lines.subList(1, lines.size())) {
        String[] cells = line.split("\t", -1);
        Map<String, String> named = new HashMap<>();
        IntStream.range(0, cells.length).forEach(i -> named.put(header[i], cells[i]));
        rows.add(new Row(folder.resolve(cells[0]), named));
      }
    }
    return rows;
  }

  @ParameterizedTest
  @MethodSource("rows")
  void isSolvedAsItsNetworkOrRefusedForItsCause(Row row) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("solve", "--format", "json"));
    arguments.addAll(row.words("flags"));
    arguments.add(row.file().toString());
    Invocation run = Invocation.of(arguments.toArray(String[]::new));
    boolean refused = run.status() == 2;
    assertThat(row.get("must"))
        .as("%s: %s", row, run.err())
        .isIn("either", refused ? "refuse" : "read");
    if (refused || !row.get("must").equals("either")) {
      assertThat(run.err().replace(row.file().toString(), ""))
          .containsPattern(Pattern.compile(row.get("stderr"), Pattern.CASE_INSENSITIVE));
    }
    if (refused) {
      return;
    }
    assertThat(run.out().lines()).hasSize(1);
    JsonNode result = new ObjectMapper().readTree(run.out());
    Set<String> members = new HashSet<>();
    for (JsonNode member : result.get("dominatingSet")) {
      members.add(member.asText());
      members.add(result.path("names").path(member.asText()).asText());
    }
    assertThat(members)
        .as("%s", row)
        .containsAll(row.words("has"))
        .noneMatch(row.words("lacks")::contains);
    Map.of(
            "nodes", result.get("nodeCount").asInt(),
            "links", result.get("linkCount").asInt(),
            "size", result.get("dominatingSet").size())
        .forEach(
            (column, count) ->
                assertThat(row.get(column)).as("%s: %s", row, column).isIn("", "" + count));
  }
}
