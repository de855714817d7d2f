package io.backbone.internal.read.neighbour;

import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A Meshtastic packet, as the firmware writes it to MQTT or the Python client decodes it.
 * NeighborInfo gives the links; NodeInfo, Position and Telemetry describe their sender; others say
 * nothing.
 */
final class Meshtastic {
  private static final long BROADCAST = 0xFFFF_FFFFL;
  private static final String CLIENT_MUTE = "1";
  private static final double DEGREE = 1e7;

  private Meshtastic() {}

  static boolean read(ReportObject packet, Survey survey) {
    boolean firmware = packet.has("sender") || (packet.has("type") && packet.has("payload"));
    boolean client = packet.has("decoded") || packet.has("encrypted");
    String from = id(packet.text("from"));
    if (from == null || !(firmware || client)) {
      return false;
    }
    ReportObject decoded = packet.entry("decoded");
    ReportObject payload =
        client
            ? decoded.entry("neighborinfo", "user", "position", "payload")
            : packet.entry("payload");
    ReportObject metrics = decoded.has("telemetry") ? decoded.entry("telemetry") : payload;
    metrics = metrics.has("devicemetrics") ? metrics.entry("devicemetrics") : metrics;
    NodeReport report;
    if (packet.is("type", "neighborinfo")
        || decoded.has("neighborinfo")
        || (decoded.is("portnum", "neighborinfoapp") && payload.has("nodeid"))) {
      report = neighbours(Objects.requireNonNullElse(id(payload.text("nodeid")), from), payload);
    } else if (payload.has("longname")) {
      report =
          new NodeReport(from, Kind.HEARSAY)
              .named(payload.text("longname"))
              .relays(!payload.is("role", CLIENT_MUTE, "clientmute"));
    } else if (payload.has("latitudei") && !packet.is("type", "waypoint")) {
      report =
          new NodeReport(from, Kind.HEARSAY)
              .at(payload.number("latitudei") / DEGREE, payload.number("longitudei") / DEGREE);
    } else if (metrics.has("batterylevel")) {
      report = new NodeReport(from, Kind.HEARSAY).charged(metrics.number("batterylevel"));
    } else {
      return true;
    }
    report.millis =
        (long)
            (1000
                * Math.max(0, Math.min(packet.number("timestamp", "rxtime"), (double) BROADCAST)));
    survey.add(report);
    String uplink = id(packet.text("sender"));
    if (uplink != null) {
      survey.add(new NodeReport(uplink, Kind.HEARSAY).gateway(true));
    }
    return true;
  }

  private static NodeReport neighbours(String id, ReportObject payload) {
    NodeReport report = new NodeReport(id, Kind.WHOLE);
    for (ReportObject neighbour : payload.entries("neighbors")) {
      String other = id(neighbour.text("nodeid"));
      if (other != null) {
        report.hears(Neighbour.heard(other, Field.SNR, neighbour.number("snr")));
      }
    }
    return report;
  }

  /** A node's number as the apps show it, or null for what is no node's. */
  private static @Nullable String id(@Nullable String text) {
    if (text == null || !text.matches("!\\p{XDigit}{8}|-?\\d{1,10}")) {
      return null;
    }
    // Old firmware writes large numbers as negative ones.
    long number =
        (text.startsWith("!") ? Long.parseLong(text.substring(1), 16) : Long.parseLong(text))
            & BROADCAST;
    return number == 0 || number == BROADCAST ? null : "!%08x".formatted(number);
  }
}
