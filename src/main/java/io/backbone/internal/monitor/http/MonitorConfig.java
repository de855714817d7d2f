package io.backbone.internal.monitor.http;

import io.backbone.internal.message.InputException;

/**
 * The HTTP server, and how much the monitor may remember.
 *
 * @param maxLabels networks that get series of their own in the metrics
 * @param maxNetworks networks whose latest figures are kept, for the metrics and for the page
 * @param page whether to serve the page and its API
 * @param lookBack records of each output topic that the page reads back after a start
 */
public record MonitorConfig(
    HttpConfig http, int maxLabels, int maxNetworks, boolean page, long lookBack) {

  public static final MonitorConfig DEFAULT =
      new MonitorConfig(HttpConfig.onLoopback(8080), 200, 20_000, true, 1_000_000);

  public MonitorConfig {
    require(maxLabels >= 0, "max-network-labels", maxLabels, "0 or more");
    require(maxNetworks >= 1, "max-watched-networks", maxNetworks, "at least 1");
    require(lookBack >= 0, "page-look-back", lookBack, "0 or more");
  }

  public MonitorConfig with(HttpConfig other) {
    return new MonitorConfig(other, maxLabels, maxNetworks, page, lookBack);
  }

  public MonitorConfig withPage(boolean served) {
    return new MonitorConfig(http, maxLabels, maxNetworks, served, lookBack);
  }

  static void require(boolean holds, String name, long value, String range) {
    if (!holds) {
      throw InputException.impossible(name + " must be " + range + ", not " + value);
    }
  }
}
