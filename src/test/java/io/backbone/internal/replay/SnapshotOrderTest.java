package io.backbone.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.json.JsonSnapshots;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.replay.history.Range;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** History is solved in its own order, however it arrived. */
class SnapshotOrderTest extends WithHistory {
  /** The history runs across the start of 1970, where the sign of a time changes. */
  private static final Instant START = Instant.EPOCH.minusSeconds(10);

  private final Random random = new Random(14);
  private final List<String> history = new ArrayList<>();

  @BeforeEach
  void makeHistory() {
    order = Range.Order.SNAPSHOT;
    for (int second = 0; second < 25; second++) {
      StringBuilder walk = new StringBuilder();
      random.ints(16, 'a', 'm').forEach(walk::appendCodePoint);
      history.add(path(walk.toString(), START.plusSeconds(second)));
    }
  }

  @Test
  void shuffledHistoryGivesWhatTheEngineGivesInOrder() {
    for (String network : List.of("north", "south")) {
      List<String> shuffled = new ArrayList<>(history);
      Collections.shuffle(shuffled, random);
      shuffled.forEach(json -> send(network, json));
    }
    Summary summary = replay(trials());

    assertThat(results("north")).isEqualTo(solvedInOrder("north"));
    assertThat(results("south")).isEqualTo(solvedInOrder("south"));
    assertThat(text(summary))
        .contains("replay: 50 sets, 0 withheld, 0 rejected", "sets where live has none")
        .contains("snapshots arrived after a later one");
    assertThat(workDir).isEmptyDirectory();
  }

  @Test
  void aWarmUpFindsEarlierSnapshotsThatArrivedAfterTheRange() {
    history.subList(20, 25).forEach(json -> send("net", json));
    history.subList(0, 20).forEach(json -> send("net", json));
    timeOf = Range.TimeOf.SNAPSHOT;
    from = START.plusSeconds(20);
    to = START.plusSeconds(23);
    assertThat(text(replay(trials()))).contains("mid-history");

    warmUp = true;
    assertThat(text(replay(trials()))).doesNotContain("mid-history");
    assertThat(results("net")).isEqualTo(solvedInOrder("net").subList(20, 23));
  }

  @Test
  void recordsWithoutATimeFollowTheSnapshotThatWasInForce() {
    List<Position> sent =
        Stream.of(
                history.get(9),
                history.get(1),
                "broken",
                path("abc", Instant.parse("2999-01-01T00:00:00Z")),
                path("abc", null),
                null,
                history.get(12))
            .map(json -> send("net", json).position())
            .toList();
    replay(trials());

    assertThat(replayed).extracting(sent::indexOf).containsExactly(1, 2, 0, 4, 5, 6, 3);
    assertThat(((Outcome.Rejected) outcomes.get(6)).reason()).isEqualTo("future");
  }

  @Test
  void undatedSnapshotsStayAsTheyArrivedWhateverKafkasTimes() {
    List<Position> sent = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      clock = NOON.plusSeconds(random.nextInt(100));
      sent.add(send("net", path("abcdefghijk".substring(i), null)).position());
    }

    assertThat(text(replay(trials()))).contains("identical: 8 of 8");
    assertThat(replayed).isEqualTo(sent);
  }

  private List<SolveResult> results(String network) {
    return outcomes.stream()
        .map(Outcome.Certified.class::cast)
        .map(outcome -> AvroMapping.toResult(outcome.set(), outcome.certification()))
        .filter(result -> result.networkId().equals(network))
        .toList();
  }

  private List<SolveResult> solvedInOrder(String network) {
    List<SolveResult> results = new ArrayList<>();
    CheckedResult last = null;
    for (String json : history) {
      Snapshot snapshot = JsonSnapshots.decode(utf8(json), network, Limits.STREAM);
      Control control = new Control(1, Control.Goal.EFFORT, () -> false, stage -> {}, step -> {});
      last = Engine.solve(snapshot, last == null ? null : last.memory(), QUICK, control);
      results.add(last.result());
    }
    return results;
  }
}
