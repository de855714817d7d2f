package io.backbone.internal.monitor.metrics;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.List;

/** The series of each source and target, labelled with its name. */
final class EndpointMeters {
  private EndpointMeters() {}

  static void register(List<EndpointHealth> endpoints, MeterRegistry registry) {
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
    }
  }

  private static double seconds(EndpointStatus status) {
    Instant last = status.lastSuccess();
    return last == null ? 0 : last.toEpochMilli() / 1000.0;
  }
}
