package io.backbone.internal.monitor;

import static io.backbone.internal.monitor.PageDriver.VIEW;
import static io.backbone.internal.monitor.Rig.eventually;
import static io.backbone.internal.monitor.Samples.link;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.RoleStatus;
import io.backbone.internal.monitor.http.OtherSites;
import io.backbone.internal.result.SolveResult;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

@EnabledIf(
    value = "io.backbone.internal.monitor.Browser#hasChromium",
    disabledReason = "chromium and chromedriver are not on the PATH")
class PageIT {
  private static Rig rig;
  private static ChromeDriver browser;
  private static PageDriver page;

  @BeforeAll
  static void start(@TempDir Path folder) {
    rig = new Rig("page", folder);
    browser = (ChromeDriver) Browser.CHROMIUM.start(folder.resolve("profile"));
    page = new PageDriver(browser);
  }

  @AfterAll
  static void stop() {
    try {
      browser.quit();
    } finally {
      rig.close();
    }
  }

  @AfterEach
  void noScriptFailedAndNoPolicyWasBroken() {
    assertThat(browser.manage().logs().get("browser").getAll())
        .map(LogEntry::getMessage)
        .allMatch(
            message ->
                message.contains("api/v1/") && message.matches("(?s).*status of (404|503).*"));
  }

  @Test
  void marksTheBackboneAndItsChangesAndKeepsNodesInPlace() throws Exception {
    open("changing", Samples.STAR_AND_STRAY);
    assertThat(page.marks())
        .isEqualTo(
            Map.of(
                "hub",
                "member",
                "far",
                "uncovered",
                "a",
                "covered",
                "b",
                "covered",
                "c",
                "covered"));
    assertThat(page.text(".verdict")).isEqualTo("Proved optimal");
    assertThat(page.text(".words"))
        .contains("1 node cannot be covered", "Every other node", "The backbone has 1 member,");
    assertThat(page.inkAt("hub")).as("a member is solid").isNotEqualTo(page.inkAt("a"));
    Map<String, Object> before = page.places();

    String links =
        String.join(",", link("a", "hub"), link("a", "b"), link("a", "c"), link("a", "d"));
    rig.publish("changing", "{\"links\": [" + links + "]}");

    eventually(
        () -> assertThat(page.marks()).containsEntry("a", "joined").containsEntry("hub", "left"));
    before.remove("far");
    assertThat(page.places()).containsAllEntriesOf(before).containsKey("d");
    assertThat(page.text(".changes")).containsSubsequence("Joined", "a", "Left", "hub");
    assertThat(browser.findElement(By.className("chart")).getDomAttribute("aria-label"))
        .contains("size 1 to 1");

    rig.publish("changing", null);
    eventually(() -> assertThat(page.text(".cover")).contains("retired"));
  }

  @Test
  void idsNamesAndMessagesStayText() throws Exception {
    String markup = "<img src=x onerror=alert(1)>";
    rig.publish("<i>broken</i>", "{\"nodes\": [{\"id\": \"<b>\", \"cost\": -1}], \"links\": []}");
    open(
        markup,
        """
        {"nodes": [{"id": "__proto__", "name": "<b>\\u202ebold</b>", "role": "excluded"}],
         "links": []}\
        """);

    eventually(() -> assertThat(page.text("#rejections")).contains("<i>broken</i>", "\"<b>\""));
    eventually(() -> assertThat(page.text("#rows")).contains(markup));
    assertThat(page.text(".weaknesses")).contains("<b>\\u202ebold</b>");
    assertThat(browser.findElements(By.cssSelector("main :is(img, b, i), .lists :is(img, b, i)")))
        .isEmpty();
    assertThat(
            (List<?>)
                page.script("return performance.getEntriesByType('resource').map(r => r.name)"))
        .isNotEmpty()
        .allMatch(url -> url.toString().startsWith(rig.monitor.url()));
  }

  @Test
  void findsOneOfTenThousandNetworksAndItsNodesByKeyboardAlone() throws Exception {
    SolveResult result = Rig.resultOf(Samples.stars(1));
    try (Producer<String, byte[]> producer = rig.producer(Map.of())) {
      for (int i = 0; i < 10_000; i++) {
        rig.writeResult(producer, "site-" + i, result, i);
      }
    }
    rig.publish("site-wanted", Samples.STAR_AND_STRAY);
    open("start", Samples.stars(1));

    page.press("/site-");
    eventually(() -> assertThat(page.text("#range")).startsWith("1–50 of 10,001"));
    page.press("WANT");
    eventually(() -> assertThat(page.text("#range")).startsWith("1–1 of 1 "));
    page.press(Keys.ARROW_DOWN, Keys.ENTER);
    page.awaitDrawn("site-wanted");
    for (int i = 0;
        i < 30 && !browser.switchTo().activeElement().getTagName().equals("canvas");
        i++) {
      page.press(Keys.TAB);
    }
    page.press("n");
    assertThat(page.text(".detail")).startsWith("far: not in the backbone, uncovered");
    page.press("n");
    assertThat(page.text(".detail")).isEqualTo("hub: in the backbone, 3 links");
    page.press("0");
    Map<String, Object> fitted = page.places();
    page.press(Keys.ARROW_LEFT, "+");
    assertThat(page.places()).isNotEqualTo(fitted);
    page.press("0");
    assertThat(page.places()).isEqualTo(fitted);

    page.load(rig.monitor.url() + "#network=site-wanted", "site-wanted");
    eventually(() -> assertThat(page.isOnScreen("#rows [aria-current=true]")).isTrue());
  }

  @Test
  void drawsFiveThousandNodesApartAndInView() throws Exception {
    StringJoiner links = new StringJoiner(",", "{\"links\": [", "]}");
    for (int node = 0; node < 4_000; node++) {
      if (node % 80 > 0) {
        links.add(link("n" + node, "n" + (node - 1)));
      }
      if (node >= 80) {
        links.add(link("n" + node, "n" + (node - 80)));
      }
    }
    for (int pair = 0; pair < 500; pair++) {
      links.add(link("left" + pair, "right" + pair));
    }
    open("large", links.toString());

    assertThat(page.cellsInView(3)).isGreaterThan(4_750);
  }

  @Test
  void findsANodeOfANetworkTooLargeToDraw() throws Exception {
    rig.publish("vast", Samples.stars(5_001));
    browser.get(rig.monitor.url() + "#network=vast");
    eventually(() -> assertThat(page.text(".cover")).contains("too large to draw"));

    page.find(".find input").sendKeys("leaf5000.", Keys.ENTER);
    eventually(() -> assertThat(page.text(".found")).startsWith("1 of 3 matches"));
    assertThat(page.text(".node-panel")).contains("leaf5000.0", "Not in the backbone");
  }

  @Test
  void anOutlierAndNodesWithoutPositionsDoNotShrinkTheMap() throws Exception {
    StringJoiner nodes = new StringJoiner(",", "{\"nodes\": [", "],");
    for (int i = 0; i < 36; i++) {
      nodes.add("{\"id\": \"n%d\", \"x\": 12.3%d, \"y\": 51.3%d}".formatted(i, i % 6, i / 6));
    }
    nodes.add("{\"id\": \"null-island\", \"x\": 0, \"y\": 0}, {\"id\": \"nowhere\"}");
    open(
        "map", nodes + "\"links\": [" + link("n0", "null-island") + "," + link("n1", "new") + "]}");

    assertThat(page.text(".tools .group [aria-pressed=true]")).isEqualTo("Positions");
    assertThat(page.text(".legend")).contains("3 nodes with no position");
    assertThat(page.cellsInView(16)).isEqualTo(39);
    assertThat(page.script(VIEW + "return scene.byId.get('n35').y < scene.byId.get('n0').y"))
        .as("north is up")
        .isEqualTo(true);
  }

  @Test
  void goesBackByClickAndStepAndPlaysForward() throws Exception {
    LocalDate first = LocalDate.of(2020, 1, 1);
    for (int day = 0; day < 150; day++) {
      rig.publish("seasons", Samples.on(first.plusDays(day), Samples.stars(1 + day % 5)));
    }
    page.load(rig.monitor.url() + "#network=seasons&range=all", "seasons");
    awaitDay("2020-05-29");
    eventually(
        () ->
            assertThat(page.find(".chart").getDomAttribute("aria-label"))
                .startsWith("Since 2020-01-01"));

    WebElement chart = page.find(".u-over");
    int width = chart.getSize().width;
    new Actions(browser)
        .moveToElement(chart, Math.round(width * (12f / 149 - 0.5f)), 0)
        .click()
        .perform();
    awaitDay("2020-01-13");
    assertThat(page.marks()).hasSize(12).containsEntry("hub2", "joined");
    assertThat(page.text(".title")).contains("In the past");
    page.photograph("going-back");

    page.click("Earlier");
    page.click("Earlier");
    awaitDay("2020-01-11");
    assertThat(page.text(".changes")).containsSubsequence("Left", "hub1", "hub4");
    page.load(browser.getCurrentUrl(), "seasons");
    awaitDay("2020-01-11");

    new Actions(browser)
        .clickAndHold(page.find(".u-over"))
        .moveByOffset(width / 4, 0)
        .release()
        .perform();
    eventually(
        () ->
            assertThat(page.find(".chart").getDomAttribute("aria-label"))
                .startsWith("Since 2020-03-1"));
    awaitDay("2020-01-11");

    page.load(rig.monitor.url() + "#network=seasons&at=2020-05-27T12:00:00Z", "seasons");
    awaitDay("2020-05-27");
    page.click("Play");
    eventually(() -> assertThat(browser.getCurrentUrl()).endsWith("#network=seasons"));
    awaitDay("2020-05-29");
    eventually(() -> assertThat(page.text(".title")).doesNotContain("In the past"));

    browser.get(rig.monitor.url() + "#network=seasons&at=2019-01-01");
    eventually(() -> assertThat(page.text(".cover")).contains("begins later", "See its first"));
  }

  @Test
  void aSelectedNodeTellsItsLinksWhatHangsOnItAndItsPast(@TempDir Path downloads) throws Exception {
    rig.publish("village", Samples.on("2020-01-01", Samples.VILLAGE));
    rig.publish(
        "village",
        Samples.on(
            "2020-01-02",
            Samples.VILLAGE.replace("Church\",", "Church\", \"role\": \"excluded\",")));
    rig.publish("next-door", Samples.stars(1));
    open("village", Samples.on("2020-01-03", Samples.VILLAGE));
    awaitDay("2020-01-03");

    page.clickNode("0x01");
    eventually(
        () ->
            assertThat(page.text(".node-panel"))
                .containsSubsequence("Church 0x01", "In the backbone", "Covers", "=School", "Mill")
                .containsSubsequence("it strands 1 node", "Mill", "replaced by", "=School 0x02")
                .containsSubsequence("2 links", "0.95", "Mill", "0.40")
                .containsSubsequence(
                    "at this snapshot", "Left", "2020-01-02", "Joined", "2020-01-01"));
    assertThat(page.text(".legend")).contains("Quality", "Stranded");
    page.photograph("node");

    page.click("2020-01-02");
    eventually(() -> assertThat(page.text(".node-panel")).contains("just left", "Covered by"));
    page.click("List of 2 members");
    eventually(() -> assertThat(browser.getCurrentUrl()).contains("members="));
    page.load(browser.getCurrentUrl(), "village");
    assertThat(page.text(".node-panel")).contains("Church", "just left");
    browser.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", downloads.toString()));
    page.click("Download as CSV");
    eventually(
        () ->
            assertThat(
                    Files.readAllLines(
                        downloads.resolve("village-members-2020-01-02T00-00-00.csv")))
                .endsWith(
                    "0x02,'=School,candidate,2,3,16.379,48.2101",
                    "0x04,'=1+1,pinned,1,1,16.385,48.207"));

    page.find(".tools input").sendKeys("mill", Keys.ENTER);
    assertThat(page.text(".node-panel h3")).startsWith("Mill");
    browser.get(rig.monitor.url() + "#network=next-door");
    page.awaitDrawn("next-door");
    assertThat(page.find(".tools input").getDomProperty("value")).isEmpty();
    assertThat(browser.findElements(By.className("node-panel"))).isEmpty();
  }

  @Test
  void tellsOfGatewaysHopLimitsBudgetsAndSinglePointsOfFailure() throws Exception {
    String chain =
        """
        {"options": {%s}, "nodes": [{"id": "gw", "role": "gateway"}],
         "links": [{"source": "gw", "target": "a"}, {"source": "a", "target": "b"},
                   {"source": "b", "target": "c"}, {"source": "c", "target": "d"}]}\
        """;
    open("hops", chain.formatted("\"maxHops\": 3"));
    assertThat(page.marks()).containsEntry("gw", "gateway").containsEntry("d", "uncovered");
    assertThat(page.text(".words")).contains("1 node cannot be covered", "within 3 links");
    page.clickNode("b");
    eventually(
        () ->
            assertThat(page.text(".node-panel"))
                .contains("it strands 1 node c", "gw is 2 links away; the limit is 3"));

    open("budget", chain.formatted("\"toGateway\": true, \"maxMembers\": 2"));
    assertThat(page.marks()).containsEntry("b", "covered").containsEntry("c", "leftOut");
    assertThat(page.text(".words")).contains("2 nodes are left out", "serves 3 nodes");
    assertThat(page.text(".figures")).contains("Left out").doesNotContain("Ratio");

    open("fragile", chain.formatted("\"survivable\": true"));
    assertThat(page.text(".weaknesses")).containsSubsequence("Single points of failure", "a b c");
  }

  @Test
  void tellsLoadsAndBackupsAndWhetherAMemberIsNeeded() throws Exception {
    String twins =
        """
        {"options": {%s},
         "nodes": [{"id": "p", "role": "pinned", "capacity": 1}, {"id": "q", "role": "pinned"},
                   {"id": "a", "role": "excluded"}, {"id": "b", "role": "excluded"}],
         "links": [{"source": "p", "target": "q"}, {"source": "p", "target": "a"},
                   {"source": "q", "target": "a"}, {"source": "p", "target": "b"},
                   {"source": "q", "target": "b", "quality": 0.2}]}\
        """;
    open("full", twins.formatted("\"capacity\": 1, \"redundancy\": 2"));
    assertThat(page.text(".figures")).containsSubsequence("Capacity", "1");
    page.clickNode("q");
    eventually(
        () ->
            assertThat(page.text(".node-panel"))
                .contains("serves 1 of at most 1", "Backup for", "no single node"));
    page.photograph("capacity");
    page.clickNode("b");
    assertThat(page.text(".node-panel"))
        .containsSubsequence("Served by", "p", "Backup members", "q");

    open("roomy", twins.formatted("\"capacity\": 5"));
    page.clickNode("p");
    eventually(
        () -> assertThat(page.text(".node-panel")).contains("of at most 1", "none is needed"));
  }

  @Test
  void onAPhoneWhatATapOpensIsOnTheScreen() throws Exception {
    rig.publish("a-phone", Samples.VILLAGE);
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 375, "height", 700, "deviceScaleFactor", 1, "mobile", true));
    try {
      open("a-desk", Samples.stars(1));
      eventually(() -> browser.findElement(By.linkText("a-phone")).click());
      page.awaitDrawn("a-phone");
      eventually(() -> assertThat(page.isOnScreen(".graph")).isTrue());
      page.clickNode("0x01");
      page.photograph("phone");
      assertThat(page.isOnScreen(".node-panel")).isTrue();
      assertThat(page.text(".node-panel")).startsWith("Church 0x01");

      page.click("×");
      page.click("List of 2 members");
      eventually(() -> page.find(".members li:last-child .chip").click());
      assertThat(page.text(".node-panel")).startsWith("=1+1");
      assertThat(page.isOnScreen(".node-panel") && page.isOnScreen("#status")).isTrue();
      assertThat(page.isOnScreen(".graph")).as("the page has scrolled").isFalse();
      assertThat(page.script("return document.documentElement.scrollWidth")).isEqualTo(375L);
    } finally {
      browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Test
  void groupsAndFiltersRejectionsAndNamesAFailingSourceAndASilentDevice() throws Exception {
    EndpointHealth source = new EndpointHealth(EndpointStatus.Kind.SOURCE, "https://map.test/a");
    source.failed("it answered 502");
    EndpointHealth target = new EndpointHealth(EndpointStatus.Kind.TARGET, "t");
    List<RoleStatus.Device> silent = List.of(new RoleStatus.Device("hub0", true, null));
    target.showRoles(new RoleStatus("late", 1, 0, 1, silent, Instant.EPOCH, 0));
    rig.monitor.watchEndpoints(List.of(source, target));
    rig.publish("typo", "{\"links\": [");
    open("late", Samples.on("2020-02-02", Samples.stars(1)));
    for (int i = 0; i < 120; i++) {
      rig.publish("late", Samples.on("2020-01-01", Samples.stars(1)));
    }

    eventually(() -> assertThat(page.text("#rejections")).contains("120 times", "typo"));
    assertThat(page.text("#endpoints"))
        .contains("Sources: 0 of 1 working · Targets: 1 of 1", "map.test", "it answered 502");
    eventually(
        () -> assertThat(page.text(".roles")).contains("1 member desired, 0 reported", "hub0"));
    eventually(() -> assertThat(page.text("#endpoints")).contains("1 device apart"));
    page.photograph("rejections");
    page.find("#rejection-reason [value=stale]").click();
    eventually(() -> assertThat(page.text("#rejections")).contains("late").doesNotContain("typo"));
    rig.monitor.watchEndpoints(List.of());
  }

  @Test
  void aNamedSiteEmbedsThePageWhichDrawsOnTheNamedMap() throws Exception {
    try (OtherSite site = new OtherSite();
        Monitor shared =
            rig.bystander(
                new OtherSites(
                    List.of(site.origin()), site.origin() + "/tiles/{z}/{x}/{y}", "© Mappers"))) {
      open("vienna", Samples.VILLAGE);
      assertThat(site.tilesAsked).isEmpty();

      String address = shared.url() + "#network=vienna&embed=1";
      browser.get(site.origin() + "/?" + URLEncoder.encode(address, UTF_8));
      Object total =
          browser.executeAsyncScript(
              "fetch(arguments[0]).then(answer => answer.json()).then(body => arguments[1](typeof body.total))",
              shared.url() + "api/v1/networks");
      assertThat(total).isEqualTo("number");
      browser.switchTo().frame(0);
      page.awaitDrawn("vienna");
      assertThat(page.find(".networks").isDisplayed()).isFalse();
      assertThat(page.text(".credit")).isEqualTo("© Mappers");
      // The church's tile at some level, from its numbers at level 19.
      eventually(
          () ->
              assertThat(site.tilesAsked)
                  .containsAnyElementsOf(
                      IntStream.rangeClosed(13, 19)
                          .mapToObj(
                              z -> z + "/" + (285_990 >> (19 - z)) + "/" + (181_796 >> (19 - z)))
                          .toList()));
      page.photograph("map");
      page.click("Positions");
      eventually(() -> assertThat(page.find(".credit").isDisplayed()).isFalse());
      browser.get("about:blank");
    }
  }

  private static void awaitDay(String day) {
    eventually(() -> assertThat(page.text(".network-view header")).contains(day + " 00:00:00"));
  }

  private static void open(String id, String json) throws Exception {
    rig.publish(id, json);
    page.load(rig.monitor.url() + "#network=" + URLEncoder.encode(id, UTF_8), id);
  }
}
