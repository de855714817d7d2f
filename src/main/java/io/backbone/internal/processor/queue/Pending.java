package io.backbone.internal.processor.queue;

import io.backbone.internal.decision.Decision;
import io.backbone.internal.record.InputRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** One record, from its fetch until its task has carried it out. */
final class Pending {
  /** What holding a record costs beside its value. */
  private static final int OVERHEAD_BYTES = 400;

  final ConsumerRecord<byte[], byte[]> record;
  final Line line;

  /** The number of the fetch that brought it. */
  final long fetch;

  final @Nullable Bytes network;
  final boolean atHome;
  final boolean detoured;

  /** The network's record before this one, of those that have yet to take a detour or need none. */
  @Nullable Pending arrivedBefore;

  /** The network's record before this one, of those at its home. */
  @Nullable Pending atHomeBefore;

  /** Set once its decision is asked for. It stays null for a record that is only sent on. */
  @Nullable InputRecord input;

  /** Whether it was carried out or given back, so that no record waits for it. */
  boolean gone;

  // These three are guarded by the Deciders. The state becomes the one after the decision.
  byte @Nullable [] state;
  @Nullable Pending next;
  int solverThreads;

  volatile long attemptNanos;
  private volatile @Nullable Decision decision;
  private volatile @Nullable Throwable failure;

  Pending(ConsumerRecord<byte[], byte[]> record, Line line, long fetch, Routes routes) {
    this.record = record;
    this.line = line;
    this.fetch = fetch;
    this.network = Bytes.wrap(record.key());
    this.atHome = routes.isAtHome(record);
    this.detoured = routes.isDetoured(record);
  }

  boolean isStray() {
    return detoured || (network != null && !atHome);
  }

  int bytes() {
    return OVERHEAD_BYTES + (record.value() == null ? 0 : record.value().length);
  }

  /** Whether the task can carry it out at once. Only for a record that is begun. */
  boolean isReady() {
    return input == null || decision != null || failure != null;
  }

  boolean isDecided() {
    return decision != null;
  }

  void decided(Decision made) {
    if (made.state() != null) {
      state = made.state();
    }
    decision = made;
  }

  void failed(Throwable cause) {
    failure = cause;
  }

  @Nullable Decision decisionOrThrow() {
    Throwable cause = failure;
    if (cause != null) {
      throw new IllegalStateException("a record could not be decided", cause);
    }
    return decision;
  }
}
