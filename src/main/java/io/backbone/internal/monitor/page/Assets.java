package io.backbone.internal.monitor.page;

import static io.backbone.internal.export.StandalonePage.UPLOT;
import static io.backbone.internal.export.StandalonePage.join;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.export.DrawingJson;
import io.backbone.internal.export.ScriptModules;
import io.backbone.internal.monitor.http.OtherSites;
import io.backbone.internal.monitor.http.Response;
import io.backbone.internal.monitor.http.WebServer;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The page's files, all from the jar. */
public final class Assets {
  private static final List<String> STYLES =
      Stream.of(
              List.of(UPLOT + "uPlot.min.css", ScriptModules.LEAFLET + "leaflet.css"),
              DrawingJson.STYLES,
              List.of("web/live/page.css"))
          .flatMap(List::stream)
          .toList();

  private Assets() {}

  public static void addTo(WebServer server, OtherSites sites) {
    Response map =
        Response.json(
            200, Response.object().put("tiles", sites.tiles()).put("credit", sites.tileCredit()));
    server.route("/assets/map.json", request -> map);
    serve(server, "/", "text/html", join(List.of("web/index.html")));
    serve(server, "/assets/icon.svg", "image/svg+xml", join(List.of("web/icon.svg")));
    serve(server, "/assets/page.css", "text/css", join(STYLES));
    ScriptModules.of("page.js")
        .forEach((name, text) -> serve(server, "/assets/" + name, "text/javascript", text));
  }

  private static void serve(WebServer server, String path, String type, String text) {
    byte[] body = text.getBytes(UTF_8);
    CRC32 checksum = new CRC32();
    checksum.update(body);
    Response response =
        new Response(200, type + "; charset=utf-8", body, Long.toHexString(checksum.getValue()));
    server.route(path, request -> response);
  }
}
