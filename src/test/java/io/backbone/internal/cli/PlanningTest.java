package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --current}, {@code --add}, sites and their reports, on files as users write them. */
class PlanningTest {
  /** A street of houses 71 m apart, and one with no position. */
  private static final String MAP =
      """
      {"nodes": [{"id": "1", "name": "Inn", "lat": 50, "lon": 8.001},
                 {"id": "2", "name": "Router Nord", "lat": 50, "lon": 8.002},
                 {"id": "3", "name": "Farm, upper", "lat": 50, "lon": 8.003},
                 {"id": "4", "name": "twin", "lat": 50, "lon": 8.004},
                 {"id": "5", "name": "=Ford", "lat": 50, "lon": 8.005},
                 {"id": "6", "name": "twin"}, {"id": "7", "name": "Hut", "is_online": false}],
       "links": [["1", "2"], ["2", "3"], ["3", "4"], ["4", "5"], ["5", "6"]]}
      """;

  @TempDir Path folder;
  private String map;

  @BeforeEach
  void writeMap() throws IOException {
    map = file("map.json", MAP);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2\n3\n",
        "2,3",
        "3 2\n",
        "\uFEFF# probes\r\n\r\n Router Nord \r\nFarm, upper\r\n",
        "name\nRouter Nord\n\"Farm, upper\"\n",
        "No.;Node;Since\n1;2;2020\n4;3;2021\n",
        "Probes of 2026\nid,name\n2,\n,\"Farm, upper\"\n",
        "Ann\tRouter Nord\nBo\tFarm, upper\n",
        "id,note\n2,\"on the roof,\n4, west\"\n3,\n",
        "id,deployed\n1,no\n2,Yes\n3,TRUE\n4,\n",
        "[\"2\", 3]",
        "{\"dominatingSet\": [\"1\"]}\n{\"dominatingSet\": [\"2\", \"3\"]}\n",
        "2\n2\n3\n"
      })
  void everyFormOfAListGivesTheSamePlan(String listed) throws IOException {
    Invocation solved = solve("--format=json", "--current", file("current.txt", listed));
    assertThat(solved.err()).doesNotContain("current.txt");
    JsonNode result = solved.jsonLines().get(0);
    assertThat(result.get("added")).hasToString("[\"5\"]");
    assertThat(result.get("removed")).hasToString("[\"3\"]");
  }

  @Test
  void entriesThatNameNoOneNodeAreReportedWithTheirLines() throws IOException {
    assertThat(solve("--current", file("a.txt", "Inn\n\nMlil\nHut\n")).err())
        .contains("a.txt:3: \"Mlil\" matches no node", "a.txt:4: \"Hut\" is offline");
    assertThat(solve("--current", file("none.txt", "")).err()).contains("lists no member");
    assertRefused("b.txt:2: 2 nodes are named \"twin\"", "--current", file("b.txt", "1\ntwin\n"));
    assertRefused("c.txt:1: \"2\" could be a node", "--current", file("c.txt", "2\n3\n5\n"));
    assertRefused(
        "d.csv:3: node \"2\" has \"soon\"", "--current", file("d.csv", "id,deployed\n1,y\n2,soon"));
  }

  @Test
  void thePlanIsCsvThatIsReadBack() throws IOException {
    String plan = solve("--format=csv", "--current", file("current.txt", "2\n3\n")).out();
    assertThat(plan.lines())
        .containsExactly(
            "network,timestamp,action,id,name,x,y,gain,serves",
            "map,,install,5,'=Ford,8.005,50,3,4 (twin) 5 (=Ford) 6 (twin)",
            "map,,remove,3,\"Farm, upper\",8.003,50,,",
            "map,,keep,2,Router Nord,8.002,50,,");
    assertThat(solve("--current", file("plan.csv", plan)).out()).contains("+0 -0", "keep 2:");
  }

  @Test
  void sitesGetLinksFromTheRangeBesideTheMapsOwn() throws IOException {
    String sites = file("sites.csv", "name,role,lat,lon,cost\nMast,site,50.0005,8.002,0.5\n");
    JsonNode result = solve("--format=json", "--nodes", sites, "--range=100").jsonLines().get(0);
    assertThat(result.get("linkCount").asInt()).isEqualTo(5 + 3);
    assertThat(result.get("dominatingSet")).hasToString("[\"5\",\"Mast\"]");

    assertRefused("sites.csv:2: site \"Mast\" has no links", "--nodes", sites);
    String far = file("far.csv", "id,role,lat,lon\na,site,50,8\nb,site,500,8\n");
    assertRefused("far.csv:3: node \"b\" is at latitude 500", "--nodes", far, "--range=100");
    String empty = file("empty.json", "{\"nodes\": [], \"links\": []}");
    assertThat(Invocation.of("solve", "--nodes", sites, "--range=100", empty).err())
        .contains("the snapshot has no nodes");
  }

  @Test
  void additionsVerifyAgainstTheFileAloneAndAFalseClaimDoesNot() throws IOException {
    String current = file("current.txt", "Inn\n");
    String json = solve("--format=json", "--current", current, "--add=1").out();
    assertThat(json).contains("\"covered\":5,\"upperBound\":5", "\"additions\":1", "\"gain\":3");
    String result = file("result.json", json);
    assertThat(Invocation.of("verify", map, result).out()).contains("valid", "add at most 1");
    assertThat(Invocation.of("verify", "--current", current, map, result).status()).isZero();
    assertThat(Invocation.of("verify", "--current", file("other.txt", "3\n"), map, result).out())
        .contains("added leaves out nodes");
    for (String forged : new String[] {"\"additions\":0", "\"additions\":2"}) {
      String claim = file("forged.json", json.replace("\"additions\":1", forged));
      assertThat(Invocation.of("verify", map, claim).out()).contains("FAULT");
    }

    assertRefused("--add needs --current", "--add=1");
    assertRefused("at least 1, not 0", "--add=0", "--current", current);
    assertRefused("node \"1\" is excluded", "--add=1", "--current", current, "--exclude=Inn");
  }

  @Test
  void verifyNamesWhomAnOwnSetFailsAndHowToMendIt() throws IOException {
    String own = file("own.txt", "Router Nord\n4\nMlil\n");
    Invocation checked = Invocation.of("verify", "--redundancy=1", map, own);
    assertThat(checked.status()).isEqualTo(1);
    assertThat(checked.out())
        .contains("1 node unserved:", "6 (twin)", "own.txt:3: \"Mlil\"", "solve --current");
    assertThat(Invocation.of("verify", map, file("good.txt", "5\n2\n")).status()).isZero();
  }

  @Test
  void theHtmlReportHasThePlanAndItsOwnCommand() throws IOException {
    Path report = folder.resolve("report.html");
    solve("--current", file("my probes.txt", "2\n"), "--connected", "--html", report.toString());
    assertThat(Files.readString(report))
        .contains(
            "\"action\":\"install\"",
            "./backbone solve --format json --connected --current 'my probes.txt' map.json"
                + " | ./backbone verify --current 'my probes.txt' map.json -");
  }

  private void assertRefused(String message, String... options) {
    Invocation refused = solve(options);
    assertThat(refused.err()).contains(message);
    assertThat(refused.status()).isEqualTo(2);
  }

  private Invocation solve(String... options) {
    return Invocation.of(
        Stream.concat(Stream.of("solve", map), Stream.of(options)).toArray(String[]::new));
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }
}
