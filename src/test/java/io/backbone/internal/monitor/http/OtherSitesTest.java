package io.backbone.internal.monitor.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;

class OtherSitesTest {
  private static final String ALLOW = "Access-Control-Allow-Origin";
  private static final String FRIEND = "https://grafana.test";
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  @Test
  void byDefaultNoSiteMayReadOrFrameAndNothingIsLoadedFromOutside() throws Exception {
    try (WebServer server = start(OtherSites.NONE)) {
      HttpResponse<Void> answer = send(server, "GET", "/api/v1/x", FRIEND);
      assertThat(answer.headers().firstValue(ALLOW)).isEmpty();
      assertThat(answer.headers().firstValue("Content-Security-Policy").orElseThrow())
          .contains("frame-ancestors 'none'", "img-src 'self';")
          .doesNotContain("http");
      assertThat(send(server, "OPTIONS", "/api/v1/x", FRIEND).statusCode()).isEqualTo(405);
    }
  }

  @Test
  void aNamedSiteMayReadTheApiAndFrameThePage() throws Exception {
    OtherSites sites =
        new OtherSites(
            List.of("https://Grafana.test:443/", "http://wall.test:3000"),
            "https://tiles.test/{z}/{x}/{y}.png?key=k",
            "");
    try (WebServer server = start(sites)) {
      HttpResponse<Void> answer = send(server, "GET", "/api/v1/x", FRIEND);
      assertThat(answer.headers().firstValue(ALLOW)).hasValue(FRIEND);
      assertThat(answer.headers().firstValue("Vary").orElseThrow()).contains("Origin");
      assertThat(answer.headers().firstValue("Content-Security-Policy").orElseThrow())
          .endsWith("frame-ancestors https://grafana.test http://wall.test:3000")
          .contains("img-src 'self' data: https://tiles.test;");
      assertThat(send(server, "OPTIONS", "/api/v1/x", FRIEND).statusCode()).isEqualTo(204);
      assertThat(send(server, "GET", "/metrics", FRIEND).headers().firstValue(ALLOW)).isEmpty();
      for (String other : List.of("http://grafana.test", FRIEND + ".other.test", "null")) {
        assertThat(send(server, "GET", "/api/v1/x", other).headers().firstValue(ALLOW)).isEmpty();
      }
    }
  }

  @Test
  void refusesWhatIsNotOneSiteOrNoTileAddress() {
    for (String origin :
        List.of("*", "grafana.test", "https://*.test", FRIEND + "/d", FRIEND + "; a")) {
      assertThatThrownBy(() -> new OtherSites(List.of(origin), null, ""))
          .hasMessageContaining("http-allow-origin must name one site");
    }
    for (String tiles :
        List.of(
            "https://t.test/", "https://{s}.t.test/{z}/{x}/{y}", "https://t.test/{z}/{x}/{y}{r}")) {
      assertThatThrownBy(() -> new OtherSites(List.of(), tiles, ""))
          .hasMessageContaining("map-tiles must be");
    }
  }

  private static WebServer start(OtherSites sites) {
    WebServer server = new WebServer(HttpConfig.onLoopback(0).with(sites));
    for (String path : List.of("/api/v1/x", "/metrics")) {
      server.route(path, request -> Response.json(200, Response.object()));
    }
    server.start();
    return server;
  }

  private static HttpResponse<Void> send(
      WebServer server, String method, String path, String origin)
      throws IOException, InterruptedException {
    return CLIENT.send(
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.address().getPort() + path))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .header("Origin", origin)
            .build(),
        HttpResponse.BodyHandlers.discarding());
  }
}
