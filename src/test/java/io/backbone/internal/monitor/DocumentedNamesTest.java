package io.backbone.internal.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.RoleStatus;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.RejectionRecord;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Holds the manual to the names that users' dashboards, scripts and consumers depend on. */
class DocumentedNamesTest {
  /** These need a processor. {@code deploy/check-dashboard} asks a running one for them. */
  private static final Set<String> OF_A_PROCESSOR =
      Set.of(
          "backbone_live", "backbone_ready", "backbone_lag_records", "backbone_lost_records_total");

  private final Monitor monitor = Monitor.start(Samples.config(10, 10, true), Clock.systemUTC());
  private final Http http = new Http(monitor.port());

  @AfterEach
  void stop() {
    monitor.close();
  }

  @Test
  void metrics() throws Exception {
    EndpointHealth target = new EndpointHealth(EndpointStatus.Kind.TARGET, "t");
    target.showRoles(new RoleStatus("a", 2, 2, 0, List.of(), null, 0));
    monitor.watchEndpoints(List.of(target, new EndpointHealth(EndpointStatus.Kind.SOURCE, "s")));
    monitor.onResult(Samples.solved("a", Samples.stars(1), new Position("in", 0, 0), 0));
    Set<String> served = all("# TYPE (backbone_\\w+)", http.get("/metrics").body());
    served.addAll(OF_A_PROCESSOR);

    Set<String> listed = new TreeSet<>();
    for (String table : read("docs/monitoring.md").split("\n\n")) {
      for (String prefix : all("\\A\\| `(backbone_\\w*)`", table)) {
        String firstColumn = String.join(" ", all("\n\\| ([^|]*)", table));
        all("`(\\w+)`", firstColumn).forEach(name -> listed.add(prefix + name));
      }
    }
    served.removeIf(name -> name.endsWith("_seconds_max"));
    served.removeIf(
        name ->
            !listed.contains(name) && listed.contains(name.replace("_unlabelled_", "_network_")));
    assertThat(listed).isEqualTo(served);
  }

  @Test
  void alerts() throws IOException {
    assertThat(all("`(Backbone\\w+)`", read("docs/monitoring.md")))
        .isEqualTo(all("alert: (\\w+)", read("deploy/prometheus/alerts.yml")));
  }

  @Test
  void routes() throws Exception {
    Set<String> listed = all("`(/(?:api|health|metrics)[\\w/]*)[?`]", read("docs/http-api.md"));
    listed.remove("/api");
    assertThat(listed).contains("/api/v1/networks", "/health/ready", "/metrics");
    for (String route : listed) {
      assertThat(http.get(route).statusCode()).as(route).isNotEqualTo(404);
    }
    assertThat(http.get("/api/v1/unlisted").statusCode()).isEqualTo(404);
  }

  @Test
  void headers() throws Exception {
    Set<String> written = new TreeSet<>();
    for (Field field : RejectionRecord.class.getDeclaredFields()) {
      field.setAccessible(true);
      if (field.getType() == String.class) {
        written.addAll(all("(backbone\\..+)", (String) field.get(null)));
      }
    }
    assertThat(written).contains(RejectionRecord.REASON);
    assertThat(all("`(backbone\\.[a-z-]+)`", read("docs/records.md"))).containsAll(written);
  }

  private static Set<String> all(String pattern, String text) {
    Set<String> found = new TreeSet<>();
    Pattern.compile(pattern).matcher(text).results().forEach(match -> found.add(match.group(1)));
    return found;
  }

  private static String read(String file) throws IOException {
    return Files.readString(Path.of(file)).replace("\r\n", "\n");
  }
}
