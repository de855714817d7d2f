package io.backbone.internal.replay.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.replay.compare.Agreement;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BatteryHistoryTest extends WithAudit {
  @Test
  void aRotationIsReplayedAndAudited() {
    for (int step = 0; step < 12; step++) {
      send("net", pair(95 - 7 * step, 90 - 2 * step));
    }
    assertThat(audit()).contains("12 sets", "no faults");
    assertThat(replay(trials()).comparisons().get(0).total().count(Agreement.IDENTICAL))
        .isEqualTo(12);
  }

  @Test
  void theAuditHoldsCostsToTheBatteries() {
    forger = (set, claims) -> claims.setCosts(Map.of("a", 13.0, "b", 14.0));
    send("net", pair(95, 20));
    audit();
    assertThat(faults).singleElement().asString().contains("costs do not follow", "\"b\"");
  }

  private static String pair(int a, int b) {
    return """
        {"options": {"spareBatteries": true}, "links": [["a", "b"]],
         "nodes": [{"id": "a", "battery": %d}, {"id": "b", "battery": %d}]}
        """
        .formatted(a, b);
  }
}
