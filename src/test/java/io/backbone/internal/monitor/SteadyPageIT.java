package io.backbone.internal.monitor;

import static io.backbone.internal.monitor.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.decision.Solved;
import io.backbone.internal.export.Export;
import io.backbone.internal.kafka.Position;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Point;
import org.openqa.selenium.WebElement;

/** The page in each browser, on a network that keeps changing and a line that is slow. */
@ParameterizedClass
@MethodSource("io.backbone.internal.monitor.Browser#installed")
@EnabledIf(
    value = "io.backbone.internal.monitor.Browser#hasAny",
    disabledReason = "no browser and its driver are on the PATH")
class SteadyPageIT {
  private static final ScheduledExecutorService TICKER =
      Executors.newSingleThreadScheduledExecutor();

  @TempDir static Path folder;
  private static Rig rig;
  private static SlowLine line;
  private static PageDriver page;

  private final Browser browser;

  SteadyPageIT(Browser browser) {
    this.browser = browser;
  }

  @BeforeAll
  static void start() throws Exception {
    rig = new Rig("steady", folder);
    line = new SlowLine(rig.monitor);
    for (String time : List.of("01T08:00:00", "01T08:30:00", "01T08:30:00.250", "02T11:00:00")) {
      String json = "{\"timestamp\": \"2026-03-" + time + "Z\", " + Samples.stars(2).substring(1);
      rig.publish("dated", json);
    }
    rig.publish("fading", Samples.stars(1));
    rig.publish("fading", "{\"links\": [");
    rig.publish("thin", "{\"options\": {\"redundancy\": 3}, " + Samples.stars(1).substring(1));
    for (int i = 0; i < 35; i++) {
      rig.publish("typo" + i, "{\"links\": [");
    }
    rig.publish("busy", Samples.stars(9).replace("leaf8.2", "Müllers Hof"));
    AtomicInteger tick = new AtomicInteger();
    TICKER.scheduleWithFixedDelay(
        () -> publishBusy(tick.incrementAndGet()), 0, 400, TimeUnit.MILLISECONDS);
  }

  @BeforeParameterizedClassInvocation
  static void startBrowser(Browser browser) {
    page = new PageDriver(browser.start(folder.resolve("profile")));
    page.resize(1366, 650);
  }

  @AfterParameterizedClassInvocation
  static void stopBrowser() {
    page.browser().quit();
  }

  @AfterEach
  void mend() {
    line.mend();
  }

  @AfterAll
  static void stop() {
    TICKER.shutdownNow();
    line.close();
    rig.close();
  }

  @Test
  void whatTheUserIsAtOutlastsTheUpdates() {
    open("busy", "&members=open");
    page.click("and 4 more");
    page.click("Check it yourself");
    eventually(() -> assertThat(page.text(".check")).contains("both of"));
    String snapshot = page.find("[download='snapshot.json']").getDomAttribute("href");
    page.find(".find input").sendKeys("nobody", Keys.ENTER);
    eventually(() -> assertThat(page.text(".found")).startsWith("No node has that"));
    page.find(".members > button").sendKeys(Keys.TAB);

    for (int hub = 0; hub < 2; hub++) {
      awaitUpdate();
      assertThat(page.focused().getText()).isEqualTo("hub" + hub);
      page.press(Keys.TAB);
    }
    assertThat(page.text(".weaknesses")).contains("stray9");
    assertThat(page.text(".found")).startsWith("No node has that");
    assertThat(page.find("[download='result.json']").getDomAttribute("href"))
        .isEqualTo(snapshot.replace("export?", "network?"));
    assertThat(page.text(".check")).contains("the one on the screen");
  }

  @Test
  void aPausedPageHoldsItsSnapshotAndItsLists() throws Exception {
    open("busy", "");
    line.hold("network\\?.*");
    eventually(() -> assertThat(line.hindered).hasPositiveValue());
    page.click("Pause");
    line.mend();
    eventually(() -> assertThat(page.text("#status")).startsWith("Paused"));
    String held = page.text(".subtitle");

    page.click("List of");
    eventually(() -> page.find(".members li:nth-child(3) .chip").getLocation());
    WebElement name = page.find(".members li:nth-child(3) .chip");
    page.script("arguments[0].scrollIntoView()", name);
    Point before = name.getLocation();
    name.click();
    eventually(() -> assertThat(page.text(".node-panel")).contains("strands 3 nodes", "Joined"));
    assertThat(name.getLocation()).isEqualTo(before);
    assertThat(page.text(".subtitle")).isEqualTo(held);
    page.photograph(browser + "-paused");

    page.click("Pause");
    awaitUpdate();
  }

  @Test
  void aTimeIsTypedKeyByKeyAndOpensItsSnapshot() {
    open("dated", "&range=hour");
    eventually(() -> assertThat(page.text(".note")).contains("No snapshot", "2026-03-02 11:00:00"));
    page.find("#at").click();
    page.press("03/01/2026 08:3");
    assertThat(page.browser().getCurrentUrl()).doesNotContain("at=");
    page.press("0", Keys.ENTER);
    eventually(() -> assertThat(page.text(".subtitle")).endsWith("2026-03-01 08:30:00 UTC"));

    page.click("Later");
    eventually(() -> assertThat(page.text(".subtitle")).endsWith("2026-03-01 08:30:00.250 UTC"));
    page.find("#at").click();
    page.press("2019-01-01", Keys.TAB);
    eventually(() -> assertThat(page.text(".cover")).contains("begins later"));
    assertThat(page.isOnScreen(".timeline")).isTrue();
    page.find("#at").click();
    page.press("2026-03-01 08:30:00.250 UTC", Keys.ENTER);
    eventually(() -> assertThat(page.text(".subtitle")).endsWith("2026-03-01 08:30:00.250 UTC"));
  }

  @Test
  void searchesWaitForTheirOwnAnswers() {
    open("dated", "");
    eventually(() -> assertThat(page.text("#rows")).startsWith("busy"));
    line.hold("networks\\?search.*");
    page.press("/thi", Keys.ENTER);
    eventually(() -> assertThat(line.hindered).hasPositiveValue());
    assertThat(page.browser().getCurrentUrl()).contains("network=dated");
    line.mend();
    page.awaitDrawn("thin");

    open("busy", "");
    page.find(".find input").sendKeys("muller", Keys.ENTER);
    eventually(() -> assertThat(page.text(".node-panel h3")).startsWith("Müller"));
    eventually(
        () -> assertThat(page.text(".found")).contains("1 of 2 matches", "not in this snapshot"));
    page.press(Keys.ENTER);
    eventually(
        () -> assertThat(page.text(".node-panel")).contains("Müllers Hof", "Not in this snapshot"));
  }

  @Test
  void whatNeedsAttentionIsListedAndNoListIsCutInSilence() throws Exception {
    open("fading", "");
    eventually(() -> assertThat(page.text(".banner")).contains("newest snapshot was rejected"));
    page.find("#attention").click();
    page.find("#search").sendKeys("i");
    page.load(page.browser().getCurrentUrl(), "fading");
    assertThat(page.find("#search").getDomProperty("value")).isEqualTo("i");
    assertThat(page.find("#attention").isSelected()).isTrue();
    eventually(
        () ->
            assertThat(page.text("#rows"))
                .containsSubsequence("fading", "snapshot rejected", "thin", "short of redundancy"));
    page.photograph(browser + "-attention");

    eventually(() -> page.click("and 6 more"));
    eventually(() -> assertThat(page.script("return rejections.children.length")).isEqualTo(36L));
    page.browser().get(line.url() + "#network=typo0");
    eventually(
        () -> assertThat(page.text(".cover")).contains("was rejected").doesNotContain("retired"));
  }

  @Test
  void aFaultIsToldAtOnceAndForgottenWhenItEnds() {
    line.drop("(network|node|changes|history)\\?.*");
    page.browser().get("about:blank");
    page.browser().get(line.url() + "#network=dated&node=hub0");
    eventually(() -> assertThat(page.text(".cover")).contains("does not answer"));
    line.drop("(node|changes|history)\\?.*");
    eventually(() -> assertThat(page.text(".node-panel")).contains("does not answer"));
    assertThat(page.text(".timeline")).contains("does not answer");
    line.mend();
    eventually(
        () -> assertThat(page.text("body")).contains("strands").doesNotContain("not answer"));

    line.hold(".*");
    eventually(() -> assertThat(page.text("#status")).contains("has not answered since"));
    assertThat(page.text(".cover")).isEmpty();
    line.mend();
    eventually(() -> assertThat(page.text("#status")).isEqualTo("Live"));
  }

  @Test
  void theDrawingHasMostOfTheWindowAndCanFillIt() {
    open("thin", "");
    Dimension size = page.find(".graph").getSize();
    assertThat(size.width * size.height).as(size.toString()).isGreaterThan(1366 * 650 / 2);
    assertThat(page.isOnScreen(".timeline")).isTrue();

    page.click("Full screen");
    eventually(
        () ->
            assertThat(page.find(".graph").getSize().toString())
                .isEqualTo(page.script("return `(${innerWidth}, ${innerHeight})`")));
    page.click("Full screen");
    eventually(() -> assertThat(page.find(".graph").getSize()).isEqualTo(size));
  }

  @Test
  void aReportIsDrawnFromItsFileAndSaysWhatWasLeftOut() throws Exception {
    String json =
        """
        {"nodes": [{"id": "island"}],
         "links": [{"source": "hub", "target": "a"}, {"source": "hub", "target": "b"},
                   {"source": "hub", "target": "island", "type": "vpn"}]}\
        """;
    Solved solved = Samples.solved("</script><!--", json, new Position("in", 0, 0), 0);
    Path file = folder.resolve("report.html");
    try (Writer out = Files.newBufferedWriter(file)) {
      Export.HTML.write(
          List.of(new Export.Marked(solved.snapshot().network(), solved.result())), out);
    }

    page.load(file.toUri() + "#node=hub", "</script><!--");
    assertThat(page.marks()).containsEntry("hub", "member").containsEntry("island", "alone");
    assertThat(page.text(".input")).contains("tunnels (1)", "the defaults");
    assertThat(page.text(".weaknesses")).contains("Members with no link at all", "island");
    assertThat(page.text(".node-panel")).contains("strands 2 nodes", "no single node");
    page.photograph(browser + "-report");
  }

  private static void open(String id, String more) {
    page.load(line.url() + "#network=" + id + more, id);
  }

  private static void awaitUpdate() {
    String before = page.text(".subtitle");
    eventually(() -> assertThat(page.text(".subtitle")).isNotEqualTo(before));
  }

  /** A member comes and goes at each snapshot, and ten nodes cannot be covered. */
  private static void publishBusy(int tick) {
    String nodes =
        IntStream.range(0, 10)
            .mapToObj("{\"id\": \"stray%d\", \"role\": \"excluded\"}"::formatted)
            .collect(Collectors.joining(",", "{\"id\": \"leaf0.0\", \"name\": \"Müller\"},", ""));
    String visitor = "{\"id\": \"visitor" + tick + "\"},";
    try {
      rig.publish(
          "busy", "{\"nodes\": [" + visitor + nodes + "], " + Samples.stars(8).substring(1));
    } catch (Exception stopped) {
      TICKER.shutdown();
    }
  }
}
