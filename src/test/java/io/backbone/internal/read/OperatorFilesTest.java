package io.backbone.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.NetworkGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files as operators have them: each is read as the network that it means, or refused for its real
 * cause. In {@code operators/}, a case is a line {@code == title [flags]}, the file, and a line
 * {@code => NODES LINKS} or {@code => refused}, which a pattern of what is said may follow.
 */
class OperatorFilesTest {
  private static final Path RESOURCES = Path.of("src/test/resources");
  private static final Pattern CASE =
      Pattern.compile(
          "(?ms)^== ([^\\n]*?)(?: \\[([^\\n]*)])?\\n(.*?)^=> (refused|\\d+ \\d+) ?([^\\n]*)");

  private static final Pattern ADVICE =
      Pattern.compile("--(range R|window all|(columns|input-format|ignore) [\\w=,\"-]*[\\w\"])");

  record Case(String title, String flags, String text, String outcome, String said) {
    @Override
    public String toString() {
      return title;
    }
  }

  static List<Case> cases() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String file : List.of("links", "matrices-and-lists", "nodes", "json-and-dot")) {
      Matcher found =
          CASE.matcher(Files.readString(RESOURCES.resolve("operators/" + file + ".txt")));
      while (found.find()) {
        String flags = found.group(2) == null ? "" : found.group(2);
        cases.add(new Case(found.group(1), flags, found.group(3), found.group(4), found.group(5)));
      }
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void isReadAsWhatItMeansOrRefusedForItsCause(Case file) {
    Read read = Read.of(file.text().getBytes(UTF_8), "f", Read.flags(file.flags()));
    String said = String.join("\n", read.faults.isEmpty() ? read.notes : read.faults);
    String outcome = read.faults.isEmpty() ? counts(read.only().network()) : "refused";
    assertThat(outcome).as("%s: %s", file, said).isEqualTo(file.outcome());
    assertThat(said).as(file.title()).containsPattern(file.said());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void isReadUnderTheOptionsThatItsRefusalNames(Case file) {
    Read read = Read.of(file.text(), Read.flags(file.flags()));
    List<String> advised =
        ADVICE
            .matcher(String.join("", read.faults))
            .results()
            .map(found -> found.group().replace("\"", "").replace(" R", " 3"))
            .toList();
    if (advised.isEmpty()) {
      return;
    }
    String flags = (file.flags() + " " + String.join(" ", advised)).strip();
    assertThat(Read.of(file.text(), Read.flags(flags)).faults)
        .as("%s under %s", file, flags)
        .isEmpty();
  }

  private static String counts(NetworkGraph network) {
    return network.nodeCount() + " " + network.linkCount();
  }
}
