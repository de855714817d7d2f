package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.result.SolveResult;
import io.backbone.internal.verify.ResultLines;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveAndVerifyTest {
  private record Run(int status, String out, String err) {
    List<SolveResult> results() {
      return out.lines().map(ResultLines::read).toList();
    }
  }

  /** The least that the contract lets a result say. */
  private static final String MINIMAL =
      """
      {"networkId": "path", "timestamp": null, "nodeCount": 3, "linkCount": 2,
       "dominatingSet": ["2"], "added": ["2"], "removed": [], "uncovered": [], "solveMillis": 0.02,
       "certification": {
         "cost": 1, "lowerBound": 1, "ratio": 1.0, "optimal": true, "twoApproximation": true,
         "witness": {"bound": 1, "scale": 1000000, "prices": {"1": 1000000}},
         "paper": {"forced": 1, "forcedBoundary": 0, "kernelNodes": 0, "planar": true, "conditionHolds": true},
         "dp": {"pieces": 0, "maxWidth": 0}}}
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeInputs() throws IOException {
    write("path.gr", "p ds 3 2\n1 2\n2 3\n");
    StringBuilder history = new StringBuilder();
    Random random = new Random(1);
    for (int i = 0; i < 8; i++) {
      history.append(
          "{'networkId': 'n%d', 'timestamp': %d, 'nodes': [{'id': 'c', 'cost': 0.3},"
              .formatted(i % 2, 1_800_000_000 + i));
      history.append("{'id': '1', 'role': 'excluded'}, {'id': '2', 'role': 'pinned'}], 'links': [");
      for (int v = 0; v < 24; v++) {
        history.append(
            "{'source': '%d', 'target': '%d', 'quality': 0.%d},"
                .formatted(v % 12, (v + 1 + v / 12) % 12, 3 + random.nextInt(5)));
      }
      history.append("['c', '0']]}\n");
    }
    write("history.jsonl", history.toString().replace('\'', '"'));
  }

  @Test
  void printsEachFormat() {
    assertThat(run("solve @path.gr").out())
        .isEqualToNormalizingNewlines(
            "path: 1 of 3 nodes (2 links), optimal (checked), +1 -0\n  backbone: 2\n");
    assertThat(run("solve --format pace @path.gr").out()).isEqualTo("1\n2\n");
    assertThat(run("solve --format csv --baseline @path.gr").out())
        .containsPattern(",3,2,1,1,1,1,true,0,0,[\\d.]+,1,1,0,0,,\n");
    assertThat(run("solve --baseline @").out())
        .containsPattern("^network +nodes +links +size +cost +bound +ratio +ms +greedy")
        .containsPattern("path +3 +2 +1 +1 +1 +1.000 +[\\d.]+ +1\\R")
        .containsPattern("total +107 ");
  }

  @Test
  void goesOnFromTheLastResultUnlessStateless() {
    assertThat(run("solve --format json @path.gr @path.gr").results())
        .extracting(SolveResult::added)
        .containsExactly(List.of("2"), List.of());
    assertThat(run("solve --format json --stateless @path.gr @path.gr").results())
        .extracting(SolveResult::added)
        .containsExactly(List.of("2"), List.of("2"));
  }

  @Test
  void reportsABadFileAndCarriesOn() throws IOException {
    write("bad.gr", "p ds 2 1\n1 3\n");
    Run run = run("solve --format pace @bad.gr @missing.gr @path.gr");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEqualTo("1\n2\n");
    assertThat(run.err()).hasLineCount(2).contains("bad.gr:2: there is no node 3", "no such file");
  }

  @Test
  void exitsWith3WhenConsistencyIsNotProved() throws IOException {
    // In a dense random graph the linear bound is far below every set.
    StringBuilder dense = new StringBuilder();
    Random random = new Random(1);
    for (int a = 0; a < 600; a++) {
      for (int b = 0; b < a; b++) {
        dense.append(random.nextInt(4) == 0 ? a + " " + b + "\n" : "");
      }
    }
    write("dense.edges", dense.toString());
    Run run = run("solve --format json --consistency --effort fast @dense.edges @path.gr");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.results()).extracting(SolveResult::withheld).containsExactly(true, false);
    assertThat(run("solve --time-limit 0.05 @dense.edges").status()).isZero();
  }

  @Test
  void stopsOnceNobodyReads() throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    StringWriter err = new StringWriter();
    Main.run(
        arguments("solve @path.gr @missing.gr"),
        Map.of(),
        new PrintWriter(closed),
        new PrintWriter(err));
    assertThat(err.toString()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--time-limit 0, time-limit must be",
    "--time-limit soon, time-limit must be",
    "--redundancy 0, redundancy must be",
    "--threads 0, threads must be",
    "--window 60, with its unit",
    "--step 1h, --step needs --window",
    "--input-format gexf, is not a format",
    "--encoding klingon, --encoding must be",
    "--html @no/such.html, a folder that exists",
    "--netjson @path.gr, is not overwritten"
  })
  void refusesBadOptionsBeforeSolving(String option, String message) {
    Run run = run("solve " + option + " @path.gr");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--seed 1",
        "--pipeline paper",
        "--connected --redundancy 2 --assignments",
        "--min-quality 0.5 --quality-margin 0.1"
      })
  void verifiesWhatItSolved(String options) throws IOException {
    for (String mode :
        List.of("--format json", "--format json --stateless", "--format json --exact")) {
      write("results", run("solve " + mode + " " + options + " @history.jsonl").out());
      Run verified = run("verify @history.jsonl @results");
      assertThat(verified.out()).contains("8 valid, 0 faulty");
      assertThat(verified.status()).isZero();
    }
    write("results", run("solve --stateless --format pace " + options + " @history.jsonl").out());
    assertThat(run("verify " + options + " @history.jsonl @results").out())
        .contains("8 valid, 0 faulty");
  }

  @Test
  void pairsByNetworkAndTimeAndMissesNothing() throws IOException {
    List<String> lines = run("solve --format json @history.jsonl").out().lines().sorted().toList();
    write("results", String.join("\n", lines));
    assertThat(run("verify @history.jsonl @results").status()).isZero();
    write("results", String.join("\n", lines.subList(1, 8)) + "\n" + lines.get(5));
    Run run = run("verify @history.jsonl @results");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .contains("the snapshot has no result", "is left for this result", "7 valid, 2 faulty");
  }

  @Test
  void verifiesOneFileAgainstTheResultsOfAWholeTopic() throws IOException {
    write("results", run("solve --format json @path.gr @history.jsonl @path.gr").out());
    Run run = run("verify @path.gr @results");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("8 results of other networks", "2 valid, 0 faulty");
    assertThat(run("verify @results @results").err()).contains("this is a result");
  }

  @Test
  void notesWhatHasNoEffect() throws IOException {
    write(
        "typos.json",
        "{\"connected\": true, \"links\": [{\"source\": 1, \"target\": 2, \"qualty\": 1}]}");
    assertThat(run("solve --min-quality 0.5 @typos.json").err())
        .contains("\"connected\" is ignored", "\"qualty\"", "no link has a quality");
    assertThat(run("solve --quality-margin 0.1 --time-limit 1s @path.gr").err())
        .contains("quality-margin does nothing");
    assertThat(run("solve --exact --pipeline paper @path.gr").err()).contains("does not search");
  }

  @Test
  void anExactSearchHasNoSlackUnlessAsked() {
    assertThat(run("solve --exact --format json @history.jsonl").results())
        .hasSize(8)
        .allMatch(result -> result.certification().optimal() && result.settings().slack() == 0);
    assertThat(run("solve --exact --slack 0.2 --format json @path.gr").results())
        .allMatch(result -> result.settings().slack() == 0.2);
  }

  @Test
  void checksChangesAgainstTheResultBefore() throws IOException {
    write("twice.jsonl", "{\"links\": [[1, 2], [2, 3]]}\n".repeat(2));
    write("results", MINIMAL + MINIMAL.replace("\"removed\": []", "\"removed\": [\"3\"]"));
    assertThat(run("verify @twice.jsonl @results").out()).contains("removed wrongly names nodes");
  }

  @Test
  void saysWhatRestsOnTheSolversWord() throws IOException {
    Files.copy(folder.resolve("path.gr"), folder.resolve("renamed.gr"));
    write("result", MINIMAL);
    assertThat(run("verify --connected @renamed.gr @result").out())
        .contains("valid", "so it is optimal")
        .doesNotContain("word");
    write("result", MINIMAL.replace("\"bound\": 1", "\"bound\": 0"));
    assertThat(run("verify @path.gr @result").out())
        .contains(
            "on the solver's word: the lower bound of 1, and with it that the set is optimal");
    write("result", "{\"dominatingSet\": [1, 3]}");
    assertThat(run("verify @path.gr @result").out()).contains("path: valid", "not claimed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[\"2\"] | [\"1\"] | 1",
        "[\"2\"] | [\"9\"] | 1",
        "\"cost\": 1 | \"cost\": 2 | 1",
        "\"lowerBound\": 1 | \"lowerBound\": 2 | 1",
        "\"optimal\": true | \"optimal\": false | 1",
        "\"linkCount\": 2 | \"linkCount\": 3 | 1",
        "\"1\": 1000000 | \"1\": 0 | 1",
        "\"1\": 1000000 | \"1\": 0.5 | 2",
        "\"dominatingSet\" | \"set\" | 2",
        "\"dominatingSet\": [\"2\"] | \"dominatingSet\": null | 2"
      })
  void catchesATamperedResult(String from, String to, int status) throws IOException {
    write("result", MINIMAL.replace(from, to));
    assertThat(run("verify @path.gr @result").status()).isEqualTo(status);
  }

  @Test
  void aResultCannotChooseEasierSettingsThanAreAskedFor() throws IOException {
    write("result", run("solve --format json @path.gr").out());
    assertThat(run("verify --redundancy 2 @path.gr @result").out())
        .contains("solved with redundancy 1, but 2");
  }

  @ParameterizedTest
  @CsvSource({
    "c best~1~c here~2, 0",
    "2~1~3, 0",
    "1~1, 1",
    "2~2, 1",
    "1~2~3, 1",
    "2~2~2, 1",
    "x, 2"
  })
  void checksAPaceSolution(String lines, int status) throws IOException {
    write("solution", lines.replace('~', '\n'));
    assertThat(run("verify @path.gr @solution").status()).isEqualTo(status);
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  /** {@code @name} stands for a file in the test's folder. */
  private String[] arguments(String line) {
    String[] words = line.split(" ");
    for (int i = 0; i < words.length; i++) {
      words[i] =
          words[i].startsWith("@") ? folder.resolve(words[i].substring(1)).toString() : words[i];
    }
    return words;
  }

  private Run run(String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(arguments(line), Map.of(), new PrintWriter(out), new PrintWriter(err));
    return new Run(status, out.toString(), err.toString());
  }
}
