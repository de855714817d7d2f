package io.backbone.internal.decision;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.engine.SuspectSnapshotException;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.LostInput;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.Rejection;
import io.backbone.internal.record.ResultEncoder;
import io.backbone.internal.record.SetAnswer;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.RegistryUnavailableException;
import io.backbone.internal.solver.Control;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of one input record: decodes it, gives it its place in its network's order,
 * and has it solved.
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

  private final StreamPolicy policy;
  private final SnapshotDecoder decoder;
  private final Solving solving;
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
    this.solving = new Solving(policy, encoder, threads, stop, solver);
    this.outputs = outputs;
    this.heap = new HeapShortage(stop);
  }

  private Decider(Decider other, int threads, BooleanSupplier stop, LongSupplier queuedBytes) {
    this.policy = other.policy;
    this.decoder = other.decoder;
    this.solving =
        new Solving(policy, other.solving.encoder(), threads, stop, other.solving.solver());
    this.outputs = other.outputs;
    this.heap = other.heap.until(stop, queuedBytes);
  }

  /**
   * The same decider with other threads and another stop, neither of which changes a decision.
   *
   * @param queuedBytes of the heap, held by records that may be waiting for this very decision
   */
  public Decider with(int otherThreads, BooleanSupplier otherStop, LongSupplier queuedBytes) {
    return new Decider(this, otherThreads, otherStop, queuedBytes);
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
    Optional<LostInput> lost = LostInput.in(input);
    if (lost.isPresent()) {
      return reject(input, new RefusedException(Reason.EXPIRED, lost.get().message()), null);
    }
    Decision decision = heap.survive(() -> attempt(input, state));
    // A restart would meet the same record with the same heap.
    return decision != null ? decision : reject(input, RefusedException.outOfMemory(), null);
  }

  /** The rejection of a record for a cause of the caller's, which leaves the state alone. */
  public Decision reject(InputRecord input, RefusedException refusal) {
    return reject(input, refusal, null);
  }

  private Decision attempt(InputRecord input, byte @Nullable [] state) {
    NetworkState known = null;
    try {
      String networkId = decoder.networkId(input.key());
      byte[] value = input.value();
      if (value == null) {
        known = inTurn(input, orEmpty(state));
        return new Decision.Retire(
            networkId, known.retired(known.arrivals().accept(input, false, false)).toBytes());
      } else if (SetRecord.is(input)) {
        decoder.requireSize(value);
        SetRecord record = SetRecord.of(input);
        known = inTurn(input, read(state));
        return new Steering(decoder, solving, networkId, input)
            .decide(record, known, state != null);
      }
      Snapshot snapshot =
          decoder.decode(input.position().topic(), networkId, value, input.headers());
      NetworkState before = read(state);
      known = inTurn(input, before);
      return solve(input, snapshot, known, before.arrivals().overtook(input), state != null);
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

  private Decision solve(
      InputRecord input, Snapshot snapshot, NetworkState known, boolean overtaken, boolean exists) {
    Timeline timeline =
        known.timeline().advance(snapshot.timestamp(), input.timestamp(), policy.maxClockSkew());
    boolean later = timeline.latest() > known.timeline().latest();
    Arrivals arrivals = known.arrivals().accept(input, snapshot.timestamp() != null, later);
    NetworkState seen =
        known.withLast(LastSnapshot.of(input.position(), input, policy.inputExpires()));
    try {
      // An older snapshot that overtook this one is no measure of its links.
      return solving.publish(
          input, snapshot, seen.withOrder(timeline, arrivals), overtaken && later);
    } catch (SuspectSnapshotException suspect) {
      return reject(
          input,
          new RefusedException(Reason.SUSPECT, String.valueOf(suspect.getMessage())),
          known.withMemory(suspect.memory().toBytes()));
    } catch (RefusedException refusal) {
      if (!exists || !Reason.isMendable(refusal.reason().code())) {
        throw refusal;
      }
      String hint =
          known.stored() == null
              ? ""
              : "; the network has stored settings, and is solved once 'backbone set' has mended them";
      return reject(
          input, new RefusedException(refusal.reason(), refusal.getMessage() + hint), seen);
    }
  }

  private NetworkState inTurn(InputRecord input, NetworkState before) {
    NetworkState known = before.withOrder(before.timeline(), before.arrivals().next(input));
    return known.outputs().equals(OutputPartitions.UNKNOWN) ? known.withOutputs(outputs) : known;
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
        new Rejection(
            input.position(),
            networkId,
            refusal.reason(),
            refusal.getMessage(),
            SetRecord.is(input) ? SetAnswer.REFUSED : null),
        next == null ? null : next.toBytes(solving.room(requireNonNull(networkId))));
  }

  private static NetworkState read(byte @Nullable [] state) {
    return state == null
        ? NetworkState.EMPTY
        : NetworkState.read(() -> NetworkState.fromBytes(state));
  }

  /** A retirement is the way out of a state that cannot be read. */
  private static NetworkState orEmpty(byte @Nullable [] state) {
    try {
      return state == null ? NetworkState.EMPTY : NetworkState.fromBytes(state);
    } catch (IllegalArgumentException unreadable) {
      return NetworkState.EMPTY;
    }
  }
}
