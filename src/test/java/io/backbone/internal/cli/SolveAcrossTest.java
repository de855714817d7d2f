package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code solve --across}, and {@code verify} on what it prints. */
class SolveAcrossTest {
  private static final String WHOLE = "{'networkId':'w','links':[['h','a'],['h','b'],['h','c']]}\n";
  private static final String BROKEN =
      "{'networkId':'w','nodes':['c'],'links':[['h','a'],['h','b']]}\n";

  @TempDir Path folder;
  private String week;

  @BeforeEach
  void writeHistory() throws IOException {
    week = write("week.jsonl", WHOLE.repeat(7) + BROKEN.repeat(3));
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('\'', '"')).toString();
  }

  private static Invocation run(String words, String... files) {
    return Invocation.of(
        Stream.concat(Stream.of(words.split(" ")), Stream.of(files)).toArray(String[]::new));
  }

  private String result(String options) throws IOException {
    return write("result.json", run("solve --format=json " + options, week).out());
  }

  @Test
  void theShareIsTakenInDecimals() {
    assertThat(run("solve --across=0.7", week).out())
        .contains("w: 1 of 4 nodes", "10 snapshots, at a share of 0.7", "c in 7 of 10");
    assertThat(run("solve --across=0.71", week).out())
        .contains("w: 2 of 4 nodes")
        .doesNotContain("not always served");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--across=1",
        "--across=0.7",
        "--across=0.7 --redundancy=2",
        "--across=0.9 --exact"
      })
  void whatItPrintsIsValid(String options) throws IOException {
    Invocation verified = run("verify --strict", week, result(options));
    assertThat(verified.out()).contains("w: valid", "across 10 snapshots", "the prices prove");
    assertThat(verified.status()).isZero();
  }

  @Test
  void eachForgeryIsFound() throws IOException {
    assertForgery(
        "too few of their snapshots: \"c\"", result -> result.putArray("dominatingSet").add("h"));
    assertForgery(
        "snapshots is stated as 11", result -> result.withObject("/across").put("snapshots", 11));
    assertForgery("rows ask for members", result -> result.withObject("/across").put("share", 0.5));
    assertForgery(
        "names a node that is not in the graph",
        result -> result.withObject("/across").remove("rows"));
    assertForgery(
        "but proves 2", result -> result.withObject("/certification/witness").put("bound", 3));
    assertForgery(
        "sometimesUnserved is wrong",
        result -> result.withObject("/across/sometimesUnserved/a").put("present", 3));
    assertForgery("about other snapshots", result -> result.put("graphDigest", "00"));
  }

  private void assertForgery(String fault, Consumer<ObjectNode> forger) throws IOException {
    ObjectNode result = run("solve --format=json --across=1", week).jsonLines().get(0);
    forger.accept(result);
    Invocation verified = run("verify", week, write("forged.json", result.toString()));
    assertThat(verified.out()).contains(fault);
    assertThat(verified.status()).isEqualTo(1);
  }

  @Test
  void aResultDoesNotPassForStricterOptions() throws IOException {
    String result = result("--across=0.7");
    assertThat(run("verify --across=1", week, result).out())
        .contains("FAULT", "across 1 is asked for");
    assertThat(run("verify --redundancy=2", week, result).out())
        .contains("FAULT", "redundancy 2 is asked for");
  }

  @ParameterizedTest
  @ValueSource(strings = {"h\n", "1\nh\n", "{'dominatingSet':['h']}"})
  void someonesOwnSetIsCheckedAtTheShareThatIsGiven(String set) throws IOException {
    String file = write("own", set);
    assertThat(run("verify --across=0.7", week, file).status()).isZero();
    assertThat(run("verify --across=0.8", week, file).out()).contains("FAULT", "snapshots: \"c\"");
  }

  @ParameterizedTest
  @CsvSource({
    "--connected, connected",
    "--survivable, survivable",
    "--to-gateway, to-gateway",
    "--max-hops=2, max-hops 2",
    "--max-members=2, max-members 2",
    "--capacity=2, capacity 2",
    "--assignments, assignments",
    "--quality-margin=0.1, quality-margin 0.1",
    "--max-link-loss=0.2, max-link-loss 0.2",
    "--pipeline=paper, pipeline paper",
    "--add=1, --add",
    "--format=plan, --format plan",
    "--explain, --explain",
    "--baseline, --baseline"
  })
  void whatCannotBeKeptIsRefusedByName(String flag, String name) {
    Invocation refused = run("solve --across=1 " + flag, week);
    assertThat(refused.err()).contains("across cannot", name);
    assertThat(refused.out()).isEmpty();
    assertThat(refused.status()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "90", "NaN", "most"})
  void aShareThatMakesNoSenseIsRefused(String share) {
    Invocation refused = run("solve --across=" + share, week);
    assertThat(refused.err()).contains("across", share);
    assertThat(refused.status()).isEqualTo(2);
  }

  @Test
  void aNetworkThatAsksForARuleIsRefusedOnceAndOthersCarryOn() throws IOException {
    String plain = "{'networkId':'x','links':[['p','q']]}\n";
    String linked = "{'networkId':'x','options':{'connected':true},'links':[['p','q']]}\n";
    String file = write("two.jsonl", plain + WHOLE + linked + linked + plain + BROKEN);

    Invocation solved = run("solve --across=1", file);
    assertThat(solved.err()).containsOnlyOnce("cannot keep connected").contains("two.jsonl");
    assertThat(solved.out()).contains("w: 2 of 4").doesNotContain("x:");
    assertThat(solved.status()).isEqualTo(2);
    assertThat(run("solve --across=1 --connected=false --override-options", file).out())
        .contains("x: 1 of 2");
  }

  @Test
  void exportsMarkTheNodesThatAreNotAlwaysServed() throws IOException {
    Path html = folder.resolve("week.html");
    Path graphMl = folder.resolve("week.graphml");
    run("solve --across=0.7", "--html=" + html, "--graphml=" + graphMl, week);
    assertThat(Files.readString(html))
        .contains(
            "\"sometimesUnserved\":{\"c\":{\"present\":10,\"served\":7}}",
            "\"graph\":{",
            "--across 0.7 week.jsonl")
        .doesNotContain("\"explanation\":");
    assertThat(Files.readString(graphMl))
        .contains("<key id=\"servedShare\"", "<data key=\"servedShare\">0.7<");
  }
}
