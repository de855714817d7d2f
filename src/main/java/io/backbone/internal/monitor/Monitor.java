package io.backbone.internal.monitor;

import io.backbone.internal.stream.Position;
import io.backbone.internal.stream.ProcessorListener;
import io.backbone.internal.stream.ProcessorStatus;
import io.backbone.internal.stream.ProcessorStatus.Health;
import io.backbone.internal.stream.Rejection;
import io.backbone.internal.stream.Solved;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Clock;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The HTTP side of a running processor: metrics, health and the page. */
public final class Monitor implements ProcessorListener, AutoCloseable {
  private final WebServer server;
  private final Metrics metrics;
  private volatile Supplier<Health> health = () -> new Health(true, false, "starting");

  private Monitor(MonitorConfig config, Clock clock) {
    server = new WebServer(config);
    metrics = new Metrics(config, clock);
  }

  /** Starts the HTTP server, which is live and not ready until there is a processor to watch. */
  public static Monitor start(MonitorConfig config) {
    return start(config, Clock.systemUTC());
  }

  static Monitor start(MonitorConfig config, Clock clock) {
    Monitor monitor = new Monitor(config, clock);
    monitor.server.route("/metrics", request -> monitor.metrics.scrape(Map.of()));
    monitor.server.route("/health/live", request -> monitor.probe(Health::live));
    monitor.server.route("/health/ready", request -> monitor.probe(Health::ready));
    monitor.server.start();
    return monitor;
  }

  /** Reports on this processor from now on. */
  public void watch(ProcessorStatus status) {
    health = status::health;
    metrics.watch(status);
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
    server.close();
    metrics.close();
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
