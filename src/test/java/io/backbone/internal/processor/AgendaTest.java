package io.backbone.internal.processor;

import static io.backbone.internal.replay.WithHistory.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.decision.OutputRecord;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithRegistry;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.SerdeResultEncoder;
import io.backbone.internal.record.SnapshotDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Deciding ahead on several threads must give what deciding each record as it arrives gives. */
class AgendaTest extends WithRegistry {
  private static final int RECORDS = 120;
  private static final List<String> SNAPSHOTS =
      List.of(
          path("abcde", null), path("abcdef", null), path("bcdefg", null), path("uvw", null), "{");

  private final Decider decider =
      new Decider(
          StreamPolicy.DEFAULT,
          new SnapshotDecoder(serdes, Limits.STREAM),
          new SerdeResultEncoder(serdes, Topics.DEFAULT),
          1,
          () -> false);

  @Test
  void whateverTheFetchesThreadsAndAbortsEachNetworkGetsTheSameOutputs() {
    for (int seed = 0; seed < Integer.getInteger("rounds", 60); seed++) {
      Random random = new Random(seed);
      Map<String, List<String>> expected = new HashMap<>();
      Map<String, byte[]> states = new HashMap<>();
      try (SimulatedStreams streams = new SimulatedStreams(decider, random)) {
        // The first stray comes deep in the backlog, and records keep arriving after it is seen.
        for (int i = 0; i < RECORDS; i++) {
          String network = "n" + random.nextInt(5);
          boolean stray = i == 40 || (i > 40 && random.nextBoolean());
          String json = i % 17 == 0 ? null : SNAPSHOTS.get(random.nextInt(SNAPSHOTS.size()));
          InputRecord input = streams.arrive(Wire.utf8(network), json, stray);
          Decision decision = decider.decide(input, states.get(network));
          if (decision.state() != null) {
            states.put(network, decision.state());
          }
          for (OutputRecord output : OutputRecord.of(input, decision, StreamPolicy.DEFAULT)) {
            expected
                .computeIfAbsent(network, first -> new ArrayList<>())
                .add(
                    SimulatedStreams.describe(
                        output.payload().value(), output.payload().headers()));
          }
          for (int steps = i < RECORDS / 2 ? 0 : random.nextInt(6); steps > 0; steps--) {
            streams.step();
          }
        }
        long deadline = System.nanoTime() + RunProcess.PATIENCE.toNanos();
        while (!streams.isThrough()) {
          assertThat(System.nanoTime() - deadline).as("seed %d", seed).isNegative();
          streams.step();
        }
        assertThat(streams.outputs()).as("seed %d", seed).isEqualTo(expected);
      }
    }
  }
}
