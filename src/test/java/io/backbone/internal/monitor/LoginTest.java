package io.backbone.internal.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.monitor.http.HttpConfig;
import io.backbone.internal.monitor.http.Login;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.monitor.http.OtherSites;
import java.io.IOException;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoginTest {
  private static final String ALL = "0.0.0.0";
  private static final String API = "/api/v1/endpoints";
  private static final List<String> GUARDED =
      List.of("/", "/assets/map.json", API, "/api/v1/networks", "/api/v1/export?id=a");

  @Test
  void offLoopbackWithNoLoginOnlyHealthAndMetricsAnswer() throws IOException {
    try (Monitor monitor = start(ALL, new Login(List.of("", " "), false))) {
      for (String path : GUARDED) {
        assertThat(ask(monitor, path, "localhost", basic("a:")))
            .startsWith("HTTP/1.1 403")
            .contains("--http-password", "--http-token", "--http-proxy-login");
      }
      assertThat(ask(monitor, "/health/live", "pod", "")).startsWith("HTTP/1.1 200");
      assertThat(ask(monitor, "/metrics", "pod", "")).startsWith("HTTP/1.1 200");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {ALL, "127.0.0.1"})
  void aPasswordOrATokenAdmitsAndNothingElseDoes(String host) throws IOException {
    Login login = new Login(List.of("pä:ss", "t0ken\n"), true);
    try (Monitor monitor = start(host, login)) {
      for (String right : List.of(basic("ada:pä:ss"), basic(":t0ken"), "bearer t0ken")) {
        assertThat(ask(monitor, API, "any.test", right)).startsWith("HTTP/1.1 200");
      }
      for (String wrong : List.of("", basic("pä:ss"), basic("a:"), "Basic !", "Bearer t0ke")) {
        for (String path : GUARDED) {
          assertThat(ask(monitor, path, "localhost", wrong))
              .startsWith("HTTP/1.1 401")
              .contains("WWW-Authenticate: Basic");
        }
      }
      assertThat(ask(monitor, "/health/live", "pod", "")).startsWith("HTTP/1.1 200");
    }
    assertThat(login.toString()).doesNotContain("t0ken");
  }

  @Test
  void behindAProxyAnyNameWillDo() throws IOException {
    try (Monitor monitor = start(ALL, new Login(List.of(), true))) {
      assertThat(ask(monitor, API, "any.test", "")).startsWith("HTTP/1.1 200");
    }
  }

  /** The first is how Compose runs it. */
  @ParameterizedTest
  @ValueSource(strings = {ALL, "127.0.0.1"})
  void withNoSecretTheApiAnswersOnlyToKnownHostNames(String host) throws IOException {
    try (Monitor monitor = start(host, new Login(List.of(), host.equals(ALL)), "backbone")) {
      for (String known : List.of("localhost:1", "127.0.0.1", "[::1]:80", "BACKBONE:8080")) {
        assertThat(ask(monitor, API, known, "")).as(known).startsWith("HTTP/1.1 200");
      }
      assertThat(ask(monitor, API, "localhost.other.test", "")).startsWith("HTTP/1.1 403");
      assertThat(ask(monitor, "/health/live", "other.test", "")).startsWith("HTTP/1.1 200");
    }
  }

  private static Monitor start(String host, Login login, String... names) {
    HttpConfig http = new HttpConfig(host, 0, List.of(names), OtherSites.NONE, login);
    return Monitor.start(MonitorConfig.DEFAULT.with(http));
  }

  private static String basic(String userAndPassword) {
    return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
  }

  private static String ask(Monitor monitor, String path, String host, String authorization)
      throws IOException {
    try (Socket socket = new Socket("127.0.0.1", monitor.port())) {
      String login = authorization.isEmpty() ? "" : "Authorization: " + authorization + "\r\n";
      String request =
          "GET "
              + path
              + " HTTP/1.1\r\nHost: "
              + host
              + "\r\nConnection: close\r\n"
              + login
              + "\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
