package io.backbone.internal.monitor.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.decision.Solved;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.monitor.http.Response;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.processor.health.ProcessorStatus;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.Rejection;
import io.backbone.internal.thread.Daemons;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/** All that {@code /metrics} shows: Backbone's meters, Kafka Streams' and the JVM's. */
public final class Metrics implements ProcessorListener, AutoCloseable {
  private static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** Kafka makes its meters as tasks start, and Micrometer finds them only by looking again. */
  private static final Duration FIND_KAFKA_METERS = Duration.ofSeconds(15);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final JvmGcMetrics collections = new JvmGcMetrics();
  private final ProcessorMeters records = new ProcessorMeters(registry);
  private final NetworkMeters networks;
  private final EndpointMeters endpoints;
  private final Clock clock;
  private @Nullable ProcessorStatus processor;
  private @Nullable ScheduledExecutorService finder;
  private @Nullable KafkaStreams streams;
  private @Nullable KafkaStreamsMetrics kafkaMeters;
  private Set<TopicPartition> assigned = Set.of();

  public Metrics(MonitorConfig config, Clock clock) {
    this.clock = clock;
    networks = new NetworkMeters(registry, config);
    endpoints = new EndpointMeters(registry, config.maxLabels(), clock);
    collections.bindTo(registry);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  public synchronized void watch(ProcessorStatus status) {
    Gauge.builder("backbone.live", () -> status.health().live() ? 1 : 0)
        .description("1 while /health/live passes")
        .register(registry);
    Gauge.builder("backbone.ready", () -> status.health().ready() ? 1 : 0)
        .description("1 while /health/ready passes")
        .register(registry);
    Gauge.builder("backbone.lag.records", status::lag)
        .description("Input records that this instance has yet to process")
        .register(registry);
    FunctionCounter.builder("backbone.lost.records", status, ProcessorStatus::lostRecords)
        .description("Input records that expired before they were read")
        .register(registry);
    processor = status;
    follow(status.streams());
  }

  /** The processor replaces Kafka Streams when the input gains partitions. */
  private void follow(KafkaStreams current) {
    if (current.equals(streams)) {
      return;
    }
    closeKafkaMeters();
    streams = current;
    finder = Executors.newSingleThreadScheduledExecutor(Daemons.named("backbone-meters"));
    kafkaMeters = new KafkaStreamsMetrics(current, Tags.empty(), finder, FIND_KAFKA_METERS);
    kafkaMeters.bindTo(registry);
  }

  private void closeKafkaMeters() {
    if (kafkaMeters != null && finder != null) {
      kafkaMeters.close();
      finder.shutdownNow();
    }
  }

  public void watchEndpoints(List<EndpointHealth> all) {
    endpoints.watch(all);
  }

  @Override
  public void onResult(Solved solved) {
    long now = clock.millis();
    records.record(solved, now);
    networks.record(solved, now);
  }

  @Override
  public void onRejection(Rejection rejection) {
    if (rejection.reason() == Reason.DEFERRED) {
      return;
    }
    records.reject(rejection.reason());
    if (rejection.networkId() != null && rejection.answer() == null) {
      networks.reject(rejection.networkId(), clock.millis());
    }
  }

  @Override
  public void onRetirement(String networkId, Position source) {
    records.retire();
    networks.retire(networkId);
  }

  public synchronized Response scrape(Map<String, NetworkFigures> published) {
    if (processor != null) {
      follow(processor.streams());
    }
    if (streams != null && streams.state() == KafkaStreams.State.RUNNING) {
      assigned =
          streams.metadataForLocalThreads().stream()
              .flatMap(thread -> thread.activeTasks().stream())
              .flatMap(task -> task.topicPartitions().stream())
              .collect(Collectors.toSet());
      networks.forgetAllBut(this::isAssigned);
    }
    networks.refresh(this::isAssigned, published, endpoints.heard());
    endpoints.refresh();
    return new Response(200, CONTENT_TYPE, registry.scrape().getBytes(UTF_8), null);
  }

  private boolean isAssigned(String networkId) {
    return processor != null && assigned.contains(processor.home(networkId));
  }

  @Override
  public synchronized void close() {
    closeKafkaMeters();
    collections.close();
    registry.close();
  }
}
