package io.backbone.internal.processor;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.avro.DominatingSet;
import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.check.Checker;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.Feed;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.fixture.Outputs;
import io.backbone.internal.fixture.PowerCut;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.result.SolveResult;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code backbone run} with its embedded broker and registry, which die with it. */
class CrashIT {
  /** Raise it with -Dkills=20. */
  private static final int KILLS = Integer.getInteger("kills", 2);

  @TempDir Path folder;
  private final int kafkaPort = RunProcess.freePort();
  private final int registryPort = RunProcess.freePort();
  private final List<RunProcess> processes = new ArrayList<>();
  private Deployment deployment;

  @BeforeEach
  void describeDeployment() {
    deployment =
        new Deployment(
            "crash", "127.0.0.1:" + kafkaPort, "http://127.0.0.1:" + registryPort, folder);
  }

  @AfterEach
  void endProcesses() {
    processes.forEach(RunProcess::close);
  }

  @Test
  void aKillInACommitChangesNothingWithTheStateKeptOrDeleted() throws Exception {
    RunProcess first = start(kafkaPort, registryPort).awaitReady();
    try (Feed feed = new Feed(deployment).keepSending();
        Outputs outputs = new Outputs(deployment)) {
      RunProcess intruder = start(0, 0);
      assertThat(intruder.exitStatus()).isNotZero();
      assertThat(intruder.log()).hasLineCount(1).contains("in use", "data");

      RunProcess running = first;
      for (int kill = 1; kill <= KILLS; kill++) {
        outputs.awaitMore();
        awaitCommit();
        running.kill();
        if (kill % 2 == 0) {
          PathUtils.deleteDirectory(folder.resolve("data/state"));
        }
        running = start(kafkaPort, registryPort).awaitReady();
        // Only a folder of an earlier release should need the repair.
        assertThat(running.log()).doesNotContain("a crash left open");
      }
      outputs.awaitMore();
      deployment.assertSameAsUndisturbed(outputs, feed.finish());
      assertThat(outputs.reasons()).contains("stale", "truncated", "malformed-json");
    }
  }

  @Test
  void whatWasAcknowledgedOrShownSurvivesAPowerCut() throws Exception {
    PowerCut power = new PowerCut(folder);
    RunProcess first =
        new RunProcess(
            folder,
            power.environment(),
            deployment.options("--kafka-port=" + kafkaPort, "--registry-port=" + registryPort));
    processes.add(first);
    first.awaitReady();
    try (Feed feed = new Feed(deployment).keepSending()) {
      List<DominatingSet> shown;
      List<Position> acknowledged;
      try (Outputs before = new Outputs(deployment)) {
        before.awaitMore();
        acknowledged = feed.finish();
        shown = before.sets();
        first.kill();
      }
      assertThat(power.strike(folder.resolve("data"))).isPositive();

      start(kafkaPort, registryPort).awaitReady();
      try (Outputs after = new Outputs(deployment)) {
        deployment.assertSameAsUndisturbed(after, acknowledged);
        assertThat(after.sets()).containsAll(shown);
      }
    }
  }

  @Test
  void aNetworkOfAHundredThousandNodesPassesAndASignalStopsCleanly() throws Exception {
    RunProcess run = start(kafkaPort, registryPort).awaitReady();
    GraphSnapshot large = new MovingMesh("large", 100_000, 1).next();
    try (Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      feed.send("large", feed.encode(large));
      outputs.awaitExactly(feed.finish());
      assertThat(outputs.reasons()).isEmpty();
      SolveResult result =
          AvroMapping.toResult(outputs.sets().get(0), outputs.certifications().get(0));
      assertThat(result.nodeCount()).isEqualTo(100_000);
      assertThat(
              Checker.faults(
                  AvroMapping.toSnapshot(large, "large", Limits.STREAM).network(), result))
          .isEmpty();
    }
    assertThat(run.stop()).isZero();
    assertThat(run.log()).doesNotContain("Exception", "ERROR", "WARN");
  }

  /** Returns when a commit is decided, and its markers are yet to be confirmed. */
  private void awaitCommit() throws IOException {
    Path log = folder.resolve("data/kafka/__transaction_state-0/00000000000000000000.log");
    long deadline = System.nanoTime() + RunProcess.PATIENCE.toNanos();
    for (TransactionState last = null; last != TransactionState.PREPARE_COMMIT; ) {
      assertThat(System.nanoTime() - deadline).as("waiting for a commit").isNegative();
      for (var record :
          MemoryRecords.readableRecords(ByteBuffer.wrap(Files.readAllBytes(log))).records()) {
        last =
            ((TransactionLog.TxnRecord) TransactionLog.read(record.key(), record.value()))
                .metadata()
                .state();
      }
    }
  }

  private RunProcess start(int kafka, int registry) {
    RunProcess process =
        new RunProcess(
            folder, deployment.options("--kafka-port=" + kafka, "--registry-port=" + registry));
    processes.add(process);
    return process;
  }
}
