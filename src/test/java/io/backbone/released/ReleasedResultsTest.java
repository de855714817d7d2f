package io.backbone.released;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.Backbone;
import io.backbone.internal.cli.Invocation;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.result.SolveResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The results of every release still verify, and networks carry on from them. */
class ReleasedResultsTest {
  private static final String RULES = "io.backbone.released.RuleSample#all";
  private static final Path MAP = Path.of(ReleaseSamples.INPUTS, "meshviewer.json");

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource(RULES)
  void aResultOfEveryRuleVerifies(RuleSample sample) throws IOException {
    Path snapshot = Files.write(folder.resolve("mesh.json"), sample.snapshot(0));
    Invocation verified =
        Invocation.of("verify", snapshot.toString(), sample.folder() + "/result.json");
    assertThat(verified.status()).as(verified.out() + verified.err()).isZero();
  }

  @ParameterizedTest
  @MethodSource(RULES)
  void stateOfEveryRuleKeepsItsSetAndItsBound(RuleSample sample) throws IOException {
    SolveResult stored = sample.result();
    SolveResult same = next(sample, 0);
    assertThat(same.dominatingSet()).isEqualTo(stored.dominatingSet());
    assertThat(same.added()).isEmpty();
    assertThat(same.certification().checkedBound())
        .isGreaterThanOrEqualTo(stored.certification().checkedBound());

    SolveResult changed = next(sample, 3);
    assertThat(changed.linkCount()).isEqualTo(stored.linkCount() - 3);
    assertThat(changed.added().size()).isLessThan(stored.dominatingSet().size() / 2);
  }

  @ParameterizedTest
  @MethodSource(RULES)
  void aSavedResultOfEveryRuleKeepsItsSetAndItsBound(RuleSample sample) throws Exception {
    io.backbone.Result resumed =
        Backbone.resume(sample.bytes("saved-result.bin"), RuleSample.network(), sample.options());
    assertThat(resumed.members()).isEqualTo(sample.result().dominatingSet());
    assertThat(resumed.added()).isEmpty();
    assertThat(resumed.certificate().checkedBound())
        .isGreaterThanOrEqualTo(sample.result().certification().checkedBound());
  }

  @ParameterizedTest
  @MethodSource("io.backbone.released.ReleaseSamples#releases")
  void filesAreReadAsTheyWereForTheirResults(Path release) {
    for (String results : List.of("results.jsonl", "results-min-quality.jsonl")) {
      Invocation verified =
          Invocation.of("verify", ReleaseSamples.INPUTS, release.resolve(results).toString());
      assertThat(verified.out()).as(verified.err()).contains(" valid, 0 faulty");
      assertThat(verified.status()).isZero();
    }
  }

  @Test
  void aResultOfTodayGetsNoSuchTolerance() throws IOException {
    String claimed =
        oldResult("meshviewer").replace("\"settings\":", "\"formatVersion\":3,\"settings\":");
    Invocation verified = verify(MAP, claimed);
    assertThat(verified.status()).isEqualTo(1);
    assertThat(verified.out()).contains("graphDigest is not this graph's");
    assertThat(verify(MAP, "{\"dominatingSet\": [\"a\"]}").status()).isEqualTo(1);
  }

  @Test
  void aHistoryMayCrossAnUpgrade() throws IOException {
    String map = Files.readString(MAP).replace("\n", "");
    Path history =
        Files.write(folder.resolve("meshviewer.jsonl"), List.of(map, map.replace("-01T", "-02T")));
    String today =
        Invocation.of("solve", "--format=json", "--stateless", history.toString())
            .out()
            .lines()
            .toList()
            .get(1);
    assertThat(verify(history, oldResult("meshviewer") + "\n" + today).out())
        .contains("2 valid, 0 faulty")
        .containsOnlyOnce("made before release 0.3.0");
  }

  private static String oldResult(String network) throws IOException {
    return Files.readAllLines(ReleaseSamples.FOLDER.resolve("0.2.0/results.jsonl")).stream()
        .filter(line -> line.startsWith("{\"networkId\":\"" + network))
        .findFirst()
        .orElseThrow();
  }

  private Invocation verify(Path graph, String results) throws IOException {
    Path file = Files.writeString(folder.resolve("results"), results);
    return Invocation.of("verify", graph.toString(), file.toString());
  }

  private static SolveResult next(RuleSample sample, int linksLost) throws IOException {
    Decision decision =
        ReleaseSamples.decide(sample.snapshot(linksLost), sample.bytes("state.bin"));
    assertThat(decision).isInstanceOf(Decision.Publish.class);
    return ((Decision.Publish) decision).solved().result();
  }
}
