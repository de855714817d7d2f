package io.backbone.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.json.JsonSnapshots;
import io.backbone.internal.solver.Control;
import org.junit.jupiter.api.Test;

class DrawingJsonTest {
  private static final Settings WITH_MARGIN =
      Settings.DEFAULT.with(Option.MIN_QUALITY, 0.5).with(Option.QUALITY_MARGIN, 0.2);

  @Test
  void drawsTheLinksThatCountedAndSetsTheOthersApart() throws Exception {
    CheckedResult first = Engine.solve(path(0.9, 0.9), null, WITH_MARGIN, Control.repeatable(1));
    Snapshot faded = path(0.4, 0.1);
    CheckedResult second = Engine.solve(faded, first.memory(), WITH_MARGIN, Control.repeatable(1));

    String json = DrawingJson.toJson(new Export.Marked(faded.network(), second.result()));
    JsonNode graph = new ObjectMapper().readTree(json).get("graph");

    assertThat(graph.get("links")).hasToString("[[0,1]]");
    assertThat(graph.get("ignoredLinks")).hasToString("[[1,2]]");
    assertThat(graph.get("qualities")).hasToString("[0.4]");
    assertThat(graph.get("ignoredQualities")).hasToString("[0.1]");
    assertThat(graph.at("/nodes/0/name").asText()).isEqualTo("</script><!--");
    assertThat(json).doesNotContain("<", ">");
  }

  @Test
  void neverDrawsABackboneOnAnotherGraph() {
    CheckedResult outcome = Engine.solve(path(0.9, 0.9), null, WITH_MARGIN, Control.repeatable(1));

    assertThat(DrawingJson.toJson(new Export.Marked(path(0.9, 0.1).network(), outcome.result())))
        .contains("\"graphMissing\"")
        .doesNotContain("\"graph\"");
  }

  private static Snapshot path(double firstQuality, double secondQuality) {
    String json =
        """
        {"nodes": [{"id": "a", "name": "</script><!--"}],
         "links": [{"source": "a", "target": "b", "quality": %s},
                   {"source": "b", "target": "c", "quality": %s}]}\
        """
            .formatted(firstQuality, secondQuality);
    return JsonSnapshots.decode(json.getBytes(UTF_8), "path", Limits.STREAM);
  }
}
