package io.backbone.internal.replay.history;

import io.backbone.internal.record.InputRecord;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Passes on the records of partition after partition, but holds back those of networks that are in
 * several, to show them in the order of their turns at the end.
 */
final class OneOrder implements InputSelection.Visitor {
  private final InputSelection.Visitor visitor;
  private final Whereabouts whereabouts;
  private final Function<InputRecord, LiveOutcome> outcomes;
  private final SortedInput scattered;

  /** For each such network, the last turn that it had in the partition that is being read. */
  private final Map<ByteBuffer, Long> lastTurns = new HashMap<>();

  private int partition = -1;

  OneOrder(
      InputSelection.Visitor visitor,
      Whereabouts whereabouts,
      Function<InputRecord, LiveOutcome> outcomes,
      SortedInput scattered) {
    this.visitor = visitor;
    this.whereabouts = whereabouts;
    this.outcomes = outcomes;
    this.scattered = scattered;
  }

  @Override
  public void inRange(InputRecord input) {
    if (!holdsBack(input, true)) {
      visitor.inRange(input);
    }
  }

  @Override
  public void onTheWay(InputRecord input) {
    if (!holdsBack(input, false)) {
      visitor.onTheWay(input);
    }
  }

  /** Shows what was held back. */
  void finish() {
    scattered.walk("networks that are in several partitions", visitor, true);
  }

  private boolean holdsBack(InputRecord input, boolean asked) {
    if (!whereabouts.isScattered(input.key())) {
      return false;
    }
    if (partition != input.position().partition()) {
      partition = input.position().partition();
      lastTurns.clear();
    }
    ByteBuffer network = ByteBuffer.wrap(input.key());
    LiveOutcome live = outcomes.apply(input);
    // Where neither the broker nor an outcome vouches for a timestamp, the partition's order holds.
    boolean vouched = input.brokerTime() && !live.records().isEmpty();
    long earliest = vouched ? 0 : lastTurns.getOrDefault(network, 0L);
    long turn = live.turn().orElse(Math.max(input.timestamp(), earliest));
    if (live.turn().isPresent() || !(live.whole() instanceof Outcome.Rejected)) {
      lastTurns.put(network, turn);
    }
    scattered.keep(input, Instant.ofEpochMilli(turn), asked);
    return true;
  }
}
