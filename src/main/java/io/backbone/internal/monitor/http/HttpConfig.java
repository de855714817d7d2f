package io.backbone.internal.monitor.http;

import java.util.List;

/**
 * Where the HTTP server listens, and whom it answers.
 *
 * @param port 0 for any free port
 * @param allowedHosts names besides localhost by which a browser may reach a server with no login
 */
public record HttpConfig(
    String host, int port, List<String> allowedHosts, OtherSites otherSites, Login login) {
  public HttpConfig {
    MonitorConfig.require(port >= 0 && port <= 65_535, "port", port, "from 0 to 65535");
  }

  /** Open to this machine, and closed to other sites. */
  public static HttpConfig onLoopback(int port) {
    return new HttpConfig("127.0.0.1", port, List.of(), OtherSites.NONE, Login.NONE);
  }

  public HttpConfig with(OtherSites sites) {
    return new HttpConfig(host, port, allowedHosts, sites, login);
  }
}
