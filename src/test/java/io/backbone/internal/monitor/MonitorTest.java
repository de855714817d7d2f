package io.backbone.internal.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.RoleStatus;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.http.HttpConfig;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.Rejection;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MonitorTest {
  private static final Position SOURCE = new Position("in", 0, 0);

  private final Clock clock = Clock.fixed(Instant.ofEpochMilli(10_000), ZoneOffset.UTC);
  private final Monitor monitor = Monitor.start(Samples.config(10, 10, true), clock);
  private final Http http = new Http(monitor.port());

  @AfterEach
  void stop() {
    monitor.close();
  }

  @Test
  void countsAndTimesEveryOutcome() throws Exception {
    monitor.onResult(Samples.solved("a", Samples.stars(1), SOURCE, 9_800));
    monitor.onResult(Samples.solved("from-a-fast-clock", Samples.stars(1), SOURCE, 99_000));
    monitor.onRejection(new Rejection(SOURCE, null, Reason.NO_KEY, "no key"));
    monitor.onRetirement("a", SOURCE);

    assertThat(http.get("/metrics").body().lines())
        .contains(
            "backbone_snapshots_total{outcome=\"solved\"} 2.0",
            "backbone_snapshots_total{outcome=\"withheld\"} 0.0",
            "backbone_snapshots_total{outcome=\"rejected\"} 1.0",
            "backbone_snapshots_total{outcome=\"retired\"} 1.0",
            "backbone_rejections_total{reason=\"no-key\"} 1.0",
            "backbone_rejections_total{reason=\"stale\"} 0.0",
            "backbone_solve_seconds_sum 0.006",
            "backbone_stage_seconds_sum{stage=\"reduce\"} 0.004",
            "backbone_delay_seconds_sum 0.2",
            "backbone_delay_seconds_bucket{le=\"0.1\"} 1",
            "backbone_delay_seconds_bucket{le=\"0.25\"} 2",
            "backbone_networks 1.0")
        .anyMatch(line -> line.startsWith("jvm_memory_used_bytes"));
  }

  @Test
  void showsDesiredAgainstReportedRoles() throws Exception {
    EndpointHealth target = new EndpointHealth(EndpointStatus.Kind.TARGET, "t");
    List<RoleStatus.Device> silent = List.of(new RoleStatus.Device("relay", true, null));
    target.showRoles(new RoleStatus("calm", 2, 2, 0, List.of(), null, 0));
    target.showRoles(new RoleStatus("slow", 3, 2, 1, silent, Instant.ofEpochMilli(4_000), 1));
    target.countIgnoredReport();
    monitor.watchEndpoints(List.of(target));

    assertThat(http.json("/api/v1/roles").findValuesAsText("networkId"))
        .containsExactly("slow", "calm");
    assertThat(http.json("/api/v1/roles?id=slow").at("/roles/0/apart"))
        .hasToString("[{\"node\":\"relay\",\"desired\":true,\"reported\":null}]");
    assertThat(http.get("/metrics").body().lines())
        .contains(
            "backbone_target_apart_devices{network=\"slow\",target=\"t\"} 1.0",
            "backbone_target_roles_apart_seconds{target=\"t\"} 6.0",
            "backbone_target_ignored_reports_total{target=\"t\"} 1.0");
    target.hideRoles("slow");
    assertThat(http.get("/metrics").body())
        .contains("backbone_target_roles_apart_seconds{target=\"t\"} 0.0")
        .doesNotContain("\"slow\"");
  }

  @Test
  void isLiveButNotReadyWhileStarting() throws Exception {
    assertThat(http.get("/health/live").statusCode()).isEqualTo(200);
    assertThat(http.get("/health/ready").statusCode()).isEqualTo(503);
    assertThat(http.json("/health/ready").get("reason").asText()).isEqualTo("starting");
    assertThat(http.get("/api/v1/networks").statusCode()).isEqualTo(503);
  }

  @Test
  void servesOnlyItsOwnRoutesAndOnlyToRead() throws Exception {
    assertThat(http.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
        .startsWith("default-src 'none'")
        .doesNotContain("unsafe");
    assertThat(http.get("/assets/../web/index.html").statusCode()).isEqualTo(404);
    assertThat(http.json("/api/v2").get("error").asText()).contains("nothing at this path");
    assertThat(http.get("/metrics/more").statusCode()).isEqualTo(404);
    HttpResponse<String> post =
        http.send(http.request("/metrics").POST(BodyPublishers.noBody()), BodyHandlers.ofString());
    assertThat(post.statusCode()).isEqualTo(405);
    assertThat(post.headers().firstValue("Allow")).hasValue("GET, HEAD");
  }

  @Test
  void compressesAndDoesNotResendWhatTheClientHas() throws Exception {
    HttpResponse<String> plain = http.get("/assets/page.js");
    HttpResponse<InputStream> packed =
        http.send(
            http.request("/assets/page.js").header("Accept-Encoding", "gzip, br"),
            BodyHandlers.ofInputStream());
    assertThat(new String(new GZIPInputStream(packed.body()).readAllBytes(), UTF_8))
        .isEqualTo(plain.body());

    String tag = plain.headers().firstValue("ETag").orElseThrow();
    HttpResponse<String> again =
        http.send(
            http.request("/assets/page.js").header("If-None-Match", tag), BodyHandlers.ofString());
    assertThat(again.statusCode()).isEqualTo(304);
  }

  @Test
  void thePageCanBeSwitchedOff() throws Exception {
    try (Monitor bare = Monitor.start(Samples.config(10, 10, false))) {
      Http client = new Http(bare.port());
      assertThat(client.get("/").body()).contains("--no-page");
      assertThat(client.get("/api/v1/networks").statusCode()).isEqualTo(404);
      assertThat(client.get("/metrics").statusCode()).isEqualTo(200);
    }
  }

  @Test
  void aPortInUseNamesTheOption() {
    MonitorConfig same = MonitorConfig.DEFAULT.with(HttpConfig.onLoopback(monitor.port()));
    assertThatThrownBy(() -> Monitor.start(same))
        .hasMessageContainingAll("port " + monitor.port(), "--port");
  }
}
