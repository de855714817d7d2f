package io.backbone.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.MockSite;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("try")
class PolledUrlTest extends WithSources {
  private static final String MAP = "/map.json";

  private MockSite site;

  @BeforeEach
  void startSite() throws IOException {
    site = new MockSite();
  }

  @AfterEach
  void stopSite() {
    site.close();
  }

  @Test
  void onlyAChangeIsPublishedAndALossThatIsHeldBackIsConfirmedOnce() {
    site.serve(MAP, path(9));
    try (Sources sources = start(site.url(MAP + "?key=secret"))) {
      awaitPublished("map 9");
      site.serve(MAP, "  " + path(9));
      site.awaitMoreRequests(4);
      site.serve(MAP, path(2));
      awaitPublished("map 9", "map 2");
      site.awaitMoreRequests(1);
      Instant heard = sources.health().get(0).heard().get("map");
      site.awaitMoreRequests(2);
      assertThat(published).hasSize(2);
      assertThat(sources.health().get(0).heard().get("map")).isAfter(heard);

      heldBack.addAll(List.of(1L, 2L));
      awaitPublished("map 9", "map 2", "map 2");
      site.awaitMoreRequests(3);
      assertThat(published).hasSize(3);
      assertThat(sources.health().get(0).status().name()).isEqualTo(site.url(MAP));
    }
  }

  @Test
  void ofAGrowingHistoryOnlyTheNewPartGoesAndAfterARestartOnlyItsEnd() {
    site.serve(MAP, path(2) + path(3));
    try (Sources sources = start(site.url(MAP))) {
      awaitPublished("map 2", "map 3");
      site.serve(MAP, path(2) + path(3) + path(4) + path(5));
      awaitPublished("map 2", "map 3", "map 4", "map 5");
      site.awaitMoreRequests(2);
    }
    published.clear();
    try (Sources sources = start(site.url(MAP))) {
      site.awaitMoreRequests(4);
      awaitPublished("map 5");
    }
  }

  @Test
  void eachKindOfFailureIsNamedAndHoldsUpNoOtherSource() throws IOException {
    byte[] swollen = gzip(" ".repeat(MAX_BYTES) + path(2));
    Map<String, HttpHandler> failures =
        Map.of(
            "status 503", exchange -> MockSite.answer(exchange, 503, new byte[0]),
            "larger than 10000",
                exchange -> MockSite.answer(exchange, 200, new byte[MAX_BYTES + 1]),
            "--max-source-bytes", exchange -> MockSite.answer(exchange, 200, swollen),
            "target",
                exchange ->
                    MockSite.answer(
                        exchange, 200, "{\"links\": [{\"source\": 1}]}".getBytes(UTF_8)),
            "follow-up", redirectTo(MAP),
            "longer than 1.0 s",
                exchange -> {
                  exchange.sendResponseHeaders(200, 0);
                  exchange.getResponseBody().write(path(2).getBytes(UTF_8));
                  exchange.getResponseBody().flush();
                  LockSupport.parkNanos(Duration.ofMinutes(1).toNanos());
                });
    timeout = Duration.ofSeconds(1);
    every = Duration.ofMillis(2);
    try (MockSite other = new MockSite();
        Sources sources = start(site.url(MAP), other.url("/other.json"))) {
      EndpointHealth health = sources.health().get(0);
      byte[] packed = gzip(path(4));
      other.on("/other.json", exchange -> MockSite.answer(exchange, 200, packed));
      for (String words : failures.keySet().stream().sorted().toList()) {
        site.on(MAP, failures.get(words));
        awaitProblem(health, words);
      }
      awaitPublished("other 4");
      site.serve(MAP, path(3));
      awaitPublished("other 4", "map 3");
      eventually(() -> assertThat(health.status().up()).isTrue());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Bad Gateway",
        "no healthy upstream\n",
        "connection lost",
        "upstream connect error or disconnect/reset before headers. reset reason: overflow",
        "502 Bad Gateway\nnginx 1.22",
        "<html><body><h1>Service Unavailable</h1></body></html>",
        "{\"error\": \"rate limited\"}",
        "{\"nodes\": [], \"links\": []}",
        ""
      })
  void anErrorsWordsAreAFailureHoweverOftenTheyCome(String answer) {
    every = Duration.ofMillis(1);
    site.serve(MAP, answer);
    try (Sources sources = start(site.url(MAP))) {
      EndpointHealth health = sources.health().get(0);
      eventually(() -> assertThat(health.status().failures()).isGreaterThan(2));
      assertThat(health.status().lastSuccess()).isNull();
      assertThat(published).isEmpty();
    }
  }

  @Test
  void aBodyThatIsCutShortIsNotRead() {
    site.on(
        MAP,
        exchange -> {
          exchange.sendResponseHeaders(200, 1000);
          exchange.getResponseBody().write(path(2).getBytes(UTF_8));
          exchange.getResponseBody().flush();
        });
    try (Sources sources = start(site.url(MAP))) {
      awaitProblem(sources.health().get(0), "end of stream");
      assertThat(published).isEmpty();
    }
  }

  @Test
  void aRedirectToAQueryKeepsThePathAndJsonApiIsAskedForWhereItIsDemanded() {
    site.on(
        MAP,
        exchange -> {
          if (exchange.getRequestURI().getQuery() == null) {
            redirectTo("?v=2").handle(exchange);
          } else if ("application/vnd.api+json"
              .equals(exchange.getRequestHeaders().getFirst("Accept"))) {
            MockSite.answer(exchange, 200, path(3).getBytes(UTF_8));
          } else {
            MockSite.answer(exchange, 406, new byte[0]);
          }
        });
    try (Sources sources = start(site.url(MAP))) {
      awaitPublished("map 3");
      assertThat(sources.health().get(0).status().failures()).isZero();
    }
  }

  @Test
  void aServerThatAsksForAPauseGetsIt() throws IOException {
    site.on(
        MAP,
        exchange -> {
          exchange.getResponseHeaders().add("Retry-After", "3600");
          MockSite.answer(exchange, 503, new byte[0]);
        });
    try (MockSite other = new MockSite();
        Sources sources = start(site.url(MAP), other.url(MAP))) {
      awaitProblem(sources.health().get(0), "503");
      other.awaitMoreRequests(4);
      assertThat(site.requests).hasSize(1);
    }
  }

  @Test
  void anEditToTheTableOfNodesActsLongBeforeTheNextPoll() throws IOException {
    Path table = Files.writeString(folder.resolve("nodes.csv"), "id,role\nn0,excluded\n");
    flags = "--nodes " + table;
    every = Duration.ofHours(6);
    site.serve(MAP, path(2) + path(3));
    try (Sources sources = start(site.url(MAP))) {
      awaitPublished("map 2 without n0", "map 3 without n0");
      published.clear();
      Files.writeString(table, "id,role\nn1,excluded\n");
      awaitPublished("map 3 without n1");
    }
    flags = "";
    try (Sources sources = start(site.url(MAP))) {
      awaitPublished("map 3 without n1", "map 3");
    }
  }

  @Test
  void whatTheClusterDidNotTakeIsPublishedLater() {
    clusterIsDown = true;
    site.serve(MAP, path(3));
    try (Sources sources = start(site.url(MAP))) {
      awaitProblem(sources.health().get(0), "no broker");
      clusterIsDown = false;
      awaitPublished("map 3");
    }
  }

  @Test
  void answersThatWaitForTheClusterHoldNoThreadAndNoOtherRequest() {
    List<String> paths = IntStream.range(0, 60).mapToObj(i -> "/town" + i + ".json").toList();
    paths.forEach(path -> site.serve(path, path(3)));
    try (Sources sources = startWhileSendsBlock(paths)) {
      eventually(() -> assertThat(published).hasSameSizeAs(paths));
    }
  }

  /** A send needs this object's lock. */
  private synchronized Sources startWhileSendsBlock(List<String> paths) {
    Sources sources = start(paths.stream().map(site::url).toArray(String[]::new));
    eventually(() -> assertThat(site.requests).hasSameSizeAs(paths));
    eventually(
        () ->
            assertThat(Thread.getAllStackTraces().values())
                .filteredOn(stack -> Arrays.toString(stack).contains("Poller$PolledUrl"))
                .hasSize(2));
    return sources;
  }

  @Test
  void credentialsDoNotFollowARedirectToAnotherServer() throws IOException {
    access = Map.of("header.X-Api-Key", "secret");
    try (MockSite mirror = new MockSite()) {
      mirror.serve("/moved", path(3));
      site.on(MAP, redirectTo(mirror.url("/moved")));
      try (Sources sources = start(site.url(MAP).replace("://", "://me:p%40ss@"))) {
        awaitPublished("map 3");
      }
      assertThat(site.requests.get(0).headers().getFirst("Authorization"))
          .isEqualTo("Basic bWU6cEBzcw==");
      assertThat(site.requests.get(0).headers().getFirst("X-Api-Key")).isEqualTo("secret");
      assertThat(mirror.requests.get(0).headers().keySet())
          .doesNotContain("Authorization", "X-api-key");
    }
  }

  @Test
  void filesOfOneNameAreNetworksOfTheirOwn() {
    List.of("/a", "/b", "/c").forEach(town -> site.serve(town + MAP, path(3)));
    try (Sources sources =
        start(site.url("/a" + MAP), site.url("/b" + MAP), "ulm=" + site.url("/c" + MAP))) {
      String host = site.url("").substring("http://".length());
      eventually(
          () ->
              assertThat(published)
                  .containsExactlyInAnyOrder(
                      host + "/a/map.json 3", host + "/b/map.json 3", "ulm 3"));
    }
  }

  private static HttpHandler redirectTo(String location) {
    return exchange -> {
      exchange.getResponseHeaders().add("Location", location);
      MockSite.answer(exchange, 302, new byte[0]);
    };
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream packing = new GZIPOutputStream(bytes)) {
      packing.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
