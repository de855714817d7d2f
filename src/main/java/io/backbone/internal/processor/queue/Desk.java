package io.backbone.internal.processor.queue;

import io.backbone.internal.decision.Decision;
import io.backbone.internal.kafka.Position;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Where an {@link Agenda} meets one task of Kafka Streams, on the stream thread. It reads the
 * task's state here, and leaves the decisions of the records that it hands out. When the task is
 * closed, its state may go back, so all that was decided on it is void.
 */
public final class Desk {
  private final Function<Bytes, byte @Nullable []> states;
  private final Predicate<Bytes> diverted;
  private final Map<Position, Pending> handed = new HashMap<>();
  private volatile boolean closed;

  /** {@code diverted} says whether a network's next record must take the detour even from home. */
  public Desk(Function<Bytes, byte @Nullable []> states, Predicate<Bytes> diverted) {
    this.states = states;
    this.diverted = diverted;
  }

  /**
   * The decision on the record at this place, or null if none was made. If making it threw, that is
   * thrown here.
   */
  public @Nullable Decision take(Position fetchedFrom) {
    Pending pending = handed.remove(fetchedFrom);
    return pending == null ? null : pending.decisionOrThrow();
  }

  byte @Nullable [] stateOf(Bytes network) {
    return states.apply(network);
  }

  boolean diverts(Bytes network) {
    return diverted.test(network);
  }

  void hand(Pending pending) {
    handed.put(Position.of(pending.record), pending);
  }

  /** Whether the task is through with all that it was handed. */
  boolean isClear() {
    return closed || handed.isEmpty();
  }

  boolean isClosed() {
    return closed;
  }

  void close() {
    closed = true;
  }
}
