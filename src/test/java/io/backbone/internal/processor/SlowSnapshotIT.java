package io.backbone.internal.processor;

import static io.backbone.internal.processor.TopologyTest.star;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.Feed;
import io.backbone.internal.fixture.Outputs;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithCluster;
import io.backbone.internal.kafka.Partitions;
import io.backbone.internal.kafka.TopicLayout;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Snapshots that take as long as the test likes, with more partitions than threads. */
@Execution(ExecutionMode.CONCURRENT)
class SlowSnapshotIT extends WithCluster {
  private static final int PARTITIONS = 3;

  private final AtomicBoolean released = new AtomicBoolean();
  private final AtomicInteger begun = new AtomicInteger();
  private final AtomicInteger givenUp = new AtomicInteger();
  private final Decider.Solver solver =
      (snapshot, memory, settings, control) -> {
        if (snapshot.networkId().startsWith("slow")) {
          begun.incrementAndGet();
          while (!released.get() && !control.stop().getAsBoolean()) {
            LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
          }
          givenUp.addAndGet(released.get() ? 0 : 1);
        }
        return Engine.solve(snapshot, memory, settings, control);
      };

  @Test
  void otherPartitionsAreCommittedMeanwhileAndItsOwnKeepsItsOrder() throws Exception {
    Deployment deployment = deployment("overtaking");
    String slow = named("slow", 0);
    try (Processor processor = processor(deployment, null);
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      processor.start(Throwable::printStackTrace);
      // Its results go to the same output partitions as the slow one's.
      feed.send(named("neighbour", 0), feed.encode(star("a", 0)));
      feed.send(slow, feed.encode(star("a", 0)));
      await().atMost(RunProcess.PATIENCE).until(() -> begun.get() == 1);
      int quick = 1;
      for (int minute = 1; minute <= 6; minute++) {
        byte[] next = feed.encode(star("hub" + minute, minute));
        // From the fourth minute on, they all arrive in one partition, and most take the detour.
        for (String network : List.of(slow, named("neighbour", 0), named("x", 1), named("y", 2))) {
          Integer partition = minute < 4 ? null : 1;
          feed.send(
              new ProducerRecord<>(
                  deployment.topics().snapshots(), partition, Wire.utf8(network), next));
          feed.finish();
        }
        outputs.await(quick += 2);
      }
      assertThat(outputs.sourcesOf(slow)).isEmpty();
      assertThat(outputs.sourcesOf(named("neighbour", 0))).hasSize(1);
      assertThat(processor.health().ready()).isTrue();

      released.set(true);
      deployment.assertSameAsUndisturbed(outputs, feed.finish());
      assertThat(outputs.reasons()).isEmpty();
      assertThat(begun).hasValue(7);
    }
  }

  @Test
  void aRebalanceGivesUpOnlyThoseWhosePartitionsMove() throws Exception {
    Deployment deployment = deployment("moving");
    try (Processor first = processor(deployment, null);
        Processor second = deployment.processor();
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      for (int partition = 0; partition < PARTITIONS; partition++) {
        feed.send(named("slow", partition), feed.encode(star("a", 0)));
      }
      first.start(Throwable::printStackTrace);
      await().atMost(RunProcess.PATIENCE).until(() -> begun.get() == PARTITIONS);

      second.start(Throwable::printStackTrace);
      outputs.await(1);
      await().atMost(RunProcess.PATIENCE).until(() -> givenUp.get() > 0);
      released.set(true);

      outputs.awaitExactly(feed.finish());
      assertThat(givenUp).hasValueLessThan(PARTITIONS);
      assertThat(begun).hasValue(PARTITIONS);
    }
  }

  @Test
  void oneThatNeverEndsFailsLivenessWhileTheOthersFlow() throws Exception {
    Deployment deployment = deployment("endless");
    try (Processor processor = processor(deployment, Duration.ofMillis(100));
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      processor.start(Throwable::printStackTrace);
      feed.send(named("slow", 0), feed.encode(star("a", 0)));
      await().atMost(RunProcess.PATIENCE).until(() -> begun.get() == 1);
      long deadline = System.nanoTime() + RunProcess.PATIENCE.toNanos();
      for (int sent = 1; !processor.health().reason().startsWith("stalled: records"); sent++) {
        assertThat(System.nanoTime() - deadline).isNegative();
        feed.send(named("x", 1), feed.encode(star("a", sent)));
        outputs.await(sent);
      }
      assertThat(processor.health().live()).isFalse();
    }
  }

  private Processor processor(Deployment deployment, Duration stallTimeout) {
    TopicLayout layout = new TopicLayout(true, PARTITIONS, null, null);
    ProcessorConfig config = deployment.config(layout, Map.of(), stallTimeout);
    return Processor.create(config, deployment.serdes(), ProcessorListener.NONE, solver);
  }

  /** A network ID with this prefix and this home. */
  private static String named(String prefix, int home) {
    return IntStream.iterate(0, i -> i + 1)
        .mapToObj(i -> prefix + i)
        .filter(id -> Partitions.of(Wire.utf8(id), PARTITIONS) == home)
        .findFirst()
        .orElseThrow();
  }
}
