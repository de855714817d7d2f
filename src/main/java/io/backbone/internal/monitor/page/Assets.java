package io.backbone.internal.monitor.page;

import static io.backbone.internal.export.StandalonePage.UPLOT;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.export.DrawingJson;
import io.backbone.internal.export.StandalonePage;
import io.backbone.internal.monitor.http.OtherSites;
import io.backbone.internal.monitor.http.Response;
import io.backbone.internal.monitor.http.WebServer;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The page's files, all from the jar. Scripts and styles are each joined into one. */
public final class Assets {

  private static final List<String> SCRIPTS =
      List.of(
          UPLOT + "uPlot.iife.min.js",
          "web/api.js",
          "web/history-chart.js",
          "web/timeline.js",
          "web/rejection-list.js",
          "web/endpoint-list.js",
          "web/network-list.js",
          "web/page.js");
  private static final List<String> STYLES = List.of(UPLOT + "uPlot.min.css", "web/page.css");

  private Assets() {}

  public static void addTo(WebServer server, OtherSites sites) {
    Response map =
        Response.json(
            200, Response.object().put("tiles", sites.tiles()).put("credit", sites.tileCredit()));
    server.route("/assets/map.json", request -> map);
    serve(server, "/", "text/html", Stream.of("web/index.html"));
    serve(server, "/assets/icon.svg", "image/svg+xml", Stream.of("web/icon.svg"));
    serve(
        server,
        "/assets/page.js",
        "text/javascript",
        Stream.concat(DrawingJson.SCRIPTS.stream(), SCRIPTS.stream()));
    serve(
        server,
        "/assets/page.css",
        "text/css",
        Stream.concat(DrawingJson.STYLES.stream(), STYLES.stream()));
  }

  private static void serve(WebServer server, String path, String type, Stream<String> resources) {
    byte[] body = StandalonePage.join(resources.toList()).getBytes(UTF_8);
    CRC32 checksum = new CRC32();
    checksum.update(body);
    Response response =
        new Response(200, type + "; charset=utf-8", body, Long.toHexString(checksum.getValue()));
    server.route(path, request -> response);
  }
}
