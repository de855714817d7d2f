package io.backbone.internal.decision;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.engine.SuspectSnapshotException;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.ResultEncoder;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Stage;
import io.backbone.internal.stored.StoredSettings;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Solves a snapshot that has had its turn, encodes the result, and checks the sizes. */
record Solving(
    StreamPolicy policy,
    ResultEncoder encoder,
    int threads,
    BooleanSupplier stop,
    Decider.Solver solver) {
  private static final Logger LOG = LoggerFactory.getLogger(Solving.class);

  /** What a record under this key has left for its value and headers. */
  int room(String networkId) {
    return policy.roomBeside(SnapshotDecoder.MAX_BYTES_PER_CHAR * networkId.length());
  }

  /**
   * Solves the snapshot under the state's stored settings.
   *
   * @param next the state to keep, but for its memory, which is the last result's
   * @param trusted whether it is solved however many links it has lost
   * @throws SuspectSnapshotException if it is not trusted, and has lost too many
   */
  Decision.Publish publish(InputRecord input, Snapshot sent, NetworkState next, boolean trusted) {
    Memory memory =
        next.memory().length == 0 ? null : NetworkState.read(() -> Memory.fromBytes(next.memory()));
    StoredSettings stored = next.settings();
    Snapshot snapshot = stored.layOver(sent, SetRecord.is(input));
    Settings base = stored.over(policy.settings());
    if (!stored.isEmpty()) {
      requireTime(base, snapshot.network());
    }
    StageTimer timer = new StageTimer();
    Control control = new Control(threads, Control.Goal.EFFORT, stop, timer::begin, progress -> {});
    CheckedResult outcome;
    try {
      outcome = guarded(input, () -> solver.solve(snapshot, memory, base, control));
    } catch (SuspectSnapshotException suspect) {
      if (!trusted) {
        throw suspect;
      }
      outcome = guarded(input, () -> solver.solve(snapshot, suspect.memory(), base, control));
    }
    Map<Stage, Long> stageNanos = timer.finish();
    SolveResult result = outcome.result();

    int room = room(snapshot.networkId());
    Payload certification = encoder.encode(AvroMapping.toCertification(result, input.position()));
    if (certification.size() > room && result.certification().proof() != null) {
      result = result.withoutProof();
      certification = encoder.encode(AvroMapping.toCertification(result, input.position()));
    }
    requireRoom("certification", certification.size(), room);
    Payload set = null;
    if (!result.withheld()) {
      set = encoder.encode(AvroMapping.toSet(result, input.position()));
      requireRoom("set", set.size(), room);
    }
    byte[] state = next.withMemory(guarded(input, outcome.memory()::toBytes)).toBytes(room);
    if (state.length > room) {
      state = next.withMemory(outcome.memory().withoutProof().toBytes()).toBytes(room);
    }
    requireRoom("state", state.length, room);
    Solved solved =
        new Solved(
            input.position(),
            input.timestamp(),
            snapshot,
            result,
            outcome.solveNanos(),
            stageNanos);
    return new Decision.Publish(solved, set, certification, state);
  }

  /** The processor's timeouts cover a snapshot at its limits, and at its own effort. */
  private void requireTime(Settings settings, NetworkGraph network) {
    Limits limits = policy.limits();
    if (Engine.worstCaseMillis(settings, network.nodeCount(), network.linkCount())
        > Engine.worstCaseMillis(policy.settings(), limits.maxNodes(), limits.maxLinks())) {
      throw new RefusedException(
          Reason.IMPOSSIBLE_VALUE,
          "at %s, a network of this size may outlast the timeouts of a processor with %s"
              .formatted(
                  settings.describe(Option.EFFORT), policy.settings().describe(Option.EFFORT)));
    }
  }

  /** Calls the engine, whose failure costs this record alone. */
  private <T> T guarded(InputRecord input, Supplier<T> call) {
    T answer;
    try {
      answer = call.get();
    } catch (SuspectSnapshotException e) {
      throw e;
    } catch (InputException e) {
      throw RefusedException.of(e, Reason.IMPOSSIBLE_VALUE);
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      requireNoStop();
      if (HeapShortage.caused(e)) {
        throw RefusedException.outOfMemory();
      }
      // The solver shares nothing between calls, so the next network is not harmed.
      LOG.error("The solver failed on the record at {}", input.position(), e);
      throw new RefusedException(Reason.SOLVER_FAILED, e.toString());
    }
    // A search that was cut short has a valid result, but not the one that a replay would find.
    requireNoStop();
    return answer;
  }

  private void requireNoStop() {
    if (stop.getAsBoolean()) {
      throw new StoppedException();
    }
  }

  void requireRoom(String what, long size, int room) {
    if (size > room) {
      throw new RefusedException(
          Reason.RESULT_TOO_LARGE,
          ("the %s takes %d bytes, too many for a record of %d"
                  + " (max-record-bytes, or a topic's max.message.bytes)")
              .formatted(what, size, policy.maxRecordBytes()));
    }
  }
}
