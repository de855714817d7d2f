package io.backbone.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.backbone.internal.fixture.RunProcess;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import okhttp3.HttpUrl;
import okhttp3.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebClientTest {
  private static final Access PLAIN = new Access("--fetch", Map.of(), RunProcess.PATIENCE);

  @Test
  void aProxyGetsTheRequestForAHostWithAnUnderscoreAndItsOwnLogin() throws Exception {
    try (MockSite proxy = new MockSite();
        WebClient client =
            new WebClient(
                PLAIN, true, Map.of("http_proxy", proxy.url("").replace("://", "://me:p%40ss@")))) {
      proxy.serve("/map.json", "relayed");
      assertThat(get(client, "http://mesh_map.localhost/map.json")).isEqualTo("relayed");
      assertThat(proxy.requests.get(0).uri()).isEqualTo("http://mesh_map.localhost/map.json");
      assertThat(proxy.requests.get(0).headers().getFirst("Proxy-Authorization"))
          .isEqualTo("Basic bWU6cEBzcw==");
    }
  }

  @Test
  void aTunnelIsAskedForWithTheProxysLogin() throws Exception {
    try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        WebClient client =
            new WebClient(
                PLAIN,
                true,
                Map.of("https_proxy", "me:p%40ss@127.0.0.1:" + proxy.getLocalPort()))) {
      CompletableFuture.runAsync(
          () -> catchThrowable(() -> get(client, "https://127.0.0.1:1/map")));
      try (Socket asked = proxy.accept()) {
        assertThat(
                new BufferedReader(new InputStreamReader(asked.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty()))
            .contains("CONNECT 127.0.0.1:1 HTTP/1.1", "Proxy-Authorization: Basic bWU6cEBzcw==");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'a.test, b.test', http://b.test/, true",
    ".b.test, http://map.b.test/, true",
    "b.test, http://ab.test/, false",
    "b.test:8080, http://b.test/, false",
    "b.test:8080, http://b.test:8080/, true",
    "127.0.0.0/24, http://127.0.0.9/, true",
    "127.0.0.0/24, http://127.0.1.9/, false",
    "::1, http://[::1]/, true",
    "*, http://b.test/, true",
    "'', http://b.test/, false"
  })
  void noProxyExemptsHosts(String list, String url, boolean direct) {
    Proxies proxies = new Proxies(Map.of("HTTP_PROXY", "127.0.0.1:1", "no_proxy", list));
    assertThat(proxies.to(HttpUrl.get(url)).proxy().equals(Proxy.NO_PROXY)).isEqualTo(direct);
  }

  @Test
  void retryAfterIsReadAsSecondsOrAsADate() throws Exception {
    try (MockSite site = new MockSite();
        WebClient client = new WebClient(PLAIN, true, Map.of())) {
      Map<String, Duration> pauses =
          Map.of(
              "120", Duration.ofMinutes(2),
              "Fri, 01 Jan 2100 00:00:00 GMT", Duration.ofDays(1),
              "soon", Duration.ofMillis(500));
      pauses.forEach(
          (text, pause) -> {
            site.on(
                "/",
                exchange -> {
                  exchange.getResponseHeaders().add("Retry-After", text);
                  MockSite.answer(exchange, 429, new byte[0]);
                });
            EndpointException failure =
                catchThrowableOfType(EndpointException.class, () -> get(client, site.url("/")));
            assertThat(Pauses.after(1, failure)).isEqualTo(pause);
            assertThat(failure.isRefusal()).isFalse();
          });
    }
  }

  private static String get(WebClient client, String url) throws Exception {
    return client.send(
        Address.parse(url),
        new Request.Builder(),
        response -> {
          if (!response.isSuccessful()) {
            throw WebClient.failure(response);
          }
          return response.body().string();
        });
  }
}
