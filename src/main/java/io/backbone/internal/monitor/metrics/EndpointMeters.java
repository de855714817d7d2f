package io.backbone.internal.monitor.metrics;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.RoleStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** The series of each source and target, labelled with its name. */
final class EndpointMeters {
  private final MeterRegistry registry;
  private final int maxLabels;
  private final Clock clock;
  private final Map<MultiGauge, ToIntFunction<RoleStatus>> byNetwork;
  private volatile List<EndpointHealth> watched = List.of();

  EndpointMeters(MeterRegistry registry, int maxLabels, Clock clock) {
    this.registry = registry;
    this.maxLabels = maxLabels;
    this.clock = clock;
    byNetwork =
        Map.of(
            ofRoles("desired.members", "Devices that are told to be members"),
            RoleStatus::desiredMembers,
            ofRoles("reported.members", "Devices that say that they are members"),
            RoleStatus::reportedMembers,
            ofRoles("apart.devices", "Devices that do not report the role that they were told"),
            RoleStatus::apartCount);
  }

  /** Gives the labels to the networks whose roles are most apart. */
  void refresh() {
    List<TargetRoles> labelled =
        TargetRoles.mostApartFirst(watched).stream().limit(maxLabels).toList();
    byNetwork.forEach(
        (gauge, count) -> {
          List<MultiGauge.Row<?>> rows = new ArrayList<>();
          for (TargetRoles one : labelled) {
            String network = NetworkMeters.label(one.roles().networkId());
            Tags tags = Tags.of("target", one.target(), "network", network);
            rows.add(MultiGauge.Row.of(tags, count.applyAsInt(one.roles())));
          }
          gauge.register(rows, true);
        });
  }

  /** By network, when a source last gave it. */
  Map<String, Long> heard() {
    Map<String, Long> latest = new HashMap<>();
    for (EndpointHealth health : watched) {
      health.heard().forEach((id, time) -> latest.merge(id, time.toEpochMilli(), Math::max));
    }
    return latest;
  }

  void watch(List<EndpointHealth> endpoints) {
    watched = endpoints;
    for (EndpointHealth health : endpoints) {
      boolean source = health.status().kind() == EndpointStatus.Kind.SOURCE;
      String kind = source ? "source" : "target";
      String name = health.status().name();
      String prefix = "backbone." + kind;
      Gauge.builder(prefix + ".up", () -> health.status().up() ? 1 : 0)
          .description("0 while this " + kind + " fails")
          .tag(kind, name)
          .register(registry);
      Gauge.builder(prefix + ".last.success.timestamp", () -> seconds(health.status()))
          .description("When this " + kind + " last worked, or 0 if it has not since the start")
          .baseUnit("seconds")
          .tag(kind, name)
          .register(registry);
      Gauge.builder(
              prefix + (source ? ".bad.files" : ".waiting.networks"),
              () -> health.status().waitingCount())
          .description(source ? "Files that cannot be read" : "Networks whose delivery fails")
          .tag(kind, name)
          .register(registry);
      FunctionCounter.builder(prefix + ".failures", health, each -> each.status().failures())
          .description("Failed tries")
          .tag(kind, name)
          .register(registry);
      FunctionCounter.builder(
              prefix + (source ? ".snapshots" : ".deliveries"),
              health,
              each -> each.status().messages())
          .description(source ? "Snapshots published" : "Results and retirements delivered")
          .tag(kind, name)
          .register(registry);
      if (!source) {
        watchReports(health, name);
      }
    }
  }

  private void watchReports(EndpointHealth health, String name) {
    FunctionCounter.builder(
            "backbone.target.ignored.reports", health, each -> each.status().ignoredReports())
        .description("Devices' reports that made no sense")
        .tag("target", name)
        .register(registry);
    Gauge.builder("backbone.target.roles.apart", () -> secondsApart(health.status()))
        .description("The longest that a device has not reported the role that it was told")
        .baseUnit("seconds")
        .tag("target", name)
        .register(registry);
  }

  private MultiGauge ofRoles(String name, String help) {
    return MultiGauge.builder("backbone.target." + name).description(help).register(registry);
  }

  private double secondsApart(EndpointStatus status) {
    return status.roles().stream()
        .map(RoleStatus::apartSince)
        .mapToDouble(since -> since == null ? 0 : (clock.millis() - since.toEpochMilli()) / 1000.0)
        .reduce(0, Math::max);
  }

  private static double seconds(EndpointStatus status) {
    Instant last = status.lastSuccess();
    return last == null ? 0 : last.toEpochMilli() / 1000.0;
  }
}
