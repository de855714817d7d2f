package io.backbone.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a server says when it has no map must never become one. A tilde ends a line. */
class ErrorTextTest {
  private static final List<String> FLAGS =
      List.of(
          "",
          "--input-format edge-list",
          "--input-format adjacency-list",
          "--input-format csv",
          "--input-format json",
          "--input-format dimacs",
          "--columns source,target",
          "--range 5");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Bad Gateway",
        "502 Bad Gateway",
        "Bad Gateway~Bad Gateway~Bad Gateway",
        "Bad Gateway~Gateway Timeout",
        "no healthy upstream",
        "connection lost",
        "connection lost~connection refused",
        "offline",
        "error code: 502",
        "error: connection lost",
        "Error 1016",
        "HTTP/1.1 502",
        "404 page not found",
        "error,timeout",
        "status: error~message: upstream timed out~code: 504",
        "Service Unavailable~Please retry~Thank you",
        "failed to read from upstream",
        "dial tcp 10.0.0.7:1883 -> connection refused",
        "read tcp 10.0.0.1:5432->10.0.0.2:80: i/o timeout",
        "Service Unavailable - try again later",
        "upstream connect error or disconnect/reset before headers. reset reason: overflow",
        "The server is down.~The admins have been told.~The map will be back soon.",
        "<html>~<head><title>502 Bad Gateway</title></head>~<body>Bad Gateway</body>~</html>",
        "<h1>Bad Gateway</h1>~<p>Bad luck</p>~<p>Bad day</p>",
        "{\"error\": \"Bad Gateway\"}",
        "{\"status\": \"error\", \"data\": {}}",
        "{\"message\": \"no route\", \"errors\": [\"message\"]}",
        "[\"Bad\", \"Gateway\"]"
      })
  void isAFaultOfTheSourceWhateverItsOptions(String text) {
    for (String flags : FLAGS) {
      Read read = message(text, flags);
      assertThat(read.snapshots).as("%s under %s", text, flags).isEmpty();
      assertThat(read.faults).isNotEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Bad Gateway",
        "502 Bad Gateway",
        "no healthy upstream",
        "connection lost",
        "error: lost it"
      })
  void isRefusedInAFileToo(String text) {
    assertThat(Read.of(text + "\n").fault()).contains(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "source,target~Bad,Gateway",
        "1 2~2 3",
        "a,b~b,c",
        "a -> b",
        "mill barn~barn shed~shed mast",
        "a: b, c~b: a",
        "0 1 0~1 0 1~0 1 0",
        "p ds 2 1~1 2"
      })
  void aNetworkIsStillTakenFromASource(String text) {
    assertThat(message(text, "").only().network().linkCount()).isPositive();
  }

  private static Read message(String text, String flags) {
    Read read = new Read();
    SnapshotFiles.readMessage(
        text.replace('~', '\n').getBytes(UTF_8), "url", Read.flags(flags), read);
    return read;
  }
}
