package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code verify} on histories in which some snapshots have no result. */
class VerifyHistoryTest {
  private static final Map<Character, String> LINKS =
      Map.of(
          'W', "[['h','a'],['h','b'],['h','c'],['h','d']]",
          'N', "[['h','a'],['h','b'],['h','c'],['c','d']]",
          'L', "[['h','a'],['b','c']]",
          'X', "[['a','b'],['c','d']]");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "true, --seed=0",
    "false, --seed=0",
    "false, --stateless",
    "false, --max-link-loss=1"
  })
  void whateverSolvePrintsIsValid(boolean timed, String option) throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 40; round++) {
      StringBuilder history = new StringBuilder();
      random.ints(7, 0, 4).forEach(kind -> history.append("WNLX".charAt(kind)));
      String file = snapshots(history.toString(), timed);
      Invocation verified = verify(file, solve(file, option));
      assertThat(verified.status()).as(history + "\n" + verified.out()).isZero();
    }
  }

  @Test
  void aSnapshotThatWasHeldBackIsNamed() throws IOException {
    String file = snapshots("WLW", true);
    assertThat(verify(file, solve(file, "--seed=0")).out())
        .contains("it was held back for the links that it lost", "2 valid, 0 faulty");
  }

  @ParameterizedTest
  @ValueSource(strings = {"WL", "WLW", "WLXW"})
  void aSourceMayPublishASnapshotAgainToConfirmIt(String history) throws IOException {
    String twice = history.replaceAll("(?<=.).", "$0$0");
    List<String> results = solve(snapshots(twice, false), "--seed=0");
    assertThat(verify(snapshots(history, false), results).out())
        .contains(results.size() + " valid, 0 faulty");
  }

  @ParameterizedTest
  @CsvSource({"WNW, true", "WNW, false", "WW, false", "WLL, true", "WLL, false", "WLLL, false"})
  void noOtherResultMayBeMissing(String history, boolean timed) throws IOException {
    String file = snapshots(history, timed);
    List<String> results = solve(file, "--seed=0");
    results.remove(1);
    assertThat(verify(file, results).status()).isEqualTo(1);
  }

  @Test
  void aVersionThatIsNotKnownIsNotChecked() throws IOException {
    String file = snapshots("W", false);
    String later = solve(file, "--seed=0").get(0).replace("Version\":3", "Version\":4");
    Invocation verified = verify(file, List.of(later));
    assertThat(verified.status()).isEqualTo(2);
    assertThat(verified.err()).contains("formatVersion 4");
  }

  private String snapshots(String history, boolean timed) throws IOException {
    List<String> lines = new ArrayList<>();
    for (char kind : history.toCharArray()) {
      String time = timed ? "'timestamp': " + (1_800_000_000 + lines.size()) + ", " : "";
      lines.add(("{" + time + "'links': " + LINKS.get(kind) + "}").replace('\'', '"'));
    }
    return Files.write(folder.resolve("net.jsonl"), lines).toString();
  }

  private static List<String> solve(String file, String option) {
    return new ArrayList<>(
        Invocation.of("solve", "--format=json", option, file).out().lines().toList());
  }

  private Invocation verify(String file, List<String> results) throws IOException {
    return Invocation.of(
        "verify", file, Files.write(folder.resolve("results"), results).toString());
  }
}
