package io.backbone.internal.monitor;

import io.backbone.internal.decision.Solved;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.monitor.http.Response;
import io.backbone.internal.monitor.http.WebServer;
import io.backbone.internal.monitor.metrics.Metrics;
import io.backbone.internal.monitor.page.Api;
import io.backbone.internal.monitor.page.Assets;
import io.backbone.internal.monitor.page.EndpointList;
import io.backbone.internal.monitor.page.LivePage;
import io.backbone.internal.monitor.page.OutputAccess;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.processor.health.ProcessorStatus;
import io.backbone.internal.processor.health.ProcessorStatus.Health;
import io.backbone.internal.record.Rejection;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** The HTTP side of a running processor: metrics, health and the page. */
public final class Monitor implements ProcessorListener, AutoCloseable {
  private final MonitorConfig config;
  private final Clock clock;
  private final WebServer server;
  private final Metrics metrics;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile Supplier<Health> health = () -> new Health(true, false, "starting");
  private volatile @Nullable LivePage page;
  private volatile @Nullable Path temporary;
  private volatile List<EndpointHealth> endpoints = List.of();

  private Monitor(MonitorConfig config, Clock clock) {
    this.config = config;
    this.clock = clock;
    server = new WebServer(config.http());
    metrics = new Metrics(config, clock);
  }

  /** Starts the HTTP server, which is live and not ready until there is a processor to watch. */
  public static Monitor start(MonitorConfig config) {
    return start(config, Clock.systemUTC());
  }

  static Monitor start(MonitorConfig config, Clock clock) {
    Monitor monitor = new Monitor(config, clock);
    monitor.server.routeForAll("/metrics", request -> monitor.scrape());
    monitor.server.routeForAll("/health/live", request -> monitor.probe(Health::live));
    monitor.server.routeForAll("/health/ready", request -> monitor.probe(Health::ready));
    if (config.page()) {
      Assets.addTo(monitor.server, config.http().otherSites());
      Api.addTo(monitor.server, () -> Optional.ofNullable(monitor.page).map(LivePage::api));
      monitor.server.route(
          "/api/v1/endpoints", request -> EndpointList.of(monitor.endpoints, request));
      monitor.server.route(
          "/api/v1/roles", request -> EndpointList.roles(monitor.endpoints, request));
    } else {
      monitor.server.routeForAll(
          "/", request -> Response.error(404, "the page is off (--no-page)"));
    }
    monitor.server.start();
    return monitor;
  }

  /** Answers the probes with this until there is a processor to watch. */
  public void watchStart(Supplier<Health> starting) {
    health = starting;
  }

  /** Reports on this processor from now on. */
  public void watch(ProcessorStatus status) {
    health = status::health;
    metrics.watch(status);
  }

  /** Reports on this instance's sources and targets from now on. */
  public void watchEndpoints(List<EndpointHealth> all) {
    endpoints = List.copyOf(all);
    metrics.watchEndpoints(endpoints);
  }

  /**
   * Feeds the page from these topics, unless it is switched off. Call it once.
   *
   * @param consumerSettings how to reach the cluster
   * @param snapshots reads the input topic as the processor does
   * @param stateDir where the index of past results outlasts a restart
   */
  public void follow(
      Topics topics,
      Map<String, Object> consumerSettings,
      SerdeFactory serdes,
      SnapshotDecoder snapshots,
      Path stateDir) {
    if (config.page()) {
      OutputAccess outputs = new OutputAccess(topics, consumerSettings, serdes);
      page = new LivePage(config, outputs, snapshots, stateDir, clock);
    }
  }

  /** The same, with the index in a temporary folder that is removed on closing. */
  public void follow(
      Topics topics,
      Map<String, Object> consumerSettings,
      SerdeFactory serdes,
      SnapshotDecoder snapshots) {
    Path folder = PathUtils.getTempDirectory().resolve("backbone-page-" + UUID.randomUUID());
    temporary = folder;
    follow(topics, consumerSettings, serdes, snapshots, folder);
  }

  public int port() {
    return server.address().getPort();
  }

  /** Where a browser on this machine finds the page, with a slash at the end. */
  public String url() {
    InetAddress address = server.address().getAddress();
    String host = address.getHostAddress();
    if (address.isAnyLocalAddress() || host.equals("127.0.0.1")) {
      host = "localhost";
    } else if (address instanceof Inet6Address) {
      host = "[" + host + "]";
    }
    return "http://" + host + ":" + port() + "/";
  }

  @Override
  public void onResult(Solved solved) {
    metrics.onResult(solved);
  }

  @Override
  public void onRejection(Rejection rejection) {
    metrics.onRejection(rejection);
  }

  @Override
  public void onRetirement(String networkId, Position source) {
    metrics.onRetirement(networkId, source);
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    server.close();
    LivePage running = page;
    if (running != null) {
      running.close();
    }
    metrics.close();
    Path folder = temporary;
    if (folder != null) {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }

  private Response scrape() {
    LivePage running = page;
    return metrics.scrape(running == null ? Map.of() : running.figures());
  }

  private Response probe(Predicate<Health> passes) {
    Health now = health.get();
    return Response.json(
        passes.test(now) ? 200 : 503,
        Response.object()
            .put("live", now.live())
            .put("ready", now.ready())
            .put("reason", now.reason()));
  }
}
