package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code solve} says besides the set. */
class SolveOptionsTest {
  private static final String STAR =
      "{'networkId': 'n', 'nodes': [{'id': 'h', 'name': 'North mast'}], 'links': [['h', 'a'], ['h', 'b']]}";

  @TempDir Path folder;

  @Test
  void namesStandBesideIds() throws IOException {
    assertThat(solve(STAR).out()).contains("backbone: h (North mast)");
    assertThat(solve(STAR, "--format=json").jsonLines().get(0).at("/names/h").asText())
        .isEqualTo("North mast");
  }

  @Test
  void explainsInTextAndJson() throws IOException {
    assertThat(solve(STAR, "--explain").out()).contains("if h (North mast) fails, it strands a b;");
    assertThat(solve(STAR, "--explain", "--format=json").jsonLines().get(0).get("explanation"))
        .hasToString("{\"h\":{\"strands\":[\"a\",\"b\"],\"needed\":true,\"replacements\":[]}}");
    assertThat(solve(STAR, "--explain", "--format=pace").status()).isEqualTo(2);
  }

  @Test
  void aSnapshotsOwnOptionsWinAloudUnlessTheyAreOverridden() throws IOException {
    String own = STAR.replace("'n',", "'n', 'options': {'redundancy': 2, 'assignments': true},");
    Invocation usual = solve(own, "--redundancy=1");
    assertThat(usual.out()).contains("3 of 3 nodes");
    assertThat(usual.err()).contains("asks for redundancy 2", "--override-options");
    assertThat(solve(own).err()).doesNotContain("override");

    Invocation overridden = solve(own, "--redundancy=1", "--override-options");
    assertThat(overridden.out()).contains("1 of 3 nodes", "serves");
    assertThat(overridden.err()).doesNotContain("override");
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "table", "csv"})
  void everyReportSaysWhatWasLeftOutAndWhy(String format) throws IOException {
    String mesh =
        "{'links': [['h', 'a'], {'source': 'h', 'target': 'far', 'type': 'vpn'},"
            + " {'source': 'h', 'target': 'b', 'status': 'planned'}]}";
    assertThat(solve(mesh, "--keep-links=planned", "--format=" + format).out())
        .contains("tunnels (1)", "--keep-links planned")
        .containsPattern("members with no link: far\\R|  1 with no link|,1,tunnels");
  }

  @Test
  void aSnapshotWithNoNodesIsBadInput() throws IOException {
    Invocation run = solve(STAR + "\n{'networkId': 'n', 'links': []}\n" + STAR, "--format=json");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("no nodes");
    assertThat(run.jsonLines()).map(line -> line.get("added").size()).containsExactly(1, 0);
  }

  @Test
  void aSuspectSnapshotIsNotedAndSkipped() throws IOException {
    String lost = "{'networkId': 'n', 'nodes': [{'id': 'h'}, {'id': 'a'}], 'links': []}";
    Invocation run = solve(String.join("\n", STAR, lost, STAR), "--format=json");
    assertThat(run.status()).isZero();
    assertThat(run.jsonLines()).map(line -> line.get("churn").asInt()).containsExactly(0, 0);
    assertThat(run.err()).contains("has lost 2 of its network's 2 links");
  }

  @Test
  void optionsThatConflictAreRefusedByName() throws IOException {
    Invocation run = solve(STAR, "--max-members=3", "--pipeline=paper");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("max-members 3 cannot be combined with pipeline paper");
  }

  private Invocation solve(String snapshots, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("in.jsonl"), snapshots.replace('\'', '"'));
    List<String> args = new ArrayList<>(List.of("solve", file.toString()));
    args.addAll(List.of(flags));
    return Invocation.of(args.toArray(String[]::new));
  }
}
