package io.backbone.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotNode;
import io.backbone.internal.fixture.WithRegistry;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

/** The reader passes over nodes that have only defaults, and must lose nothing by it. */
class PlainNodesTest extends WithRegistry {
  @Test
  void theReaderAgreesWithTheGeneratedClassesAlsoOnNodesThatAreListedTwice() {
    SnapshotDecoder decoder = new SnapshotDecoder(serdes, Limits.STREAM);
    Random random = new Random(25);
    List<String> outcomes = new ArrayList<>();
    for (int round = 0; round < 300; round++) {
      List<SnapshotNode> nodes = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        SnapshotNode.Builder node = SnapshotNode.newBuilder().setId("n" + random.nextInt(20));
        switch (random.nextInt(10)) {
          case 0 -> node.setCost(2);
          case 1 -> node.setRole("pinned");
          case 2 -> node.setName("gate");
          case 3 -> node.setCurrentMember(true);
          default -> {}
        }
        nodes.add(node.build());
      }
      GraphSnapshot sent = GraphSnapshot.newBuilder().setNodes(nodes).setLinks(List.of()).build();

      outcomes.add(outcome(() -> decoder.decode("t", "net", avro(sent), new RecordHeaders())));
      assertThat(outcomes.get(round))
          .isEqualTo(outcome(() -> AvroMapping.toSnapshot(sent, "net", Limits.STREAM)));
    }
    assertThat(outcomes).anyMatch(text -> text.contains("has two costs, 1.0 and 2.0"));
  }

  private static String outcome(Supplier<Snapshot> reading) {
    try {
      return AvroMapping.toAvro(reading.get()).toString();
    } catch (InputException | RefusedException e) {
      return e.getMessage();
    }
  }
}
