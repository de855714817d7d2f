package io.backbone.internal.cli.option;

import io.backbone.internal.monitor.http.HttpConfig;
import io.backbone.internal.monitor.http.Login;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.monitor.http.OtherSites;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The HTTP server: metrics, health and the page. */
public final class MonitorOptions {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      description =
          "The HTTP port of the page, /metrics and /health; 0 for any free one"
              + " (default: ${DEFAULT-VALUE}).")
  private int port = MonitorConfig.DEFAULT.http().port();

  @Option(
      names = "--http-host",
      paramLabel = "ADDRESS",
      description =
          "The address that the HTTP server listens on; 0.0.0.0 for all. Off loopback, the"
              + " page and its API need a login (default: ${DEFAULT-VALUE}).")
  private String host = MonitorConfig.DEFAULT.http().host();

  @Option(
      names = "--http-password",
      paramLabel = "PASSWORD",
      description = "The password of the page and its API, with any user name (default: none).")
  private String password = "";

  @Option(
      names = "--http-token",
      paramLabel = "TOKEN",
      description = "A bearer token for the page and its API, for programs (default: none).")
  private String token = "";

  @Option(
      names = "--http-proxy-login",
      description =
          "Serve the page and its API off loopback with no login, since a proxy in front asks for"
              + " one.")
  private boolean proxyLogin;

  @Option(
      names = "--http-allow-host",
      paramLabel = "NAME",
      split = ",",
      description =
          "A host name besides localhost by which the API may be reached while it has no"
              + " password or token, such as that of a reverse proxy.")
  private List<String> allowedHosts = new ArrayList<>();

  @Option(
      names = "--http-allow-origin",
      paramLabel = "ORIGIN",
      split = ",",
      description =
          "A site, such as https://grafana.example, whose pages may read the API and embed the"
              + " page (default: none).")
  private List<String> allowedOrigins = new ArrayList<>();

  @Option(
      names = "--map-tiles",
      paramLabel = "URL",
      description =
          "A tile server, such as https://tiles.example/{z}/{x}/{y}.png, on whose map the page"
              + " draws geographic networks (default: none, and nothing is loaded from outside).")
  private @Nullable String mapTiles;

  @Option(
      names = "--map-credit",
      paramLabel = "TEXT",
      description = "The credit that the tile server asks for, shown on the map.")
  private String mapCredit = "";

  @Option(
      names = "--max-network-labels",
      paramLabel = "N",
      description =
          "Networks that get series of their own in /metrics. The rest are summed up"
              + " (default: ${DEFAULT-VALUE}).")
  private int maxLabels = MonitorConfig.DEFAULT.maxLabels();

  @Option(
      names = "--max-watched-networks",
      paramLabel = "N",
      description =
          "Networks whose latest figures are kept for the metrics and the page"
              + " (default: ${DEFAULT-VALUE}).")
  private int maxNetworks = MonitorConfig.DEFAULT.maxNetworks();

  @Option(
      names = "--no-page",
      description = "Serve neither the page nor its API, and do not read the output topics.")
  private boolean noPage;

  @Option(
      names = "--page-look-back",
      paramLabel = "RECORDS",
      description =
          "How far back the page reads each output topic after a start"
              + " (default: ${DEFAULT-VALUE}).")
  private long lookBack = MonitorConfig.DEFAULT.lookBack();

  public MonitorConfig config() {
    HttpConfig http =
        new HttpConfig(
            host,
            port,
            List.copyOf(allowedHosts),
            new OtherSites(allowedOrigins, mapTiles, mapCredit),
            new Login(List.of(password, token), proxyLogin));
    return new MonitorConfig(http, maxLabels, maxNetworks, !noPage, lookBack);
  }
}
