package io.backbone.internal.decision;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Combinations;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.Rejection;
import io.backbone.internal.record.SetAnswer;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.stored.StoredSettings;
import org.jspecify.annotations.Nullable;

/**
 * Decides on one {@link SetRecord}: stores its change, and solves the last snapshot again. It is
 * never stale and makes nothing stale, since changes add up in any order with snapshots.
 */
record Steering(SnapshotDecoder decoder, Solving solving, String networkId, InputRecord input) {
  /** Each certification repeats the settings, and must keep most of its room for itself. */
  private static final int SHARE_OF_A_RECORD = 4;

  /**
   * Throws a {@link RefusedException} if the settings would be impossible, and then stores nothing.
   *
   * @param exists whether the network has a state
   */
  Decision decide(SetRecord record, NetworkState known, boolean exists) {
    StoredSettings stored = known.settings().with(record.change());
    NetworkState next = known.withStored(stored.text());
    requirePossible(stored, next.stored());
    Position origin = record.repeats();
    Payload last =
        origin != null && known.last().mayBe(origin)
            ? new Payload(input.value(), input.headers())
            : record.kept() ? known.last().copy() : null;
    if (last == null) {
      String why =
          known.last().in(topic()) == null && known.memory().length == 0
              ? "the network has no snapshot yet"
              : record.kept()
                  ? "its last snapshot has left the input topic"
                  : "the snapshot that was repeated is not its last";
      return defer(why, stored, exists || !stored.isEmpty() ? next : null);
    }
    Snapshot snapshot;
    NetworkState ready;
    try {
      snapshot = decoder.decode(topic(), networkId, requireNonNull(last.value()), last.headers());
      ready = next.withOrder(timeline(known.timeline(), snapshot), known.arrivals());
    } catch (RefusedException unusable) {
      if (HeapShortage.caused(unusable)) {
        throw unusable;
      }
      return defer(unusable.getMessage(), stored, next);
    }
    if (origin != null) {
      ready = ready.withLast(LastSnapshot.of(origin, input, solving.policy().inputExpires()));
    }
    try {
      // The links that a higher threshold drops are no sign of a cut-off export.
      return solving.publish(input, snapshot, ready, true);
    } catch (RefusedException refusal) {
      // Whatever a snapshot asks for by itself, all that is stored can be forgotten.
      if (!stored.isEmpty() || !Reason.isMendable(refusal.reason().code())) {
        throw refusal;
      }
      return defer(refusal.getMessage(), stored, next);
    }
  }

  private void requirePossible(StoredSettings stored, @Nullable String text) {
    try {
      Combinations.checked(stored.over(solving.policy().settings()));
    } catch (InputException e) {
      throw RefusedException.of(e, Reason.IMPOSSIBLE_VALUE);
    }
    int most = solving.room(networkId) / SHARE_OF_A_RECORD;
    if (text != null && text.length() > most) {
      throw new RefusedException(
          Reason.OVER_LIMIT,
          "the settings take %d bytes, more than the %d that results can hold (max-record-bytes)"
              .formatted(text.length(), most));
    }
  }

  /** A repeat must not confirm a leap in time, as a second snapshot would. */
  private Timeline timeline(Timeline before, Snapshot snapshot) {
    Timeline after =
        before.advance(snapshot.timestamp(), input.timestamp(), solving.policy().maxClockSkew());
    return after.latest() == before.latest() ? before : after;
  }

  private Decision defer(String why, StoredSettings stored, @Nullable NetworkState next) {
    RefusedException words = new RefusedException(Reason.DEFERRED, SetAnswer.message(why, stored));
    int room = solving.room(networkId);
    byte[] state = next == null ? null : next.toBytes(room);
    solving.requireRoom("state", state == null ? 0 : state.length, room);
    SetAnswer answer = new SetAnswer(stored.text(), next == null ? null : next.last().in(topic()));
    return new Decision.Reject(
        new Rejection(input.position(), networkId, words.reason(), words.getMessage(), answer),
        state);
  }

  private String topic() {
    return input.position().topic();
  }
}
