package io.backbone.internal.replay.summary;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.problem.Option;
import io.backbone.internal.replay.WithHistory;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.compare.Timelines;
import io.backbone.internal.replay.compare.Trial;
import io.backbone.internal.replay.compare.Trials;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class SummaryTest extends WithHistory {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A hub whose two sleepers cannot relay, and hang on weak links. */
  private static final String WEAK =
      """
      "nodes": [{"id": "hub"}, {"id": "a"}, {"id": "s", "role": "excluded"}, {"id": "t", "role": "excluded"}],
      "links": [{"source": "hub", "target": "a", "quality": 0.9},
        {"source": "hub", "target": "s", "quality": 0.3}, {"source": "hub", "target": "t", "quality": 0.6}]}
      """;

  @Test
  void nodesThatLoseServiceAreShownThoughSizeAndRatioLookFine() {
    send("weak", "{" + WEAK);
    for (int i = 0; i < 99; i++) {
      send("sound", path("abc", null));
    }

    assertThat(text(replay(minQuality(0.8, false))))
        .contains("weak live 1 0 1.0 0 0.0 0.0 3.0 1.000 1.000")
        .contains(" replay 1 0 0 1 1.0 0 2.0 0.0 1.0 1.000 1.000")
        .contains("gained: nothing", "lost: uncovered 0.0 to 0.02")
        .contains("in 1 snapshot; at worst 2 of 4 go without, against 0 live (weak, ");
  }

  @Test
  void aSnapshotsOwnOptionsWinUnlessOverriddenAndEitherIsSaid() {
    send("weak", "{\"options\": {\"minQuality\": 0.5, \"slack\": 0.3}," + WEAK);

    assertThat(text(replay(minQuality(0.8, false))))
        .contains("identical: 1 of 1", "--min-quality 0.8 had no effect on 1 snapshot")
        .contains("\"weak\" sets min-quality 0.5", "--override-options");
    assertThat(text(replay(minQuality(0.5, false)))).doesNotContain("note:");
    assertThat(text(replay(minQuality(0.8, true))))
        .contains(
            "uncovered 1.0 to 2.0", "--min-quality 0.8 won over", "min-quality 0.8 (live 0.5)")
        .doesNotContain("slack");
    assertThat(text(replay(trials("min-quality=0,0.8"))))
        .contains("gained: uncovered 1.0 to 0.0", "lost: uncovered 1.0 to 2.0")
        .contains("--compare min-quality won over");
  }

  @Test
  void theCheckedRatioIsToldFromTheClaimedOne() {
    forger =
        (set, claims) -> {
          claims.getWitness().setBound(1);
          claims.setProof(null);
          claims.setProvedBy(List.of("reductions"));
        };
    send("net", path("abcdef", null));

    assertThat(text(replay(trials())))
        .contains("live 1 0 2.0 0 0.0 0.0 1.000 2.000", "gained: checked ratio 2.000 to 1.000");
  }

  @Test
  void comparedValuesGiveWhatSeparateReplaysGiveFromOneReading() throws IOException {
    mixedHistory();
    int[] read = {0};
    log.onRead = record -> read[0] += record.topic().equals(LIVE.snapshots()) ? 1 : 0;
    List<Trial> trials = trials("slack=0,0.5", "redundancy=1,2");
    List<JsonNode> together = totals(replay(trials));
    assertThat(read[0]).isEqualTo(23);

    for (int i = 0; i < trials.size(); i++) {
      rules = rules(trials.get(i).settings());
      assertThat(together.get(i).get("replay"))
          .isEqualTo(totals(replay(trials())).get(0).get("replay"));
    }
    assertThat(together).extracting(line -> line.get("replay")).doesNotHaveDuplicates();
    assertThat(together.get(3).get("options")).hasToString("{\"slack\":0.5,\"redundancy\":2}");
  }

  @Test
  void aLongHistoryIsChartedInFewStepsThatKeepItsWorstSnapshot() throws IOException {
    for (int i = 0; i < 2 * Timelines.MOST_STEPS + 1; i++) {
      arrive("net", utf8(path(i == 100 ? "abcdefghijkl" : "abc", NOON.plusSeconds(i))));
    }
    Matcher data = Pattern.compile("chart-data\">(.*?)</script>").matcher(html());
    assertThat(data.find()).isTrue();
    JsonNode charts = JSON.readTree(data.group(1));
    JsonNode size = charts.at("/charts/0/lines/0");

    assertThat(charts.get("times")).hasSize(201);
    assertThat(charts.at("/times/33").asLong()).isEqualTo(NOON.plusSeconds(99).toEpochMilli());
    assertThat(size.get("label").asText()).isEqualTo("replay");
    assertThat(List.of(size.at("/lowest/33"), size.at("/values/33"), size.at("/highest/33")))
        .hasToString("[1, 2, 4]");
    assertThat(workDir).isEmptyDirectory();
  }

  @Test
  void thePageChartsTheNetworksThatDifferMostAndKeepsTheirNamesAsText() throws IOException {
    for (int i = 0; i < SummaryHtml.MOST_NETWORKS; i++) {
      send("net" + i, path("abc", null));
    }
    send("z</script><img>", "{\"options\": {\"minQuality\": 0.5}," + WEAK);
    String page = html("min-quality=0,0.8");

    assertThat(page).contains("20 of 21 networks", "default-src 'none'").doesNotContain("<img>");
    assertThat(page.substring(page.indexOf("<h2>", page.indexOf("20 of 21 networks"))))
        .startsWith("<h2>z&#60;/script&#62;");
  }

  private List<Trial> minQuality(double value, boolean overrideOptions) {
    return Trials.of(
        rules.settings().with(Option.MIN_QUALITY, value),
        List.of(),
        List.of(Option.MIN_QUALITY),
        overrideOptions,
        leftOut -> {});
  }

  private String html(String... compared) throws IOException {
    StringWriter page = new StringWriter();
    List<Trial> trials = trials(compared);
    try (Timelines timelines = new Timelines(workDir, trials.size())) {
      SummaryHtml.write(replay(new Summary(trials, timelines)), timelines, true, page);
    }
    return page.toString();
  }

  private static List<JsonNode> totals(Summary summary) throws IOException {
    StringWriter text = new StringWriter();
    SummaryJson.write(summary, true, new PrintWriter(text));
    List<JsonNode> totals = new ArrayList<>();
    for (String line : text.toString().lines().toList()) {
      if (line.startsWith("{\"summary\":\"all\"")) {
        totals.add(JSON.readTree(line));
      }
    }
    return totals;
  }
}
