package io.backbone.internal.monitor;

import io.backbone.internal.decision.Solved;
import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.http.HttpConfig;
import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.json.JsonSnapshots;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Stage;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.StringJoiner;

/** Small snapshots whose best backbones are plain to see. */
public final class Samples {
  /** The hub covers a, b and c. Nothing can cover the excluded node far. */
  public static final String STAR_AND_STRAY =
      """
      {"nodes": [{"id": "far", "role": "excluded"}],
       "links": [{"source": "hub", "target": "a"}, {"source": "hub", "target": "b"},
                 {"source": "hub", "target": "c"}]}\
      """;

  /** The church alone serves the mill, and the school could take its place. */
  static final String VILLAGE =
      """
      {"nodes": [{"id": "0x01", "name": "Church", "lon": 16.3738, "lat": 48.2082},
                 {"id": "0x02", "name": "=School", "cost": 2, "lon": 16.3790, "lat": 48.2101},
                 {"id": "0x03", "name": "Mill", "role": "excluded", "lon": 16.3701, "lat": 48.2120},
                 {"id": "0x04", "name": "=1+1", "role": "pinned", "lon": 16.3850, "lat": 48.2070}],
       "links": [{"source": "0x01", "target": "0x02", "quality": 0.95},
                 {"source": "0x01", "target": "0x03", "quality": 0.4},
                 {"source": "0x02", "target": "0x03", "quality": 0.6},
                 {"source": "0x02", "target": "0x04", "quality": 0.9}]}\
      """;

  private Samples() {}

  /** Separate stars, each of which needs its hub and no other member. */
  public static String stars(int count) {
    StringJoiner links = new StringJoiner(",", "{\"links\": [", "]}");
    for (int star = 0; star < count; star++) {
      for (int leaf = 0; leaf < 3; leaf++) {
        links.add(link("hub" + star, "leaf" + star + "." + leaf));
      }
    }
    return links.toString();
  }

  /** The same snapshot, taken at midnight of a day. */
  static String on(Object day, String json) {
    return "{\"timestamp\": \"" + day + "T00:00:00Z\", " + json.substring(1);
  }

  static String link(String source, String target) {
    return "{\"source\": \"%s\", \"target\": \"%s\"}".formatted(source, target);
  }

  public static Solved solved(String id, String json, Position source, long recordTimestamp) {
    Snapshot snapshot =
        JsonSnapshots.decode(json.getBytes(StandardCharsets.UTF_8), id, Limits.STREAM);
    CheckedResult outcome = Engine.solve(snapshot, null, Settings.DEFAULT, Control.repeatable(1));
    return new Solved(
        source,
        recordTimestamp,
        snapshot,
        outcome.result(),
        3_000_000,
        Map.of(Stage.REDUCE, 2_000_000L, Stage.CHECK, 1_000_000L));
  }

  /** On any free port. */
  public static MonitorConfig config(int maxLabels, int maxNetworks, boolean page) {
    return new MonitorConfig(HttpConfig.onLoopback(0), maxLabels, maxNetworks, page, 1_000_000);
  }
}
