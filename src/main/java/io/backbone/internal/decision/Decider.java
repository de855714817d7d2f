package io.backbone.internal.decision;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.engine.SuspectSnapshotException;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.LostInput;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.Rejection;
import io.backbone.internal.record.ResultEncoder;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.RegistryUnavailableException;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.Stage;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what becomes of one input record: decode, check the order, solve, encode, check sizes.
 *
 * <p>A decision depends on the record, the network's state and the {@link StreamPolicy} alone. It
 * reads no clock and changes nothing, so the live processor and a replay decide alike. Thread-safe.
 */
public final class Decider {
  /** The engine, or a test's faulty one. */
  public interface Solver {
    CheckedResult solve(
        Snapshot snapshot, @Nullable Memory previous, Settings base, Control control);
  }

  private static final Logger LOG = LoggerFactory.getLogger(Decider.class);

  private final StreamPolicy policy;
  private final SnapshotDecoder decoder;
  private final ResultEncoder encoder;
  private final int threads;
  private final BooleanSupplier stop;
  private final Solver solver;
  private final OutputPartitions outputs;
  private final HeapShortage heap;

  /** Once {@code stop} is true, a solve is cut short and yields no decision. */
  public Decider(
      StreamPolicy policy,
      SnapshotDecoder decoder,
      ResultEncoder encoder,
      int threads,
      BooleanSupplier stop) {
    this(policy, decoder, encoder, threads, stop, Engine::solve, OutputPartitions.UNKNOWN);
  }

  public Decider(
      StreamPolicy policy,
      SnapshotDecoder decoder,
      ResultEncoder encoder,
      int threads,
      BooleanSupplier stop,
      Solver solver,
      OutputPartitions outputs) {
    this.policy = policy;
    this.decoder = decoder;
    this.encoder = encoder;
    this.threads = threads;
    this.stop = stop;
    this.solver = solver;
    this.outputs = outputs;
    this.heap = new HeapShortage(stop);
  }

  private Decider(Decider other, int threads, BooleanSupplier stop) {
    this.policy = other.policy;
    this.decoder = other.decoder;
    this.encoder = other.encoder;
    this.threads = threads;
    this.stop = stop;
    this.solver = other.solver;
    this.outputs = other.outputs;
    this.heap = other.heap.until(stop);
  }

  /** The same decider with other threads and another stop, neither of which changes a decision. */
  public Decider with(int otherThreads, BooleanSupplier otherStop) {
    return new Decider(this, otherThreads, otherStop);
  }

  public StreamPolicy policy() {
    return policy;
  }

  /**
   * Decides on a record.
   *
   * @param state the last that a decision gave for this key, or null if there was none
   * @throws RegistryUnavailableException to be tried again later
   * @throws StoppedException if a stop cut the solve short
   */
  public Decision decide(InputRecord input, byte @Nullable [] state) {
    return decide(input, null, state);
  }

  /** The same, where the record's snapshot may have been decoded already. */
  public Decision decide(InputRecord input, @Nullable Snapshot decoded, byte @Nullable [] state) {
    Optional<LostInput> lost = LostInput.in(input);
    if (lost.isPresent()) {
      return reject(input, new RefusedException(Reason.EXPIRED, lost.get().message()), null);
    }
    Decision decision = heap.survive(() -> attempt(input, decoded, state));
    // A restart would meet the same record with the same heap.
    return decision != null ? decision : reject(input, RefusedException.outOfMemory(), null);
  }

  /** The rejection of a record for a cause of the caller's, which leaves the state alone. */
  public Decision reject(InputRecord input, RefusedException refusal) {
    return reject(input, refusal, null);
  }

  private Decision attempt(InputRecord input, @Nullable Snapshot decoded, byte @Nullable [] state) {
    NetworkState known = null;
    try {
      String networkId = decoder.networkId(input.key());
      byte[] value = input.value();
      if (value == null) {
        known = inTurn(input, orEmpty(state));
        Arrivals arrivals = known.arrivals().accept(input, false, false);
        return new Decision.Retire(
            networkId,
            new NetworkState(Timeline.EMPTY, arrivals, known.outputs(), new byte[0]).toBytes());
      }
      Snapshot snapshot =
          decoded != null
              ? decoded
              : decoder.decode(input.position().topic(), networkId, value, input.headers());
      known =
          inTurn(
              input,
              state == null ? NetworkState.EMPTY : read(() -> NetworkState.fromBytes(state)));
      return publish(input, snapshot, known);
    } catch (SuspectSnapshotException suspect) {
      return reject(
          input,
          new RefusedException(Reason.SUSPECT, String.valueOf(suspect.getMessage())),
          requireNonNull(known).withMemory(suspect.memory().toBytes()));
    } catch (RefusedException refusal) {
      if (HeapShortage.caused(refusal)) {
        throw refusal;
      }
      // A rejection that rests on the state has had its turn, and a replay must know which.
      return reject(input, refusal, state == null ? null : known);
    } catch (RegistryUnavailableException outage) {
      throw new RegistryUnavailableException(
          "the record at %s is held up: %s".formatted(input.position(), outage.getMessage()));
    }
  }

  private NetworkState inTurn(InputRecord input, NetworkState before) {
    return new NetworkState(
        before.timeline(),
        before.arrivals().next(input),
        before.outputs().equals(OutputPartitions.UNKNOWN) ? outputs : before.outputs(),
        before.memory());
  }

  private Decision reject(
      InputRecord input, RefusedException refusal, @Nullable NetworkState next) {
    String networkId;
    try {
      networkId = decoder.networkId(input.key());
    } catch (RefusedException noNetwork) {
      networkId = null;
    }
    return new Decision.Reject(
        new Rejection(input.position(), networkId, refusal.reason(), refusal.getMessage()),
        next == null ? null : next.toBytes());
  }

  private Decision publish(InputRecord input, Snapshot snapshot, NetworkState known) {
    Memory memory =
        known.memory().length == 0 ? null : read(() -> Memory.fromBytes(known.memory()));
    Timeline timeline =
        known.timeline().advance(snapshot.timestamp(), input.timestamp(), policy.maxClockSkew());
    Arrivals arrivals =
        known
            .arrivals()
            .accept(
                input, snapshot.timestamp() != null, timeline.latest() > known.timeline().latest());
    NetworkState next = new NetworkState(timeline, arrivals, known.outputs(), known.memory());
    StageTimer timer = new StageTimer();
    Control control = new Control(threads, Control.Goal.EFFORT, stop, timer::begin, progress -> {});
    CheckedResult outcome =
        guarded(input, () -> solver.solve(snapshot, memory, policy.settings(), control));
    Map<Stage, Long> stageNanos = timer.finish();
    SolveResult result = outcome.result();

    int room =
        policy.roomBeside(SnapshotDecoder.MAX_BYTES_PER_CHAR * snapshot.networkId().length());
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
    byte[] state = next.withMemory(guarded(input, outcome.memory()::toBytes)).toBytes();
    if (state.length > room) {
      state = next.withMemory(outcome.memory().withoutProof().toBytes()).toBytes();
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

  /** A retirement is the way out of a state that cannot be read. */
  private static NetworkState orEmpty(byte @Nullable [] state) {
    try {
      return state == null ? NetworkState.EMPTY : NetworkState.fromBytes(state);
    } catch (IllegalArgumentException unreadable) {
      return NetworkState.EMPTY;
    }
  }

  private static <T> T read(Supplier<T> stored) {
    try {
      return stored.get();
    } catch (RuntimeException e) {
      throw new RefusedException(
          Reason.UNREADABLE_STATE,
          "the network's state cannot be read (%s); upgrade, or retire the network to start afresh"
              .formatted(e.getMessage()));
    }
  }

  private void requireRoom(String what, long size, int room) {
    if (size > room) {
      throw new RefusedException(
          Reason.RESULT_TOO_LARGE,
          ("the %s takes %d bytes, too many for a record of %d"
                  + " (max-record-bytes, or a topic's max.message.bytes)")
              .formatted(what, size, policy.maxRecordBytes()));
    }
  }
}
